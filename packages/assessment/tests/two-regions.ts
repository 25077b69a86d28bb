// A tiny model of two regions, run in plain numbers at seeded values of all its parameters and random effects.
import { keyOf, Random, toLinked, toNatural } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { expect } from "vitest";
import { modelFunction } from "../src/population.js";
import { range } from "./examples.js";
import { merged } from "./small-stock.js";

export const YEARS = range(2001, 2008);
export const SEEDS = [1, 2, 3];
export const WEIGHT = [0.2, 0.6, 1.1, 1.7];

export const series = (level) => ({ value: YEARS.map((_, y) => level * (1 + 0.3 * Math.sin(y))), cv: 0.2 });
export const rows = (shift = 0) => YEARS.map((_, y) => [20 + y, 35 - shift, 25 + shift, 12]);
export const ages = (shift) => ({ data: rows(shift), sampleSize: 80 });

export const STOCK = {
  region: "north",
  spawningTime: 0.3,
  maturity: [0, 0.4, 0.9, 1],
  weight: WEIGHT,
  naturalMortality: { value: 0.25, estimate: true },
  presence: { south: [2, 3, 4] },
  initialNumbers: { model: "equilibrium", recruitment: { value: 9000 }, fishingMortality: { value: 0.2 } },
  recruitment: { model: "mean", mean: { value: 9000 }, value: 9000 },
  movement: {
    moves: {
      out: { from: "north", to: "south", seasons: [1], value: 0.3 },
      back: { from: "south", to: "north", seasons: [2], value: 0.2 },
    },
  },
};

const FILE = {
  format: 1,
  years: [2001, 2008],
  ages: 4,
  seasons: [1, 2],
  regions: ["north", "south"],
  stocks: { cod: STOCK },
  selectivity: { net: { value: [2, 0.6] }, survey: { value: [1.5, 0.6] } },
  fleets: {
    north: { region: "north", catch: series(1500), selectivity: "net", ageComposition: ages() },
    south: { region: "south", seasons: [2], catch: series(400), selectivity: "net", ageComposition: ages(3) },
  },
  indices: { survey: { region: "north", data: series(3000), selectivity: "survey", ageComposition: ages(5) } },
};

export const fileWith = (...changes) => structuredClone(changes.reduce(merged, FILE));
export const modelWith = (...changes) => resolveModel(fileWith(...changes));

/** The population, and the terms of the nll. An effect of the same name has the same value in any model. */
export function run(seed, ...changes) {
  const [terms, seen] = [{}, new Set()];
  const near = (label, start) => start + (seed && 0.2 * new Random(`${seed} ${keyOf(label)}`).normal());
  const add = (term, amount) => {
    terms[term] = (terms[term] ?? 0) + amount;
  };
  const linked = (label, { start, link = "identity" }) => near(label, toLinked(link, start));
  const model = modelWith(...changes);
  const population = modelFunction(model)({
    linked,
    fixed: (label, options) => toNatural(options.link ?? "identity", linked(label, options)),
    latent(label, distribution, { start = 0, term = label.name } = {}) {
      if (label.at?.year > model.years[1]) return distribution.mean;
      const value = near(label, start);
      if (!seen.has(keyOf(label))) add(term, -distribution.logDensity(value));
      seen.add(keyOf(label));
      return value;
    },
    observe(label, value, distribution) {
      add(label.name, -distribution.logDensity(value));
      return value;
    },
    penalize: ({ name = "" }, amount) => add(name || "penalties", amount),
  });
  const observed = Object.fromEntries(Object.entries(terms).filter(([term]) => /^(fleets|indices)\./.test(term)));
  return { model, population, terms, observed, numbers: population.histories[0].numbers };
}

/** Equal to rounding, number by number. */
export function expectSame(found, expected, tolerance = 1e-10) {
  if (typeof expected === "number")
    return expect(Math.abs(found - expected)).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(expected)));
  expect(Object.keys(found).sort()).toEqual(Object.keys(expected).sort());
  for (const key of Object.keys(expected)) expectSame(found[key], expected[key], tolerance);
}

export const cod = (change) => ({ stocks: { cod: change } });
/** A stock that stays in the north, and so has no fleet in the south. */
export const RESIDENT = { ...cod({ presence: null, movement: null }), fleets: { south: null } };
export const north = (change) => ({ fleets: { north: change } });
