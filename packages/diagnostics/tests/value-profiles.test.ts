import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, recruiting, simulated, unfitted } from "../../assessment/tests/small-stock.js";
import { valueProfile } from "../src/index.js";

const M = "stocks.s.naturalMortality";
const file = simulated({ referencePoints: { given: { ssbLimit: 10000 } } });
const assessment = fit(file);

test("each point is the fit of a file that has its value, and one that fails is named", async () => {
  const { points, failed, fitted } = await valueProfile(assessment, { parameter: M, values: [0.35, -0.1, 0.25] });
  expect([failed, points[0].failure]).toEqual([[-0.1], expect.stringMatching(/-0.1 is not above 0/)]);
  expectClose([fitted.value, points[1].nll], [0.25, fitted.nll]);
  const { nll, ssb, fbar, status, givenStatus } = fit(file, { stocks: { s: { naturalMortality: 0.35 } } }).result;
  const point = points[2];
  expectClose(
    [
      point.nll,
      ...point.ssb.value,
      ...point.fbar.logSe,
      point.status.spr.ssbRatio.value,
      point.status.given.overfished,
    ],
    [nll, ...ssb.value, ...fbar.logSe, status.spr.ssbRatio.value, givenStatus.overfished],
    1e-4,
  );
});

test("M by age takes multipliers, and refuses one value", async () => {
  const byAge = [0.5, 0.4, 0.3, 0.25, 0.2, 0.2];
  const times = (k) => fit(file, { stocks: { s: { naturalMortality: byAge.map((m) => k * m) } } });
  const { points } = await valueProfile(times(1), { parameter: M, values: [0.8], isMultiplier: true });
  expectClose(points[0].nll, times(0.8).result.nll, 1e-6);
  await expect(valueProfile(times(1), { parameter: M, values: [0.2] })).rejects.toThrow(/Give multipliers/);
});

test("so does M by year and age", async () => {
  const table = (k) =>
    Array.from({ length: 30 }, (_, y) => [0.5, 0.4, 0.3, 0.25, 0.2, 0.2].map((m) => k * m * (1 + y / 100)));
  const times = (k) => fit(file, { stocks: { s: { naturalMortality: table(k) } } });
  const { points } = await valueProfile(times(1), { parameter: M, values: [0.8], isMultiplier: true });
  expectClose(points[0].nll, times(0.8).result.nll, 1e-6);
});

test("an estimated parameter that is held at its estimate leaves the nll as it was", async () => {
  const parameter = "indices.i.catchability";
  const { points, fitted } = await valueProfile(assessment, { parameter, values: [1, 1.2], isMultiplier: true });
  expectClose(points[0].nll, fitted.nll, 1e-8);
  expect(points[1].nll).toBeGreaterThan(fitted.nll + 0.1);
});

test("a misspelt path gets the nearest one", async () => {
  await expect(valueProfile(assessment, { parameter: `${M}y`, values: [0.2] })).rejects.toThrow(
    /Did you mean .*naturalMortality/,
  );
});

test("a point's chances are those of its Kobe plot, and the points come in order, once each", async () => {
  const near = { referencePoints: { percentSpr: 45, overfishedBelow: 0.82 } };
  const { status } = fit(file, near).result;
  const { overfishedOnly, overfishingOnly, both } = status.spr.kobe;
  expect(Math.min(both, overfishedOnly + overfishingOnly)).toBeGreaterThan(0.01);
  const { points } = await valueProfile(fit(file, near), { parameter: M, values: [0.25, 0, 0.25] });
  expect(points).toMatchObject([{ value: 0, failure: expect.stringMatching(/0 is not above 0/) }, { value: 0.25 }]);
  const { overfished, overfishing } = points[1].status.spr;
  expectClose([overfished, overfishing], [overfishedOnly + both, overfishingOnly + both], 1e-5);
});

test("one element, or several, are held at a value, within their bounds", async () => {
  const own = (value, estimate) => ({ selectivity: { i: { form: "age-specific", value, estimate } } });
  const free = fit(file, own([0.2, 0.5, 0.9, 1, 1, 1], [1, 2, 3]));
  const { points, fitted } = await valueProfile(free, { parameter: "selectivity.i (age 3)", values: [-0.1, 1, 1.1] });
  expect([points[0].failure, points[2].failure]).toEqual(
    new Array(2).fill(expect.stringMatching(/not between 0 and 1/)),
  );
  expectClose(points[1].nll, fit(file, own([0.2, 0.5, 1, 1, 1, 1], [1, 2])).result.nll, 1e-6);
  expectClose(fitted.value, free.result.parameters["selectivity.i"].value[2]);
  const two = await valueProfile(free, { parameter: "selectivity.i (age 5+6)", values: [0.8] });
  expectClose(two.points[0].nll, fit(file, own([0.2, 0.5, 0.9, 1, 0.8, 0.8], [1, 2, 3])).result.nll, 1e-6);
});

test.each([
  ["selectivity.f", /has 2 elements that differ.*"selectivity.f \(parameter midpoint\)"/],
  ["selectivity.f (parameter with)", /is no element of selectivity.f. Did you mean "width"/],
  ["indices.i.catchability (age 1)", /It has only one/],
  ["stocks.s.recruitment.steepness", /whose curve has alpha and beta/],
  ["stocks.t.recruitment.steepness", /is not a parameter of this model/],
  ["stocks.s.recruitment.alph", /is not a parameter of this model/],
])("%s is refused, with what to write", async (parameter, message) => {
  const curved = unfitted(file, recruiting({ model: "beverton-holt", mean: null }));
  await expect(valueProfile(curved, { parameter, values: [0.5] })).rejects.toThrow(message);
});

test("a name that itself ends in brackets is a path, and no element", async () => {
  const name = "net (cod end)";
  const own = fit(file, { selectivity: { f: null, [name]: [3, 0.6] }, fleets: { f: { selectivity: name } } });
  const { points } = await valueProfile(own, { parameter: `selectivity.${name}`, values: [1], isMultiplier: true });
  expectClose(points[0].nll, own.result.nll, 1e-8);
});
