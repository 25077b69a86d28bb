import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, normal } from "../src/index.js";
import { findLimits } from "../src/limits.js";
import { groupedData, oneWay } from "./models.js";

const data = groupedData(12, 5);

test("an sd that runs to 0 is held and named, and the rest keep their errors", () => {
  const flat = data.map((values) => values.map((y) => y - average(values)));
  const result = fit(oneWay(flat));
  expect(result.converged).toBe(true);
  expect(result.findings).toEqual([{ kind: "limit", parameter: { name: "between" }, side: "lower" }]);
  const report = result.report();
  expect(report.between.se).toBeNull();
  expectClose(report.mean.se, report.within.value / Math.sqrt(60), 1e-4);
});

test("a search that starts at a limit finds a shallow optimum just short of it", () => {
  const share = (context) => {
    const p = context.fixed("p", { start: 0.5, link: { lower: 0, upper: 1 } });
    context.observe("y", 0.85, normal(p, 0.7));
  };
  const { values, findings } = fit(share, { start: new Map([["p", 24]]) });
  expectClose([values.get("p"), findings.length], [Math.log(0.85 / 0.15), 0], 1e-4);
});

test("an sd is at its lower limit even if rounding makes the objective rise beyond it", () => {
  const label = { name: "sd" };
  const objective = {
    fixed: [{ label, link: "log", start: -2, variance: true }],
    at: (theta) => ({ theta, nll: 100 * Math.exp(2 * theta[0]) + (theta[0] < -13 ? 0.01 : 0) }),
  };
  const { findings } = findLimits(objective, objective.at(Float64Array.of(-11)), [Float64Array.of(0)]);
  expect(findings.get(0)).toEqual({ kind: "limit", parameter: label, side: "lower" });
});
