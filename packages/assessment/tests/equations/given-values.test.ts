// Starts and known values that a model file gives, and the other keys that saved R WHAM models need.
import { endingIn } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { countEffects, Prepared } from "../../src/index.js";
import { atStart, model, range, total } from "../examples.js";

const STOCK = "stocks.groundfish";
const wave = (count, size) => range(1, count).map((k) => size * Math.sin(k));
const numbersOf = (result) => result.stocks.groundfish.numbersAtAge.groundfish;

test("a survey before 1 January sees N exp(−Z t), with that year's Z", () => {
  const [early, january] = [-0.25, 0].map((time) => atStart("basic", { "indices.spring.time": time }));
  const z = (a) => 0.2 + total(Object.values(early.fleets).map((fleet) => fleet.fishingMortalityAtAge[5][a]));
  const seen = (time) =>
    total(numbersOf(early)[5].map((n, a) => n * early.indices.spring.selectivity[5][a] * Math.exp(-z(a) * time)));
  expectClose(early.indices.spring.predictedIndex[5] / january.indices.spring.predictedIndex[5], seen(-0.25) / seen(0));
  expect(early.warnings.map(({ key }) => key)).toContain("indices.spring.time");
  expect(() => model("regions", { "indices.north.time": -0.1 })).toThrow(/below 0 only in a model with one season/);
});

test("an equilibrium start may be unfished, and its F may be given at a chosen age", () => {
  const start = (more) => ({ [`${STOCK}.initialNumbers`]: { model: "equilibrium", recruitment: 1000, ...more } });
  const survivals = (result) => range(1, 6).map((a) => Math.log(numbersOf(result)[0][a - 1] / numbersOf(result)[0][a]));
  expectClose(survivals(atStart("basic", start({ fishingMortality: 0 }))), new Array(6).fill(0.2));
  expectClose(survivals(atStart("basic", start({ fishingMortality: 0.3, fullAge: 3 })))[2], 0.5);
  expect(() => model("basic", start({ fishingMortality: { value: 0 } }))).toThrow(/must be above 0/);
});

test("known deviations are added as given, in any layout, and are no effects", () => {
  const value = wave(40, 0.3);
  const byYear = Object.fromEntries(value.map((x, y) => [1985 + y, x]));
  for (const written of [value, value.map((x) => [x]), byYear]) {
    const changes = {
      [`${STOCK}.naturalMortality`]: {
        value: 0.2,
        estimate: false,
        deviations: { year: "iid", value: written, estimate: false },
      },
    };
    const result = atStart("basic", changes);
    expectClose(
      result.stocks.groundfish.naturalMortality.groundfish.map((row) => row[3]),
      value.map((x) => 0.2 * Math.exp(x)),
    );
    expect(countEffects(model("basic", changes))).toEqual(countEffects(model("basic")));
  }
});

test("penalized deviations start at their values, and the penalty is the density of those", () => {
  const value = wave(40, 0.2);
  const { start } = atStart("basic", {
    "indices.spring.catchability": { value: 0.3, deviations: { year: "iid", sd: 0.5, treatment: "penalized", value } },
  });
  expectClose(
    start.likelihood["indices.spring.catchability"],
    total(value.map((x) => 2 * x * x + Math.log(0.5 * Math.sqrt(2 * Math.PI)))),
  );
});

test("deviations of recruitment start, or are known, about the curve", () => {
  const value = wave(39, 0.5);
  for (const more of [{}, { estimate: false }]) {
    const { stocks } = atStart("basic", {
      [`${STOCK}.recruitment`]: { model: "mean", mean: 5000, deviations: { value, ...more } },
    });
    expectClose(
      stocks.groundfish.recruitment.value.slice(1),
      value.map((x) => 5000 * Math.exp(x)),
    );
  }
});

test("the older ages start at the numbers that are given", () => {
  const value = range(0, 39).map((y) => range(1, 8).map((age) => 1000 * age + y));
  const numbers = numbersOf(atStart("basic", { [`${STOCK}.survival.value`]: value }));
  expectClose(
    numbers.slice(1).map((row) => row.slice(1)),
    value.slice(1).map((row) => row.slice(1)),
  );
});

test("single elements with one tag are one parameter", () => {
  const block = (value, shared) => ({
    form: "age-specific",
    value: [0.1, value, 0.6, 0.8, 1, 1, 1, 1],
    estimate: [1, 2, [3, 4]],
    shared,
  });
  const changes = (first, second) => ({
    "selectivity.trawl": block(0.2, first),
    "selectivity.gillnet": block(0.8, second),
  });
  const count = (...tags) => total(Object.values(countEffects(model("basic", changes(...tags))).fixed));
  expect(count() - count({ young: [2], old: [3] }, { young: [2], old: [4] })).toBe(2);
  const { fleets } = atStart("basic", changes({ young: [2] }, { young: [2] }));
  expectClose([fleets.trawl.selectivity[0][1], fleets.gillnet.selectivity[0][1]], [0.5, 0.5]);
  expect(() => count({ old: [5] }, { old: [4] })).toThrow(/age 5, which is known/);
  expect(() => count({ a: [3], b: [4] }, { a: [3] })).toThrow(/second tag/);
});

test("averaging years may have gaps, which move back with a peel", () => {
  const years = [2015, 2016, 2019];
  const asked = model("basic", {
    [`${STOCK}.naturalMortality`]: range(0, 39).map((y) => new Array(8).fill(0.1 + 0.01 * y)),
    referencePoints: { averageYears: { years }, recruitment: { years: { years: [1990, 2000] } } },
    projections: { p: { years: 1, averageYears: { naturalMortality: { years } } } },
  });
  const mIn = ({ projections }) => projections.p.stocks.groundfish.naturalMortality.groundfish[0][0];
  const [whole, peel] = [asked, endingIn(asked, 2022)].map((each) => new Prepared(each).unfitted().result);
  expectClose([mIn(whole), mIn(peel)], [0.1 + 0.95 / 3, 0.08 + 0.95 / 3]);
  const { value } = whole.stocks.groundfish.recruitment;
  expectClose(whole.referencePoints.spr.static.stocks.groundfish.recruitment.value, (value[5] + value[15]) / 2);
  expect(whole.referencePoints.averageYears.maturity).toEqual([2015, 2019, [2017, 2018]]);
});
