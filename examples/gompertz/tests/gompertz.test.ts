import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed } from "@wham-ts/tooling/command";
import { expectClose, temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import plugin from "../src/index.js";

test("the log of length closes its gap to the limit at the rate", () => {
  expectClose(plugin.growth.gompertz.grow(10, 2, { rate: Math.LN2 / 2, asymptoticLength: 90 }), 30);
});

test("it is fitted with deviations in its rate, and peeled", () => {
  const folder = temporaryFolder();
  succeed(folder, "example", "growth", "--out", ".");
  writeFileSync(
    join(folder, "model.yaml"),
    readFileSync(join(folder, "model.yaml"), "utf8").replace("von-bertalanffy", "gompertz"),
  );
  succeed(folder, "fit", "model.yaml", "--out", "fit", "--retro", "1", "--plugin", join(import.meta.dirname, ".."));
  const { parameters, retrospective } = readJson(folder, "fit", "result.json");
  expect(parameters["stocks.fish.growth.rate.deviations.sd"].logSe).toBeGreaterThan(0);
  expect(retrospective.unconverged).toEqual([]);
});
