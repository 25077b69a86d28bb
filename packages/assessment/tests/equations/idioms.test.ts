import { Problem } from "@wham-ts/laplace";
import { describe, expect, test } from "vitest";
import { modelFunction } from "../../src/population.js";
import { model, range } from "../examples.js";

const covariates = { x: { data: { year: range(2000, 2024), value: range(0, 24).map(Math.sin), sd: 0.2 }, mean: 0 } };
const short = { years: [2011, 2020], covariates };
const move = { from: "north", to: "south", seasons: [1] };

/** The example, the path of the process, and its plainest form. */
const PROCESSES = [
  ["basic", "stocks.groundfish.naturalMortality", { value: 0.2, estimate: true }],
  ["basic", "stocks.groundfish.naturalMortality", { model: "weight", value: 0.2, estimate: true }],
  ["basic", "extraMortality.groundfish", { value: 0.05 }],
  ["basic", "selectivity.trawl", { value: [3, 1] }],
  ["basic", "selectivity.trawl", { form: "age-specific", value: 0.5 }],
  ["basic", "indices.spring.catchability", { value: 0.3 }],
  ["basic", "fleets.trawl.catchMultiplier", { value: 1.1 }],
  ["regions", "stocks.north.movement.moves.southward", { ...move, value: 0.25 }],
  ["growth", "stocks.fish.growth.rate", { value: 0.25 }],
  ["growth", "stocks.fish.growth.asymptoticLength", { value: 70 }],
  ["growth", "stocks.fish.weight.coefficient", { value: 8e-6 }],
];
const DEVIATIONS = [
  { year: "iid" },
  { year: "ar1" },
  { year: "random-walk" },
  { year: "iid", treatment: "penalized" },
  { year: "iid", treatment: "free", blocks: [{ years: [2013, 2015] }] },
];
const EFFECTS = [undefined, [{ covariate: "x", value: 0.01 }], [{ covariate: "x", lag: 1, degree: 2, value: 0.01 }]];
const PRIORS = [undefined, { sd: 0.2 }, { sd: 0.2, treatment: "penalized" }];

function evaluated(name, changes) {
  const problem = new Problem(modelFunction(model(name, { ...short, ...changes })));
  const { nll, gradient } = problem.evaluate();
  expect([nll, ...gradient].every(Number.isFinite)).toBe(true);
  return { nll, effects: problem.fixed.length + problem.random.length };
}

/** Every deviation meets every effect and every prior, and every effect every prior. */
const MIXTURES = [undefined, ...DEVIATIONS]
  .flatMap((deviations, d) =>
    EFFECTS.map((effects, e) => ({ deviations, effects, prior: PRIORS[(d + e) % PRIORS.length] })),
  )
  .slice(1);

describe("every pairing of deviations, an effect and a prior is built, and adds to the model", () => {
  test.each(PROCESSES)("%s: %s", (name, path, plain) => {
    const base = evaluated(name, { [path]: plain });
    for (const mixture of MIXTURES) {
      const found = evaluated(name, { [path]: { ...plain, ...mixture } });
      expect(found.effects, JSON.stringify(mixture)).toBeGreaterThan(base.effects);
    }
  });

  test.each([
    ["mean", "mean", 2e4],
    ["beverton-holt", "alpha", 1],
    ["ricker", "alpha", 1],
  ])("recruitment: %s", (form, key, value) => {
    const found = MIXTURES.filter(({ deviations }) => deviations && !deviations.blocks).map(
      ({ prior, ...rest }) =>
        evaluated("basic", {
          "stocks.groundfish.recruitment": {
            model: form,
            beta: form === "mean" ? undefined : 1e-5,
            [key]: { value, prior },
            ...rest,
          },
        }).nll,
    );
    expect(new Set(found).size).toBe(found.length);
  });
});
