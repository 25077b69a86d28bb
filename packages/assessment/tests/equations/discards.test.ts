import { describe, expect, test } from "vitest";
import { catchesIn } from "../../src/population.js";
import { total } from "../examples.js";
import { ages, cod, expectSame, north, run, SEEDS, series, YEARS } from "../two-regions.js";

const kept = (value) => ({
  selectivity: { kept: { form: "age-specific", value, estimate: false } },
  ...north({ retention: "kept" }),
});
const KEPT = [0.1, 0.5, 0.8, 0.95];

describe.each(SEEDS)("at the values of seed %i", (seed) => {
  test("a retention of 1 is no retention, whatever the discard mortality", () => {
    expectSame(run(seed, kept(1), north({ discards: { mortality: 0.3 } })).terms, run(seed).terms);
  });

  test("if all discards die, the parts add up to the catch without retention", () => {
    const [whole, parted] = [run(seed), run(seed, kept(KEPT), north({ unsorted: { ageComposition: ages() } }))];
    expectSame(parted.numbers, whole.numbers);
    const [landings, discards] = ["landings", "discards"].map((measure) => catchesIn(parted.population, 4, measure)[0]);
    expectSame(landings + discards, catchesIn(whole.population, 4)[0]);
    expectSame(parted.terms["fleets.north.unsorted.ageComposition"], whole.terms["fleets.north.ageComposition"]);
  });

  test("a fleet that discards is two fleets, one that lands and one that only kills", () => {
    const [selected, dying] = [
      [0.3, 0.7, 1, 0.9],
      [0.9, 0.7, 0.5, 0.4],
    ];
    const block = (share) => ({ form: "age-specific", value: selected.map((s, a) => s * share(a)), estimate: false });
    const fishingMortality = YEARS.map((_, y) => 0.2 + 0.05 * y);
    const fleet = (selectivity) => ({ region: "north", catch: series(900), selectivity, fishingMortality });
    const one = run(
      seed,
      kept(KEPT),
      { selectivity: { all: block(() => 1) } },
      north({ ...fleet("all"), discards: { mortality: dying } }),
    );
    const two = run(seed, {
      selectivity: { lands: block((a) => KEPT[a]), kills: block((a) => (1 - KEPT[a]) * dying[a]) },
      fleets: { north: fleet("lands"), kills: fleet("kills") },
    });
    expectSame(one.numbers, two.numbers);
    const [landed, , killed] = catchesIn(two.population, 4);
    expectSame([catchesIn(one.population, 4)[0], catchesIn(one.population, 4, "dead")[0]], [landed, landed + killed]);
  });
});

test.each(["biomass", "numbers", "ratio"])("discards in %s are lognormal about their prediction", (units) => {
  const { population, terms } = run(
    1,
    kept(KEPT),
    north({ catchMultiplier: 1.5, discards: { units, data: { year: 2005, value: 2, sd: 0.5 } } }),
  );
  const { year, numbers, conditions } = population.histories[0].states[4].sexes[0];
  const [landed, discarded] = [conditions.sorting.landed, conditions.sorting.discarded].map(
    (rates) => year.catchAtAge(numbers, rates)[0],
  );
  const weighed = (fish) => total(fish.map((n, a) => n * conditions.weight[a]));
  const predicted = {
    biomass: weighed(discarded),
    numbers: total(discarded),
    ratio: weighed(discarded) / weighed(landed),
  }[units];
  expectSame(terms["fleets.north.discards"], 2 * Math.log(2 / predicted) ** 2 + Math.log(0.5 * Math.sqrt(2 * Math.PI)));
});

test("curves by length are multiplied bin by bin, and each part has the weight of its own fish", () => {
  const growth = { model: "von-bertalanffy", rate: 0.4, asymptoticLength: 60, referenceLength: 20, sd: [5, 8] };
  const { model, population } = run(
    0,
    { lengths: { from: 10, to: 70, by: 5 } },
    cod({ growth, weight: { model: "length-weight", coefficient: 1e-5, exponent: 3 } }),
    {
      selectivity: {
        net: { form: "length-logistic", value: [28, 5] },
        kept: { form: "length-scaled-logistic", value: [35, 3, 0.9] },
      },
    },
    north({ retention: "kept", weight: { model: "selected" }, discards: { mortality: 0.5 } }),
  );
  const { ageLength } = population.biology.stocks[0];
  const up = (midpoint, width) =>
    ageLength.bins.midpoints.map((length) => 1 / (1 + Math.exp((midpoint - length) / width)));
  const shares = ageLength.transition(2, model.fleets[0].sizeTime[2])[1];
  const discarded = shares.map((share, l) => ((share * up(28, 5)[l]) / up(28, 5).at(-1)) * (1 - 0.9 * up(35, 3)[l]));
  const { sorting, discardWeight, catchWeight } = population.conditions[2].stocks[0];
  expectSame(sorting.discarded[0][1], 0.2 * total(discarded));
  expectSame(
    discardWeight[0][1],
    total(discarded.map((n, l) => n * 1e-5 * ageLength.bins.midpoints[l] ** 3)) / total(discarded),
  );
  expect(discardWeight[0][1]).toBeLessThan(0.8 * catchWeight[0][1]);
});

test("an age that is never landed, or always, is left out of that part's ages", () => {
  const sampled = (first, last) => ({ ...ages(), data: YEARS.map(() => [first, 30, 20, last]) });
  const terms = (landed, discarded) =>
    run(
      1,
      kept([0, 0.5, 0.8, 1]),
      north({ ageComposition: sampled(landed, 5), discards: { ageComposition: sampled(5, discarded) } }),
    ).terms;
  expectSame(terms(9, 9), terms(0, 0));
});

test("the landings and the discards each have their own scale of sds", () => {
  const change = {
    selectivity: { kept: { form: "scaled-logistic", value: [2, 1, 0.9] } },
    ...north({ retention: "kept", sdScale: 2, discards: { data: series(200), sdScale: 3 } }),
  };
  const [sample] = run(0, change).population.fleets;
  expect([sample.sdScale(), sample.part("discards").sdScale()]).toEqual([2, 3]);
});
