import { lgamma } from "@wham-ts/autodiff";
import { describe, expect, test } from "vitest";
import { followTags } from "../../src/equations/tags.js";
import { total } from "../examples.js";
import { cod, expectSame, north, run, SEEDS, STOCK } from "../two-regions.js";

const RELEASE = { release: "a", region: "north", year: 2002, season: 1, age: 2, number: 500 };
const found = (year, season, fleet, number) => ({ release: "a", year, season, fleet, number });
const RECAPTURES = [
  found(2002, 1, "north", 9),
  found(2002, 2, "north", 14),
  found(2002, 2, "south", 6.5),
  found(2004, 2, "south", 3),
];
const TERM = "tags.t.recaptures";

function tagged(seed, program, ...changes) {
  const t = { releases: [RELEASE], recaptures: RECAPTURES, reporting: { north: 0.6, south: 0.4 }, ...program };
  const outcome = run(seed, { tags: { t } }, ...changes);
  const { biology, histories } = outcome.population;
  const releases = followTags(biology.scope, histories, outcome.model.tags[0]);
  return { ...outcome, releases, expected: releases.flatMap(({ counts }) => counts.map((count) => count.expected)) };
}

const DISCARDING = {
  selectivity: { kept: { form: "scaled-logistic", value: [2, 1, 0.9] } },
  ...north({ retention: "kept", discards: { mortality: 0.4 } }),
};

describe.each(SEEDS)("at the values of seed %i", (seed) => {
  test("tags leave the stock as it is, and a whole year class of them gives its landings", () => {
    const plain = run(seed, DISCARDING);
    const releases = [{ ...RELEASE, age: 1, number: plain.numbers[1][0][0] }];
    const {
      numbers,
      population,
      releases: [{ cells, counts }],
    } = tagged(seed, { releases, reporting: { north: 1, south: 1 } }, DISCARDING);
    expect(numbers).toEqual(plain.numbers);
    // From the fourth year on, the plus group holds other year classes too.
    for (const [f, fleet] of ["north", "south"].entries())
      for (const a of [0, 1, 2]) {
        const own = counts.filter((_, k) => cells[k].year === 2002 + a && cells[k].place === fleet);
        expectSame(total(own.map(({ expected }) => expected)), population.fleets[f].ages(1 + a, false)[a]);
      }
  });

  test("a release that is split in two expects as many recaptures", () => {
    const halves = [
      { ...RELEASE, number: 200 },
      { ...RELEASE, release: "b", number: 300 },
    ];
    expectSame(total(tagged(seed, { releases: halves }).expected), total(tagged(seed, {}).expected));
  });

  test("the negative binomial tends to the Poisson", () => {
    const gap = (concentration) =>
      Math.abs(
        tagged(seed, { likelihood: "negative-binomial", concentration }).terms[TERM] - tagged(seed, {}).terms[TERM],
      );
    expect(gap(1e7)).toBeLessThan(1e-3);
    expectSame(gap(1e4) / gap(1e5), 10, 0.01);
  });

  test("the Poisson is the conditional multinomial and the Poisson of each step's total", () => {
    const {
      terms,
      releases: [{ counts }],
    } = tagged(seed, {});
    const steps = [...new Set(counts.map(({ spell }) => spell))].map((spell) => {
      const [x, mean] = ["observed", "expected"].map((key) =>
        total(counts.map((each) => (each.spell === spell ? each[key] : 0))),
      );
      return x * Math.log(mean) - mean - lgamma(x + 1);
    });
    expectSame(terms[TERM], tagged(seed, { likelihood: "conditional-multinomial" }).terms[TERM] - total(steps));
  });

  test("only the product of initial survival and reporting matters", () => {
    expectSame(
      tagged(seed, { initialMortality: 0.2, reporting: { north: 0.75, south: 0.5 } }).expected,
      tagged(seed, {}).expected,
    );
  });

  test("shedding acts as a greater M", () => {
    const withM = (value) => cod({ naturalMortality: { value, estimate: false } });
    expectSame(tagged(seed, { shedding: 0.1 }, withM(0.25)).expected, tagged(seed, {}, withM(0.35)).expected);
  });

  test("cells by region and year are the sums of those by fleet and season", () => {
    const recaptures = [{ release: "a", year: 2003, region: "south", number: 4 }];
    const [fine, coarse] = [tagged(seed, { mixing: 1 }), tagged(seed, { mixing: 1, recaptures })].map(
      ({ releases }) => releases[0],
    );
    const sums = coarse.cells.map(({ year, place }) =>
      total(
        fine.counts.map(({ expected }, k) =>
          fine.cells[k].year === year && fine.cells[k].place === place ? expected : 0,
        ),
      ),
    );
    expect(coarse.cells[0].year).toBe(2003);
    expectSame(
      coarse.counts.map(({ expected }) => expected),
      sums,
    );
  });

  test("fish of unknown sex are shared out as those in the region are at the start of their season", () => {
    const sexes = [{ sexes: 2 }, cod({ naturalMortality: { maleOffset: 0.6 } })];
    const release = { ...RELEASE, season: 2, age: 3 };
    const program = { recaptures: RECAPTURES.slice(3) };
    const unknown = tagged(seed, { ...program, releases: [release] }, ...sexes);
    const present = unknown.population.histories[0].states[1].sexes.map(
      ({ year, numbers }) => year.during(0, 1).survivors(2, numbers[2])[0],
    );
    const releases = ["female", "male"].map((sex, x) => ({
      ...release,
      sex,
      number: (500 * present[x]) / total(present),
    }));
    expectSame(unknown.expected, tagged(seed, { ...program, releases }, ...sexes).expected);
  });
});

test("survival deviations do not act on tags", () => {
  const survival = cod({ survival: { deviations: { year: "iid", age: "iid" }, value: 3000 } });
  expectSame(tagged(1, {}, survival).expected, tagged(1, {}).expected);
});

test("a release that names its stock, or its sex, is of that alone", () => {
  const hake = { ...STOCK, naturalMortality: 0.6 };
  const of = (named, ...changes) => tagged(0, { releases: [{ ...RELEASE, ...named }] }, ...changes).expected;
  const frail = of({}, cod({ naturalMortality: 0.6 }));
  expectSame(of({ stock: "cod" }, { stocks: { hake } }), of({}));
  expectSame(of({ stock: "hake" }, { stocks: { hake } }), frail);
  const sexes = [{ sexes: 2 }, cod({ naturalMortality: { maleOffset: Math.log(0.6 / 0.25) } })];
  expectSame(of({ sex: "female" }, ...sexes), of({}));
  expectSame(of({ sex: "male" }, ...sexes), frail);
});
