import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { wham } from "@wham-ts/tooling/command";
import { expect, test } from "vitest";
import { edit, refusal, smallStock } from "./small-stock.js";

const DOUBT = /there is no index of abundance/;

test.each([
  "check model.yaml",
  "fit model.yaml --out new",
  "simulate model.yaml --out new",
  "self-test fit --model model.yaml",
  "mse plain.yaml --out new",
])("--strict makes a fault of a model's warning: %s", (command) => {
  const folder = smallStock();
  edit(folder, "model.yaml", /indices:\n.*\n/, "");
  expect(wham(folder, ...command.split(" "), "--strict")).toMatchObject(refusal(DOUBT));
  expect(existsSync(join(folder, "new"))).toBe(false);
});

test("without --strict it is printed with the way to acknowledge it, and once that is done --strict lets it pass", () => {
  const folder = smallStock();
  edit(folder, "model.yaml", /indices:\n.*\n/, "");
  const { status, stderr } = wham(folder, "check", "model.yaml");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Warning: .*no index.*\n.*under "acknowledge"/)]);
  edit(folder, "model.yaml", /$/, `acknowledge: ${/\[[\w-]+\]/.exec(stderr)}\n`);
  expect(wham(folder, "check", "model.yaml", "--strict").status).toBe(0);
});

test("the slips of a study and of further scenarios are printed, and refused by --strict", () => {
  const folder = smallStock();
  edit(folder, "plain.yaml", "f: 0.2", "spr: 0.4");
  writeFileSync(join(folder, "more.yaml"), "more: { years: 1, fishing: { spr: 40 } }\n");
  for (const command of ["mse plain.yaml --out new", "project fit more.yaml"]) {
    const run = (flag) => wham(folder, ...command.split(" "), flag);
    expect(run("--strict")).toMatchObject(refusal(/^\w+.yaml:\d+: .*spr: is /));
    expect(run("--no-report")).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Warning: .*spr: is /) });
  }
});

test("a warning that only the fit gives is a fault under --strict, once the fit is written", () => {
  const folder = smallStock();
  edit(folder, "model.yaml", "39, 40, 43, 42], cv: 0.1", "39, 400, 43, 42], cv: 0.1");
  edit(
    folder,
    "model.yaml",
    /$/,
    `acknowledge: ${/\[[\w-]+\]/.exec(wham(folder, "check", "model.yaml").stderr) ?? "[]"}\n`,
  );
  const run = (...flags) => wham(folder, "fit", "model.yaml", "--out", "new", "--no-report", ...flags);
  expect(run("--strict")).toMatchObject(refusal(/\[far-from-fit\]/));
  expect(existsSync(join(folder, "new", "result.json"))).toBe(true);
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringMatching(/Warning: .*\[far-from-fit\]/) });
});
