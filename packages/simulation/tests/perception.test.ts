import { resolveModel } from "@wham-ts/model";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { design, fit, simulated } from "../../assessment/tests/small-stock.js";
import { perceive, sprPointOf } from "../src/perception.js";

const assessment = fit(simulated());
const seeing = (interim) => perceive(assessment, { interim, horizon: 2, lastAdvice: 7 });
const catchesUnder = (fishing) => assessment.advise({ projections: { p: { fishing } } }).projections.p.catch.value;

test("a rule is shown the year that it advises for, the last SSB and the reference point that it asks for", () => {
  const { year, ssb, lastAdvice, sprPoint } = seeing([1000, 1000]);
  const point = assessment.advise({ referencePoints: { percentSpr: 30 } }).referencePoints.spr.static;
  expectClose(
    [year, ssb, lastAdvice, Object.values(sprPoint(30))],
    [2027, assessment.result.ssb.value.at(-1), 7, point.f.value, point.ssb.value],
  );
});

test.each([
  [3000, { catch: 3000 }],
  [1e9, "last"],
])("after an interim catch of %d, the catch at an F is that of a projection with %j first", (interim, rule) => {
  expectClose(seeing([interim]).catchAt(0.2), average(catchesUnder([rule, { f: 0.2 }, { f: 0.2 }]).slice(1)), 1e-8);
});

test("a reference point that does not exist says why", () => {
  const model = resolveModel(design({ stocks: { s: { maturity: 1, spawningTime: 0 } } }));
  expect(() => sprPointOf({ model }, 1)).toThrow(/^There is no F1%: no F brings/);
});
