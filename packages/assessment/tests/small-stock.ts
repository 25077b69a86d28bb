// A small simulated stock, which a test changes key by key.
import { resolveModel } from "@wham-ts/model";
import { simulate } from "../../simulation/src/index.js";
import { fitModel, Prepared } from "../src/index.js";
import { range } from "./examples.js";

export const YEARS = range(1995, 2024);
export const WEIGHT = [0.2, 0.6, 1.2, 1.9, 2.6, 3.4];

const isMap = (x) => x !== null && typeof x === "object" && !Array.isArray(x);

/** A null drops its key. */
export function merged(base, change) {
  if (!isMap(base) || !isMap(change)) return change;
  const keys = Object.keys({ ...base, ...change }).filter((key) => change[key] !== null);
  return Object.fromEntries(keys.map((key) => [key, key in change ? merged(base[key], change[key]) : base[key]]));
}

export const agesIn = (years = YEARS) => ({
  data: YEARS.map((year) => WEIGHT.map(() => Number(years.includes(year)))),
  sampleSize: 150,
});

const DESIGN = {
  format: 1,
  years: [1995, 2024],
  ages: 6,
  stocks: {
    s: {
      spawningTime: 0.25,
      maturity: [0, 0.2, 0.6, 0.9, 1, 1],
      weight: WEIGHT,
      naturalMortality: 0.25,
      initialNumbers: { value: [20000, 14000, 9000, 6000, 4000, 6000] },
      recruitment: { model: "mean", mean: { value: 20000 }, deviations: { sd: { value: 0.4 } } },
    },
  },
  selectivity: { f: { value: [3, 0.6] }, i: { value: [1.8, 0.6] } },
  fleets: {
    f: {
      catch: { year: YEARS, value: 1, cv: 0.05 },
      selectivity: "f",
      ageComposition: agesIn(),
      fishingMortality: { value: YEARS.map((_, k) => 0.15 + 0.65 * Math.sin((Math.PI * k) / 33) ** 2) },
    },
  },
  indices: {
    i: {
      data: { year: YEARS, value: 1, cv: 0.15 },
      selectivity: "i",
      catchability: { value: 0.3 },
      ageComposition: agesIn(),
    },
  },
};

/** A model file whose starting values are the truth, and whose data are placeholders. */
export const design = (change = {}) => structuredClone(merged(DESIGN, change));

/** The same with data that are drawn from it. */
export function simulated(change = {}, seed = 2) {
  const file = design(change);
  const { model } = simulate({ model: resolveModel(file) }, { seed });
  for (const [group, key] of Object.entries({ fleets: "catch", indices: "data" }))
    for (const { name, totals, ageComposition } of model[group]) {
      const source = file[group][name];
      source[key].value = totals.map(({ value }) => value);
      source.ageComposition.data = YEARS.map(
        (year) => ageComposition.observations.find((each) => each.year === year)?.amounts ?? WEIGHT.map(() => 0),
      );
    }
  return file;
}

export const fit = (file, change = {}) => fitModel(resolveModel(merged(file, change)));

/** The same at its starting values, which are the truth. It is quicker than a fit, but has no errors. */
export const unfitted = (file, change = {}) => new Prepared(resolveModel(merged(file, change))).unfitted();

/** A covariate that rises, with some scatter. */
export const WARMING = YEARS.map((_, k) => 0.3 * Math.sin(k * k) + (k - 15) / 15);
export const known = (value = WARMING) => ({ t: { data: { year: YEARS, value }, process: "known" } });
export const recruiting = (recruitment) => ({ stocks: { s: { recruitment } } });

/** A second stock in the same waters, which is like the first but for this change. */
export const beside = (change = {}) => ({
  regions: ["s"],
  stocks: { s: { region: "s" }, t: merged({ ...DESIGN.stocks.s, region: "s" }, change) },
});
