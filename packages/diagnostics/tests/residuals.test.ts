import { Prepared } from "@wham-ts/assessment";
import { modelFunction } from "@wham-ts/assessment/population";
import { simulate as draw, keyOf, Random } from "@wham-ts/laplace";
import { labelOf, withObservations } from "@wham-ts/model";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, model, range, rowsOf } from "../../assessment/tests/examples.js";
import { agesIn, fit, recruiting, simulated, unfitted, YEARS } from "../../assessment/tests/small-stock.js";
import { plainResiduals, processResiduals, residuals } from "../src/index.js";
import { reasonsOf } from "../src/residuals.js";

test("with a CV of 0.8 and bias correction, residuals of simulated data are standard normal", () => {
  const noisy = model("basic", {
    biasCorrection: { process: true, observation: true },
    ...Object.fromEntries(["spring", "autumn"].map((name) => [`indices.${name}.data`, { value: 1, cv: 0.8 }])),
  });
  const found = range(1, 6).flatMap((seed) => {
    const { values, observations } = draw(modelFunction(noisy), {
      random: new Random(seed),
      values: fitOf("basic").values,
    });
    const drawn = withObservations(noisy, (list, term) =>
      list.map((each) => {
        const value = observations.get(keyOf(labelOf(term, each)));
        return { ...each, ...(typeof value === "number" ? { value } : value) };
      }),
    );
    const { fleets, indices } = residuals(new Prepared(drawn).fit({ start: values, iterations: 0, retry: false }));
    return [fleets.trawl.catch, indices.spring.index, indices.autumn.index].flat();
  });
  expect(Math.abs(average(found))).toBeLessThan(3 / Math.sqrt(found.length));
  expect(Math.abs(variance(found) - 1)).toBeLessThan(3 * Math.sqrt(2 / found.length));
});

test("lengths and ages at length get residuals of about the right size", () => {
  const { lengthComposition, ageAtLength } = residuals(fitOf("growth")).indices.spring;
  for (const table of [lengthComposition, Object.values(ageAtLength).flatMap(Object.values)]) {
    const values = table.flat().filter((x) => x !== null);
    expect(values.length).toBeGreaterThan(200);
    expect(Math.abs(variance(values) - 1)).toBeLessThan(0.6);
  }
});

test("without random effects, a total's residual is its standardized one, in its own year", () => {
  const year = YEARS.filter((each) => each % 2 === 0);
  const file = simulated({ indices: { i: { data: { year }, ageComposition: agesIn(year) } } });
  const assessment = fit(file, recruiting({ model: "annual", mean: null, deviations: null }));
  const { index, ageComposition } = residuals(assessment).indices.i;
  const plain = plainResiduals(assessment).filter(({ term }) => term === "indices.i.index");
  expect(index.map((each) => each !== null)).toEqual(YEARS.map((each) => year.includes(each)));
  expectClose(
    index.filter((each) => each !== null),
    plain.map(({ standardized }) => standardized),
    1e-6,
  );
  expect(ageComposition.slice(0, 2).map((row) => row.filter((each) => each !== null).length)).toEqual([0, 5]);
});

test("a covariate's first residual is against its stationary distribution", () => {
  const { parameters, covariates } = fitOf("stock").result;
  const [mean, rho, sd] = ["mean", "rho", "sd"].map((name) => parameters[`covariates.temperature.${name}`].value);
  const [year, value, error] = rowsOf("stock", "temperature.csv")[0];
  const found = residuals(fitOf("stock")).covariates.temperature[year - covariates.temperature.years[0]];
  expectClose(found, (value - mean) / Math.sqrt(sd ** 2 / (1 - rho ** 2) + error ** 2), 0.01);
});

test("the residuals of a process are about standard normal", () => {
  const found = processResiduals(fitOf("basic")).processes["stocks.groundfish.survival"].map(
    ({ residual }) => residual,
  );
  expect(found).toHaveLength(39 * 7);
  expect(Math.abs(variance(found) - 1)).toBeLessThan(0.25);
});

test("within a year the index comes before the catch, and neither sees what comes after it", () => {
  const file = simulated();
  const withMore = (group, key, y) => {
    const other = structuredClone(file);
    Object.values(other[group])[0][key].value[y] *= 1.5;
    return other;
  };
  const of = (each) => {
    const { indices, fleets } = residuals(unfitted(each));
    return [indices.i.index[10], fleets.f.catch[10], indices.i.index[11]];
  };
  const usual = of(file);
  const moved = (each) => of(each).map((x, k) => Math.abs(x - usual[k]) > 1e-5);
  expect(moved(withMore("fleets", "catch", 10))).toEqual([false, true, true]);
  expect(moved(withMore("indices", "data", 10))).toEqual([true, true, true]);
});

test("a likelihood that has no one-step residuals is named, with the reason", () => {
  const found = residuals(unfitted(simulated(), { fleets: { f: { ageComposition: { likelihood: "mvtweedie" } } } }));
  expect([found.fleets.f.ageComposition, found.indices.i.ageComposition.length]).toEqual([undefined, 30]);
  expect(found.reasons).toEqual({
    "fleets.f.ageComposition": expect.stringMatching(/since the mvtweedie likelihood cannot/),
  });
});

test("observations whose residuals could not be had are named by their years, in order", () => {
  const lacking = (year, reason) => ({ label: { name: "indices.i.index", at: { year } }, reason });
  const all = [lacking(2005, "it was lost"), lacking(2000), lacking(2001, "it was lost"), lacking(2002, "it was lost")];
  expect(reasonsOf(model("basic"), all)).toEqual({
    "indices.i.index": "lacks some residuals in 2001–2002, 2005, since it was lost.",
  });
  expect(reasonsOf(model("basic"), [lacking(2000)])).toBeUndefined();
});
