import { readFileSync } from "node:fs";
import { join } from "node:path";
import { resolveModel } from "@wham-ts/model";

import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitModel } from "../../src/index.js";
import { fit, known, recruiting, simulated, WARMING } from "../small-stock.js";

const mortality = (value) => ({
  stocks: { s: { naturalMortality: { value: 0.25, estimate: false, effects: [{ covariate: "t", value }] } } },
});

test.each([1e-6, 1e6])("a covariate that is multiplied by %d gives the same fit", (k) => {
  const file = simulated({ covariates: known(), ...mortality(0.5) });
  const [plain, scaled] = [1, k].map(
    (by) => fit(file, { covariates: known(WARMING.map((x) => by * x)), ...mortality(0) }).result,
  );
  expect(scaled.converged).toBe(true);
  expectClose([scaled.nll, scaled.ssb.value, scaled.ssb.logSe], [plain.nll, plain.ssb.value, plain.ssb.logSe], 1e-5);
});

const RICKER = { model: "ricker", mean: null, alpha: { value: 1.5 }, beta: { value: 1e-5 } };

test.each([
  [1e6, "estimated", () => ({ value: 1e-5 })],
  [1e-6, "estimated", () => ({ value: 1e-5 })],
  [1e-3, "known", (beta) => beta],
])("catches that are multiplied by %d give the same fit from the same starts, with β %s", (k, _, written) => {
  const file = simulated(recruiting(RICKER));
  const inUnits = (by) =>
    fit(file, {
      ...recruiting({ beta: written(1e-5 / by) }),
      fleets: { f: { catch: { value: file.fleets.f.catch.value.map((each) => by * each) } } },
    }).result;
  const [plain, scaled] = [1, k].map(inUnits);
  expect(scaled.converged).toBe(true);
  expectClose(
    scaled.ssb.value.map((each) => each / k),
    plain.ssb.value,
    1e-4,
  );
});

test("at a steepness of 1, both forms of the curve converge, and to one fit", () => {
  const file = simulated({}, 5);
  const curve = (parameters) => fit(file, recruiting({ model: "beverton-holt", mean: null, ...parameters })).result;
  const [bySteepness, bySlope] = [{ steepness: { value: 0.7 } }, { alpha: { value: 3 }, beta: { value: 1e-4 } }].map(
    curve,
  );
  expect(bySteepness.stocks.s.stockRecruit.steepness.value).toBeGreaterThan(0.999);
  expect([bySteepness.converged, bySlope.converged]).toEqual([true, true]);
  expectClose(bySlope.ssb.value, bySteepness.ssb.value, 1e-4);
});

testWithSharedData("a search that fails never ends above where it began", () => {
  const model = resolveModel(JSON.parse(readFileSync(join(shared, "faults/worse-than-start.json"), "utf8")));
  const { nll, start } = fitModel(model).fit;
  expect(nll).toBeLessThanOrEqual(start.nll);
});
