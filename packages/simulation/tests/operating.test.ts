import { stateLabel } from "@wham-ts/assessment/population";
import { keyOf } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { agesIn, beside, design, fit, simulated, WEIGHT, YEARS } from "../../assessment/tests/small-stock.js";
import { whitingFit } from "../../assessment/tests/whiting.js";
import { OperatingModel, startsOf } from "../src/operating.js";
import { trueSeries } from "../src/simulate.js";

const operating = (truth, keepsHistory = false) =>
  new OperatingModel(truth, 2027, { seed: 1, replicate: 1, keepsHistory });
const levelsOf = ({ model }) =>
  model.fleets.map(({ fishingMortality }) => fishingMortality.elements.map(({ value }) => value));

const open = YEARS.filter((year) => year !== 2022);
const fleet = (value) => ({
  closed: [[2022, 2022]],
  catch: { year: open, value: 1, cv: 0.05 },
  selectivity: "f",
  ageComposition: agesIn(open),
  fishingMortality: { value },
});
const TWO = {
  model: resolveModel(design({ fleets: { f: fleet(YEARS.map((_, y) => (y + 1) / 100)), g: fleet(0.1) } })),
};

test("the fleets go on in their shares of the last five years that were fished", () => {
  const own = operating(TWO);
  own.take(
    new Map([
      [2025, 3000],
      [2026, 0],
    ]),
  );
  const [f, g] = levelsOf(own.draw(2027, false));
  const usual = (0.25 + 0.26 + 0.27 + 0.29 + 0.3) / 5;
  expectClose([f[30] / g[30], f[32], g[32]], [usual / 0.1, usual, 0.1]);
  // A quota of 0 leaves a trace of fishing, so that there is a catch to fit.
  expectClose(f[31] + g[31], 1e-5, 1e-6, 0);
});

test("an assessment starts from the true F of each year that was fished, and the true recruitments", () => {
  const drawn = operating(TWO).draw(2025);
  const starts = startsOf(drawn);
  const at = (name, year) => starts.get(keyOf({ name, at: { year } }));
  expect(at("fleets.f.fishingMortality", 2022)).toBeUndefined();
  expectClose(
    [at("fleets.f.fishingMortality", 2000), at("fleets.g.fishingMortality", 2025), at("stocks.s.recruitment", 2025)],
    [0.06, 0.1, trueSeries(drawn.population).recruitment[30]].map(Math.log),
  );
});

test("a history that is kept has the fit's stock and its real data, and any other is drawn anew", () => {
  const { model, values, result } = fit(simulated());
  const truth = { model, values };
  const indexOf = ({ model }) => model.indices[0].totals.map(({ value }) => value);
  const [kept, anew] = [true, false].map((keepsHistory) => operating(truth, keepsHistory).draw(2026));
  expectClose(
    [trueSeries(kept.population).ssb.slice(0, 30), indexOf(kept).slice(0, 30)],
    [result.ssb.value, indexOf(truth)],
  );
  expect(new Set(indexOf(kept)).size).toBe(32);
  expect(indexOf(anew).filter((each) => indexOf(truth).includes(each))).toEqual([]);
  expect(trueSeries(anew.population).ssb[20]).not.toBeCloseTo(result.ssb.value[20], 0);
});

test("a stock whose weights vary is the same whichever year it is drawn to, and shows nothing of later ones", () => {
  const weight = { model: "by-age", value: WEIGHT, estimate: false, deviations: { year: "iid", age: "iid", sd: 0.2 } };
  const own = operating({ model: resolveModel(design({ stocks: { s: { weight } } })) });
  const [short, long] = [2025, 2027].map((year) => own.draw(year, false));
  expectClose(trueSeries(short.population).ssb, trueSeries(long.population).ssb.slice(0, 31));
  expect([short.model.years[1], [...short.values.keys()].filter((key) => key.includes("2027"))]).toEqual([2025, []]);
});

test("a walk of F leaves the mean pattern of its last five years, and an assessment starts from what was fished", () => {
  const own = operating(whitingFit(), true);
  const fishing = ({ population }) => population.conditions.map(({ stocks }) => stocks[0].fishing[0]);
  const rows = fishing(own.draw(2025, false));
  expectClose(
    rows.at(-1),
    rows[0].map((_, a) => average(rows.slice(-6, -1).map((row) => row[a]))),
  );
  own.take(new Map([[2025, 0.3 * whitingFit().result.ssb.value.at(-1)]]));
  const drawn = own.draw(2025, false);
  expect(fishing(drawn).at(-1)[2]).not.toBeCloseTo(rows.at(-1)[2], 2);
  const start = startsOf(drawn).get(keyOf(stateLabel(drawn.model, drawn.model.fleets[0].walk, 2025, 1)));
  expectClose(Math.exp(start), fishing(drawn).at(-1)[1]);
});

const withSecond = (change) => ({ model: resolveModel(design(beside(change))) });

test("one stock with annual recruitment is enough to refuse a truth", () => {
  expect(() => operating(withSecond({ recruitment: { model: "annual", mean: null, deviations: null } }))).toThrow(
    /is annual in/,
  );
});

test("one stock whose weights vary is enough to look a year ahead", () => {
  const own = operating(
    withSecond({
      weight: { model: "by-age", value: WEIGHT, estimate: false, deviations: { year: "iid", age: "iid", sd: 0.2 } },
    }),
  );
  const [short, long] = [2025, 2027].map((year) => trueSeries(own.draw(year, false).population).ssb);
  expectClose(short, long.slice(0, 31));
});

test("a year in which only one fleet fished counts among the last five", () => {
  const [, g] = levelsOf(operating({ model: resolveModel(design({ fleets: { g: fleet(0.1) } })) }).draw(2025, false));
  expectClose(g[30], 0.08);
});

test("numbers that are not finite are named, and never fished", () => {
  const model = resolveModel(design());
  const values = new Map([[keyOf({ name: "stocks.s.recruitment", at: { year: 2024 } }), 800]]);
  expect(() => operating({ model, values }, true).take(new Map([[2025, 100]]))).toThrow(/not finite in 2025/);
});

test("the years after a fit's block of yearly deviations have none, whatever the search started from", () => {
  const deviations = { year: "iid", treatment: "free", blocks: [{ years: [2023, 2024], each: true, value: 0.7 }] };
  const model = resolveModel(
    design({ stocks: { s: { naturalMortality: { value: 0.2, estimate: false, deviations } } } }),
  );
  const ofYear = (year) => keyOf({ name: "stocks.s.naturalMortality.deviations", at: { year } });
  const lastMs = (truth) => {
    const [{ naturalMortality }] = operating(truth).draw(2026, false).population.biology.units;
    return [28, 29, 30, 31].map((y) => naturalMortality(y)[0][0]);
  };
  const values = new Map([2023, 2024].map((year) => [ofYear(year), -0.1]));
  expectClose(
    lastMs({ model, values }),
    [-0.1, -0.1, 0, 0].map((x) => 0.2 * Math.exp(x)),
  );
  // A model file's values are the truth, so its block goes on.
  expectClose(lastMs({ model }), new Array(4).fill(0.2 * Math.exp(0.7)));
});
