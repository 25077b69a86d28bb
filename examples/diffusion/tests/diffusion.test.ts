import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson, succeed, wham } from "@wham-ts/tooling/command";
import { temporaryFolder } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";

const plugin = ["--plugin", join(import.meta.dirname, "..")];

test("a rate of diffusion is recovered from simulated data, with peels on threads", () => {
  const folder = temporaryFolder();
  succeed(folder, "example", "regions", "--out", ".");
  const movement =
    "    presence: { south: [2, 3, 4, 5, 6] }\n    movement: { form: diffusion, rate: { value: 0.4 } }\n";
  writeFileSync(
    join(folder, "truth.yaml"),
    readFileSync(join(folder, "model.yaml"), "utf8").replace(/ {4}movement:\n( {6}.*\n)+/, movement),
  );
  expect(wham(folder, "check", "truth.yaml").stderr).toMatch(/movement.form: /);

  succeed(folder, "simulate", "truth.yaml", "--out", "data", ...plugin);
  succeed(folder, "fit", "data/replicate-1/model.yaml", "--out", "fit", "--retro", "2", "--jobs", "2", ...plugin);
  const { parameters, retrospective } = readJson(folder, "fit", "result.json");
  const { value, logSe } = parameters["stocks.north.movement.rate"];
  expect(logSe).toBeLessThan(0.5);
  expect(Math.abs(Math.log(value / 0.4))).toBeLessThan(3 * logSe);
  expect(retrospective.peels).toMatchObject([{ converged: true }, { converged: true }]);
  expect(wham(folder, "residuals", "fit").stderr).toMatch(/"diffusion", which comes from a plugin/);
});
