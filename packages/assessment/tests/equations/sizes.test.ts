import { average, expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { project } from "../../src/advice.js";
import { range, total } from "../examples.js";
import { cod, north, RESIDENT, run, STOCK, WEIGHT } from "../two-regions.js";

const byAge = (deviations) =>
  cod({ weight: { model: "by-age", value: WEIGHT, estimate: false, deviations }, spawningTime: 0 });
const factorsOf = ({ conditions }) => conditions.map(({ stocks }) => stocks[0].weight.map((w, a) => w / WEIGHT[a]));

test("growth: average projects each age's mean weight over the years named", () => {
  const projections = { p: { years: 2, growth: "average", averageYears: { growth: [2002, 2004] } } };
  const { model, population } = run(1, byAge({ year: "iid", age: "iid", sd: 0.2 }), { projections });
  const factors = factorsOf(project(population, model.advice.projections[0]));
  expectClose(factors.slice(0, 8), factorsOf(population));
  for (const row of factors.slice(8))
    expectClose(
      row,
      range(0, 3).map((a) => average(factors.slice(1, 4).map((each) => each[a]))),
    );
});

const growing = (asymptoticLength) => ({
  growth: { model: "von-bertalanffy", rate: 0.4, asymptoticLength, referenceLength: 20, sd: [4, 7] },
  weight: { model: "length-weight", coefficient: 1e-5, exponent: 3 },
  maturity: { model: "length-logistic", midpoint: 25, width: 5 },
});
const BY_LENGTH = {
  lengths: { from: 10, to: 70, by: 10 },
  selectivity: { net: { form: "length-logistic", value: [35, 6] } },
};

test("two stocks that grow differently have their own F from one curve by length, and the mean weight of both", () => {
  const { population } = run(
    0,
    BY_LENGTH,
    { stocks: { cod: growing(70), hake: { ...STOCK, ...growing(45) } } },
    north({ sizeTime: 0.5 }),
  );
  const { biology, fishing, conditions, fleets, histories } = population;
  const { values } = fishing.selectivities.curve(fleets[0].source, 3);
  const selected = biology.stocks.map(({ ageLength }) =>
    ageLength.transition(3, 0.5).map((row) => total(row.map((p, l) => p * values[l]))),
  );
  expectClose(
    conditions[3].stocks.map((stock) => stock.fishing[0].map((f) => f / fishing.levels[0][3])),
    selected,
  );
  const caught = histories.map(({ years, numbers }) => years[3].catchAtAge(numbers[3])[0][2]);
  const weights = conditions[3].stocks.map(({ catchWeight }) => catchWeight[0][2]);
  expectClose(fleets[0].meanWeight(3)[2], (caught[0] * weights[0] + caught[1] * weights[1]) / total(caught));
});

test("fish of age 0 are immature at any length, and older ones are not", () => {
  const maturityFrom = (first) =>
    run(
      0,
      BY_LENGTH,
      RESIDENT,
      { ages: [first, first + 3] },
      cod(growing(70)),
    ).population.conditions[0].stocks[0].maturity.map((x) => x > 0);
  expect([0, 1].map(maturityFrom)).toEqual([
    [false, true, true, true],
    [true, true, true, true],
  ]);
});

test("a growth rate that deviates by cohort gives each year class its own, for life", () => {
  const stock = growing(70);
  const rate = { value: 0.4, estimate: false, deviations: { cohort: "iid", sd: 1 } };
  const { population } = run(1, BY_LENGTH, cod({ ...stock, growth: { ...stock.growth, rate } }));
  const lengthsIn = (y) => population.biology.stocks[0].ageLength.lengths.onJanuary1(y);
  const rateAt = (y, a) => Math.log((70 - lengthsIn(y)[a]) / (70 - lengthsIn(y + 1)[a + 1]));
  for (const y of range(0, 5)) expectClose(rateAt(y + 1, 1), rateAt(y, 0));
  expect(new Set(range(0, 5).map((y) => rateAt(y, 0).toFixed(6))).size).toBe(6);
});

test("the ages at a length leave out a curve that all the fish share, and keep those that differ by sex", () => {
  const agesAt = (block) => {
    const { population } = run(0, BY_LENGTH, RESIDENT, { sexes: 2, selectivity: { net: block } }, cod(growing(70)));
    const { fleets, fishing } = population;
    const curves = ["female", "male"].map((sex) => fishing.selectivities.curve(fleets[0].source, 0, sex).values[2]);
    const [females, males] = ["female", "male"].map((sex) => fleets[0].composition("ageAtLength", 0, { sex, bin: 2 }));
    const [ownFemales, ownMales] = population.biology.units.map(({ ageLength }, u) => {
      const { year, numbers } = population.histories[0].states[0].sexes[u];
      return year.exposure(numbers)[0].map((n, a) => n * ageLength.transition(0, fleets[0].source.sizeTime[0])[a][2]);
    });
    return { found: [females[1] / ownFemales[1], males[1] / ownMales[1]], curves };
  };
  expectClose(agesAt({}).found, [1, 1]);
  const { found, curves } = agesAt({ maleOffset: [0.5, 0] });
  expectClose(found, curves);
});

test("deviations of weight by age multiply the weights at length", () => {
  const value = [0.1, -0.2, 0.3, 0];
  const weightsWith = (weight) =>
    run(0, BY_LENGTH, cod(growing(70)), cod({ weight })).population.conditions[2].stocks[0].weight;
  expectClose(
    weightsWith({ deviations: { age: "iid", estimate: false, value } }),
    weightsWith({}).map((w, a) => w * Math.exp(value[a])),
  );
});

test("a curve by length for the males alone acts on their lengths as one for both sexes would", () => {
  const lengthsWith = (fleet) => {
    const selectivity = {
      sized: { form: "length-logistic", value: [35, 6] },
      even: { form: "age-specific", value: 1, estimate: false },
    };
    const { fleets } = run(
      0,
      { lengths: BY_LENGTH.lengths, sexes: 2, selectivity },
      RESIDENT,
      cod({ ...growing(70), initialNumbers: { fishingMortality: 0 } }),
      north(fleet),
    ).population;
    return fleets[0].lengths(0, "male");
  };
  const [mixed, sized] = [{ selectivity: "even", male: { selectivity: "sized" } }, { selectivity: "sized" }].map(
    lengthsWith,
  );
  expectClose(mixed, sized);
});
