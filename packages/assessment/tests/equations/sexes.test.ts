import { lgamma } from "@wham-ts/autodiff";
import { describe, expect, test } from "vitest";
import { equilibriaOf } from "../../src/advice.js";
import { countEffects } from "../../src/index.js";
import { totalSsb } from "../../src/population.js";
import { total } from "../examples.js";
import { cod, expectSame, modelWith, north, rows, run, SEEDS, STOCK, WEIGHT, YEARS } from "../two-regions.js";

const TWO = { sexes: 2 };
const SURVIVAL = cod({ survival: { deviations: { year: "ar1", age: "ar1", sd: { value: 0.3 } }, value: 3000 } });
const BY_AGE = cod({ initialNumbers: { model: "by-age", value: 3000, recruitment: null, fishingMortality: null } });

describe.each(SEEDS)("at the values of seed %i", (seed) => {
  test.each([[{}], [SURVIVAL], [BY_AGE]])("two identical sexes that both spawn are one sex", (option) => {
    const curve = cod({
      recruitment: { model: "beverton-holt", mean: null, alpha: { value: 3 }, beta: { value: 2e-4 } },
    });
    const sexes = cod({ spawners: "both", recruitment: { femaleShare: { value: 0.3, deviations: { year: "iid" } } } });
    const { "stocks.cod.recruitment.femaleShare": _, ...terms } = run(seed, option, curve, TWO, sexes).terms;
    expectSame(terms, run(seed, option, curve).terms);
  });

  test("if only the females spawn, SSB is their share of it, and F40% is the same", () => {
    const [one, two] = [run(seed, SURVIVAL), run(seed, SURVIVAL, TWO, cod({ recruitment: { femaleShare: 0.4 } }))];
    const [a, b] = [one, two].map(({ population }) => equilibriaOf(population).prevailing.solve("spr"));
    expectSame(two.terms, one.terms);
    expectSame([totalSsb(two.population, 6), b.f, b.ssb], [0.4 * totalSsb(one.population, 6), a.f, 0.4 * a.ssb], 1e-8);
  });

  test("two sexes that differ give the data of two stocks", () => {
    const stock = (share, naturalMortality, weight) => ({
      ...STOCK,
      naturalMortality,
      weight: { model: "by-age", value: weight, estimate: false },
      movement: {
        moves: {
          out: { ...STOCK.movement.moves.out, estimate: false },
          back: { ...STOCK.movement.moves.back, estimate: false },
        },
      },
      initialNumbers: { model: "equilibrium", recruitment: 9000 * share, fishingMortality: 0.2 },
      recruitment: { value: YEARS.slice(1).map((_, y) => share * (9000 + 2000 * Math.cos(y))), estimate: false },
    });
    const [whole, light] = [stock(1, 0.2, WEIGHT), WEIGHT.map((weight) => 0.7 * weight)];
    const male = { naturalMortality: 0.35, weight: { value: light, estimate: false } };
    const one = { ...whole, male, recruitment: { ...whole.recruitment, femaleShare: 0.6 } };
    expectSame(
      run(seed, TWO, { stocks: { cod: null, one } }).observed,
      run(seed, { stocks: { cod: null, a: stock(0.6, 0.2, WEIGHT), b: stock(0.4, 0.35, light) } }).observed,
    );
  });

  test("an offset of M is a factor of the males' M", () => {
    const known = cod({ naturalMortality: { estimate: false } });
    expectSame(
      run(seed, TWO, SURVIVAL, known, cod({ naturalMortality: { maleOffset: 0.4 } })).terms,
      run(seed, TWO, SURVIVAL, known, cod({ male: { naturalMortality: 0.25 * Math.exp(0.4) } })).terms,
    );
  });

  test("a joint multinomial is the two separate ones and the binomial of the females' count", () => {
    const data = { female: rows(), male: rows(7).map((row) => row.map((x) => x + 4)) };
    const sampleSize = { female: data.female.map(total), male: data.male.map(total) };
    const differing = cod({ naturalMortality: { maleOffset: { value: 0.3 } } });
    const [joint, separate] = ["joint", "separate"].map((sexes) =>
      run(seed, TWO, differing, north({ ageComposition: { data, sampleSize, sexes } })),
    );
    const binomials = YEARS.map((_, y) => {
      const [females, males] = ["female", "male"].map((sex) => total(joint.population.fleets[0].ages(y, false, sex)));
      const [x, rest, p] = [sampleSize.female[y], sampleSize.male[y], females / (females + males)];
      return lgamma(x + rest + 1) - lgamma(x + 1) - lgamma(rest + 1) + x * Math.log(p) + rest * Math.log(1 - p);
    });
    const term = "fleets.north.ageComposition";
    expectSame(joint.terms[term], separate.terms[term] - total(binomials));
  });
});

