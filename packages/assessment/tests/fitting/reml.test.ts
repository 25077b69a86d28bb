import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { comparableGroups, retrospective, valueProfile } from "../../../diagnostics/src/index.js";
import { Assessment, fitModel } from "../../src/index.js";
import { merged, simulated } from "../small-stock.js";

const file = simulated({
  stocks: { s: { survival: { deviations: { year: "iid", age: "iid", sd: { value: 0.15 } } } } },
});
const byReml = (change = {}) => fitModel(resolveModel(merged(file, change)), { reml: true });
const [plain, restricted] = [fitModel(resolveModel(file)), byReml()];
const SD = "stocks.s.survival.deviations.sd";

test("only the sds stay outside, they grow, and every estimate keeps its error", () => {
  const { result, fit } = restricted;
  expect(fit.fixed.map(({ key }) => key).sort()).toEqual(["stocks.s.recruitment.deviations.sd", SD]);
  expect([result.converged, result.reml.integrated]).toEqual([true, plain.result.fixedEffects - 2]);
  expect(result.parameters[SD].value).toBeGreaterThan(plain.result.parameters[SD].value);
  expect(Object.keys(result.parameters)).toEqual(Object.keys(plain.result.parameters));
  const q = "indices.i.catchability";
  expectClose(result.parameters[q].se / plain.result.parameters[q].se, 1, 0.3);
});

test("a stored fit and its peels stay REML ones", async () => {
  const restored = Assessment.restore(JSON.parse(JSON.stringify(restricted)));
  expectClose(
    [restored.result.nll, ...restored.result.ssb.logSe],
    [restricted.result.nll, ...restricted.result.ssb.logSe],
    1e-6,
  );
  const { peels } = await retrospective(restored, { peels: 1 });
  expect([peels[0].converged, peels[0].fixedEffects]).toEqual([true, 2]);
});

test("AICs are compared only where the same effects are integrated", () => {
  const reasonAgainst = ({ model }) =>
    comparableGroups([
      { name: "a", model: restricted.model },
      { name: "b", model },
    ])[1]?.reason;
  expect(reasonAgainst(byReml({ stocks: { s: { survival: { deviations: { year: "ar1" } } } } }))).toBeUndefined();
  const otherCurve = {
    ...restricted.model,
    selectivity: restricted.model.selectivity.map((block) => ({ ...block, form: "decreasing-logistic" })),
  };
  expect(reasonAgainst({ model: otherCurve })).toMatch(/differ in a curve/);
  expect(reasonAgainst(plain)).toMatch(/a was fitted by REML and b was not/);
  expect(reasonAgainst(byReml({ indices: { i: { catchability: { estimate: false } } } }))).toMatch(
    /integrates out indices.i.catchability/,
  );
});

test("a fit that fails by maximum likelihood says that it is no REML fit", () => {
  const { result } = fitModel(resolveModel(file), { reml: true, iterations: 1, retry: false });
  expect([result.converged, result.reml, result.warnings.at(-1).name]).toEqual([false, undefined, "no-reml"]);
});

test("a profile of an integrated parameter is 0 at its estimate, and above that beside it", async () => {
  const { points, fitted } = await valueProfile(restricted, {
    parameter: "indices.i.catchability",
    values: [1, 1.3],
    isMultiplier: true,
  });
  expectClose(points[0].nll, fitted.nll);
  expect(points[1].nll).toBeGreaterThan(fitted.nll + 1);
});
