import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@wham-ts/laplace";
import { readJson } from "@wham-ts/tooling/command";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { DESIGNS, fitIncrements, rankVariants, readIncrements, simulateOtoliths } from "../src/index.js";

const read = (content) => readIncrements(content, "otoliths.csv");

testWithSharedData("every reference fit of the Pacific ocean perch agrees", () => {
  const folder = join(shared, "cases", "increments");
  const { data, start, fits } = readJson(folder, "expected.json");
  const fish = read(readFileSync(join(folder, data)));
  const all = Object.entries(fits).flatMap(([widths, byVariant]) =>
    Object.entries(byVariant).map(([variant, expected]) => ({ widths, variant, expected })),
  );
  expect(all.length).toBeGreaterThan(10);
  for (const { widths, variant, expected } of all.filter((each) => each.expected.converged)) {
    const found = fitIncrements(fish, { widths, variant, start });
    expect(Math.abs(found.nll - expected.nll), `${widths} ${variant}`).toBeLessThan(1e-4);
    for (const [name, { value, se }] of Object.entries(expected.parameters))
      expectClose([found.parameters[name].value, found.parameters[name].se], [value, se], 0.01, 0);
    if (expected.yearEffects) expectClose(found.yearEffects.se, expected.yearEffects.se, 0.01, 0);
    if (expected.yearEffects) expectClose(found.yearEffects.value, expected.yearEffects.value, 0.01, 0.01);
  }
});

test("simulated otoliths give back their growth, and favour a variant with year effects", () => {
  const { fish } = simulateOtoliths({ ...DESIGNS.cases.moderate, fish: 30 }, new Random(1));
  const ranked = rankVariants(fish, { widths: "observed" });
  const { parameters, yearEffects } = ranked[0];
  expect(ranked).toHaveLength(6);
  expect(yearEffects).toBeDefined();
  expect(Math.abs(parameters.logK.value - Math.log(0.1))).toBeLessThan(3 * parameters.logK.se);
  expect(Math.abs(parameters.betaW.value - 0.09)).toBeLessThan(3 * parameters.betaW.se);
});

test("with too few fish for any AICc, a variant must still earn its extra parameters", () => {
  const design = { ...DESIGNS.cases.poor, fish: 4, betaK: 0, betaW: 0, sdK: 0, sdW: 0 };
  const ranked = rankVariants(simulateOtoliths(design, new Random(1)).fish).filter(({ converged }) => converged);
  expect(ranked.map(({ aicc }) => aicc)).toEqual(ranked.map(() => null));
  expect(ranked[0].variant).toBe("constant");
  expect(Math.min(...ranked.map(({ nll }) => nll))).toBeLessThan(ranked[0].nll);
});
