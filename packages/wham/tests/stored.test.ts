import { wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { edit, refusal, smallStock } from "./small-stock.js";

test("a damaged fit, and one of a later format, say so", () => {
  const folder = smallStock();
  edit(folder, "fit/fit.json", '"format":1', '"format":2');
  expect(wham(folder, "report", "fit").stderr).toMatch(/later version/);
  edit(folder, "fit/fit.json", /.{100}\s*$/, "");
  expect(wham(folder, "report", "fit").stderr).toMatch(/fit.json: is damaged/);
});

test("a study's folder is not taken for a fit's", () => {
  expect(wham(smallStock(), "report", "plain")).toMatchObject(refusal(/^plain: holds a study, not a fit/));
});
