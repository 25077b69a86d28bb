import { inspect } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { countEffects, Prepared } from "../../src/index.js";
import { modelFunction } from "../../src/population.js";
import { normalNll, range, total } from "../examples.js";
import { design, recruiting, YEARS } from "../small-stock.js";
import { cod, modelWith, run } from "../two-regions.js";

const atStart = (change) => new Prepared(resolveModel(design(change))).unfitted().result.stocks.s;
const surviving = (deviations, more) => ({
  stocks: { s: { survival: { deviations: { year: "iid", age: "iid", ...deviations }, ...more } } },
});
const deviationsOf = ({ numbersAtAge, predictedNumbersAtAge }) =>
  numbersAtAge.s
    .slice(1)
    .map((row, y) => row.slice(1).map((n, a) => Math.log(n / predictedNumbersAtAge.s[y + 1][a + 1])));
const TABLE = YEARS.slice(1).map((_, y) => range(2, 6).map((age) => Math.sin(y + age) / 10));

test.each([
  ["penalized", { treatment: "penalized", sd: 0.2 }, {}],
  ["penalized and coupled", { treatment: "penalized", sd: 0.2 }, { coupled: true }],
  ["known", { estimate: false }, {}],
])("survival deviations that are %s are at their given values", (_, deviations, more) => {
  expectClose(deviationsOf(atStart(surviving({ ...deviations, value: TABLE }, more))), TABLE);
});

test("a block of survival acts in its own years and ages", () => {
  const blocks = [{ years: [2000, 2002], only: [3, 5], value: [0.2, -0.3] }];
  const expected = YEARS.slice(1).map((year) =>
    year >= 2000 && year <= 2002 ? [0, 0.2, 0, -0.3, 0] : [0, 0, 0, 0, 0],
  );
  expectClose(deviationsOf(atStart(surviving({ treatment: "free", blocks }))), expected);
});

test("a block of recruitment raises the mean in its own years", () => {
  const blocks = [{ years: [2000, 2002], value: Math.LN2 }];
  const { recruitment } = atStart(recruiting({ deviations: { sd: null, treatment: "free", blocks } }));
  expectClose(
    recruitment.value,
    YEARS.map((year) => (year >= 2000 && year <= 2002 ? 40000 : 20000)),
  );
});

test("each region has deviations of its own, of survival and of M", () => {
  const moves = { out: { from: "home", to: "away", value: 0.3 }, back: { from: "away", to: "home", value: 0.3 } };
  const stock = {
    ...surviving({}).stocks.s,
    region: "home",
    presence: { away: range(2, 6) },
    movement: { moves },
    naturalMortality: { value: 0.2, estimate: false, deviations: { year: "iid" } },
  };
  const placed = { regions: ["home", "away"], fleets: { f: { region: "home" } }, indices: { i: { region: "away" } } };
  expect(countEffects(resolveModel(design({ ...placed, stocks: { s: stock } }))).random).toMatchObject({
    "stocks.s.survival": 2 * 29 * 5,
    "stocks.s.naturalMortality.deviations": 2 * 30,
  });
});

test("recruits start at the numbers that are given for their own years", () => {
  const value = YEARS.slice(1).map((_, y) => 10000 + 100 * y);
  expectClose(atStart(recruiting({ value })).recruitment.value.slice(1), value);
});

test("an AR1 of recruitment has each deviation about ρ times the last, less the correction", () => {
  const deviations = { year: "ar1", sd: 0.3, rho: { year: 0.6 } };
  const { population, terms } = run(
    1,
    { biasCorrection: { process: true } },
    cod({ recruitment: { mean: 9000, deviations } }),
  );
  const marginal = 0.3 / 0.8;
  const x = population.histories[0].states
    .slice(1)
    .map(({ recruits }) => Math.log(recruits / 9000) + marginal ** 2 / 2);
  const found = total(
    Object.entries(terms).flatMap(([term, amount]) => (term.startsWith("stocks.cod.recruitment") ? amount : [])),
  );
  expectClose(found, normalNll(x[0], marginal) + total(x.slice(1).map((each, y) => normalNll(each - 0.6 * x[y], 0.3))));
});

test("blocks of survival are named by their region, and those of recruitment are the whole stock's", () => {
  const deviations = { year: "iid", treatment: "free", blocks: [{ years: [2003, 2004] }] };
  const change = cod({ recruitment: { deviations }, survival: { deviations: { ...deviations, age: "iid" } } });
  const { fixed } = inspect(modelFunction(modelWith(change)));
  const regionsOf = (name) =>
    new Set(fixed.filter(({ key }) => key.includes(name)).map(({ label }) => label.at.region));
  expect([regionsOf("recruitment.deviations"), regionsOf("survival")]).toEqual([
    new Set([undefined]),
    new Set(["north", "south"]),
  ]);
});
