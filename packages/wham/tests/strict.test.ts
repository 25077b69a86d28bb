import { existsSync } from "node:fs";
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