test("the sexes share their deviations, whose penalty counts once", () => {
  const blocks = [{ years: [2004, 2006], value: 0.2 }];
  const varying = cod({ naturalMortality: { deviations: { year: "iid", treatment: "penalized", sd: 0.3, blocks } } });
  expect(run(1, varying).terms.penalties).toBeDefined();
  expectSame(run(1, varying, TWO).terms, run(1, varying).terms);
});

test("two sexes have the random effects of one, and an offset has the elements of its parameter", () => {
  const offsets = {
    selectivity: { net: { maleOffset: {} } },
    ...cod({ naturalMortality: { value: [0.3, 0.2, 0.2, 0.2], maleOffset: {} } }),
  };
  const [one, two] = [modelWith(SURVIVAL), modelWith(SURVIVAL, TWO, offsets)].map((model) => countEffects(model));
  expect(two.random).toEqual(one.random);
  expect(two.fixed).toMatchObject({ "selectivity.net.maleOffset": 2, "stocks.cod.naturalMortality.maleOffset": 1 });
});

test("an element that is known on a bound has no offset", () => {
  const net = { form: "age-specific", value: [0, 0.5, 1, 0.8], estimate: [2, 4], maleOffset: { value: 1 } };
  const { model, population } = run(0, TWO, { selectivity: { net } });
  expect(countEffects(model).fixed["selectivity.net.maleOffset"]).toBe(2);
  const odds = (p) => (Math.E * p) / (1 - p + Math.E * p);
  expectSame(population.fishing.selectivities.atAge(model.fleets[0], 1, 0), [0, odds(0.5), 1, odds(0.8)]);
});

test("numbers by age are split as the first year's equilibrium is", () => {
  const still = cod({
    movement: null,
    presence: null,
    naturalMortality: { estimate: false },
    male: { naturalMortality: 0.45 },
  });
  const { population } = run(0, TWO, BY_AGE, still, { fleets: { south: null } });
  const [females, males] = population.histories[0].states[0].sexes.map(({ numbers }) => numbers.map(([home]) => home));
  expectSame(
    [1, 2].map((a) => males[a] / females[a]),
    [Math.exp(-0.2), Math.exp(-0.4)],
  );
  expectSame(females[2] + males[2], 3000);
});

test("one M for all ages may have an offset for each", () => {
  const maleOffset = [0.1, 0.2, 0.3, 0.4];
  const naturalMortality = { model: "by-age", value: 0.25, estimate: false, maleOffset };
  const [females, males] = run(0, { sexes: 2 }, cod({ naturalMortality })).population.conditions[0].stocks;
  expectSame(
    males.mortality[0],
    females.mortality[0].map((m, a) => m * Math.exp(maleOffset[a])),
  );
});

test("at an age that a fleet never meets, its mean weight is the plain mean of the sexes'", () => {
  const byAge = (factor) => ({ model: "by-age", value: WEIGHT.map((w) => factor * w), estimate: false });
  const stock = cod({ weight: byAge(1), male: { weight: byAge(0.5) } });
  const net = { form: "age-specific", value: [0, 1, 1, 1], estimate: false };
  const { fleets } = run(0, TWO, stock, { selectivity: { net } }, north({ sizeTime: 0 })).population;
  expectSame(fleets[0].meanWeight(2)[0], 0.75 * WEIGHT[0]);
});
