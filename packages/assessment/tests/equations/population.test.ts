import { expectClose } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { countEffects } from "../../src/index.js";
import { atStart, fitOf, fitted, model, range, rowsOf, total } from "../examples.js";

const STOCK = "stocks.groundfish";
const series = (file, keep) => {
  const rows = rowsOf("basic", file).filter(([year]) => keep(year));
  return { year: rows.map(([year]) => year), value: rows.map((row) => row[1]), cv: rows.map((row) => row[2]) };
};
const halfLogTwoPi = Math.log(2 * Math.PI) / 2;

test("two fleets each use their own weights", () => {
  const [plain, heavy] = [1, 3].map(
    (weight) => atStart("basic", { "fleets.trawl.weight": 1, "fleets.gillnet.weight": weight }).fleets,
  );
  expectClose(heavy.trawl.predictedCatch, plain.trawl.predictedCatch);
  expectClose(
    heavy.gillnet.predictedCatch,
    plain.gillnet.predictedCatch.map((x) => 3 * x),
  );
});

test.each([
  ["no gaps", [], []],
  ["equal gaps", [2000, 2001], [2000, 2001]],
  ["different gaps", [1995], [2000, 2010]],
])("indices with %s are compared with their own years", (_, spring, autumn) => {
  const gaps = { spring, autumn };
  const data = (name) => ({
    year: range(1985, 2024).filter((year) => !gaps[name].includes(year)),
    value: 5000,
    sd: 0.5,
  });
  const { indices, likelihood } = atStart("basic", {
    "indices.spring.data": data("spring"),
    "indices.autumn.data": data("autumn"),
  });
  for (const name of ["spring", "autumn"]) {
    const terms = data(name).year.map(
      (year) => halfLogTwoPi + Math.log(0.5) + 2 * Math.log(5000 / indices[name].predictedIndex[year - 1985]) ** 2,
    );
    expectClose(likelihood[`indices.${name}.index`], total(terms));
  }
});

test("tied ages are one parameter", () => {
  const { fixed } = countEffects(
    model("basic", {
      [`${STOCK}.naturalMortality`]: {
        value: 0.2,
        estimate: [
          [1, 2],
          [3, 4, 5, 6],
        ],
      },
    }),
  );
  expect(total(Object.values(fixed)) - fitOf("basic").result.fixedEffects).toBe(2);
});

test("total biomass is numbers times weights, with an error", () => {
  const { totalBiomass, stocks } = fitOf("basic").result;
  const [, ...weights] = rowsOf("basic", "weight.csv")[10];
  expectClose(
    totalBiomass.value[10],
    total(stocks.groundfish.numbersAtAge.groundfish[10].map((n, a) => n * weights[a])),
  );
  expect(totalBiomass.logSe[10]).toBeGreaterThan(0);
});

describe("ages that do not start at 1", () => {
  const from = (first, more = {}) => ({
    ages: [first, first + 9],
    "stocks.stock.maturity": [0, 0.1, 0.5, 1, 1, 1, 1, 1, 1, 1],
    "selectivity.fishery": { value: [first + 4, 1] },
    "selectivity.survey": { value: [first + 4, 1] },
    "fleets.fishery.ageComposition": undefined,
    "indices.survey.ageComposition": undefined,
    ...more,
  });

  test.each([0, 2])("from %d, they only rename the population", (first) => {
    expectClose(atStart("loop", from(first)).ssb.value, atStart("loop", from(1)).ssb.value);
  });

  test.each([0, 1, 2])("from %d, recruits come from the SSB of that many years before", (first) => {
    const recruitment = { model: "beverton-holt", alpha: 2, beta: 1e-5 };
    const { ssb, stocks } = atStart("loop", from(first, { "stocks.stock.recruitment": recruitment }));
    const expected = range(1, 39)
      .map((y) => ssb.value[Math.max(0, y - first)])
      .map((s) => (2 * s) / (1 + 1e-5 * s));
    expectClose(stocks.stock.expectedRecruitment.value.slice(1), expected);
  });

  test("age 0 must be immature", () => {
    expect(() => model("loop", from(0, { "stocks.stock.maturity": 1 }))).toThrow(/maturity.*age 0/i);
  });
});

test("an index of some ages counts only those", () => {
  const changes = {
    "indices.spring.ages": [2, 3],
    "indices.spring.time": 0,
    "selectivity.spring": { form: "age-specific", value: 1, estimate: false },
  };
  const { indices, stocks } = atStart("basic", changes);
  expectClose(
    indices.spring.predictedIndex,
    stocks.groundfish.numbersAtAge.groundfish.map((n) => 0.3 * (n[1] + n[2])),
  );
});

test("a closed fishery has no F and no parameter", () => {
  const open = (year) => year < 1990 || year > 1992;
  const ages = rowsOf("basic", "gillnet-ages.csv").map(([year, , ...amounts]) =>
    amounts.map((x) => (open(year) ? x : 0)),
  );
  const { result } = fitted("basic", {
    "fleets.gillnet.closed": [[1990, 1992]],
    "fleets.gillnet.catch": series("gillnet-catch.csv", open),
    "fleets.gillnet.ageComposition": { data: ages, sampleSize: 50 },
  });
  expect(result.converged).toBe(true);
  expect(result.fixedEffects).toBe(fitOf("basic").result.fixedEffects - 3);
  expect(result.fleets.gillnet.fishingMortality.value.slice(5, 8)).toEqual([0, 0, 0]);
});

test("a last year without a catch carries the F of the year before", () => {
  const { result } = fitted("basic", {
    "fleets.trawl.catch": series("trawl-catch.csv", (year) => year < 2024),
    "fleets.trawl.lastYearF": "carried",
  });
  const f = result.fleets.trawl.fishingMortality.value;
  expect(f[39]).toBe(f[38]);
  expect(result.fixedEffects).toBe(fitOf("basic").result.fixedEffects - 1);
});

test("a known catch multiplier is the same as multiplying the catch", () => {
  const reported = series("trawl-catch.csv", () => true);
  const halved = { ...reported, value: reported.value.map((x) => x / 2) };
  const { result } = fitted("basic", { "fleets.trawl.catch": halved, "fleets.trawl.catchMultiplier": 2 });
  expectClose(result.ssb.value, fitOf("basic").result.ssb.value, 1e-5);
});

test("steepness and unfished recruitment give the same fit as alpha and beta", () => {
  const { result } = fitOf("stock");
  const recruitment = {
    model: "beverton-holt",
    steepness: { value: 0.7 },
    unfishedRecruitment: { value: 2e4 },
    effects: [{ covariate: "temperature", lag: 1 }],
  };
  const other = fitted("stock", { [`${STOCK}.recruitment`]: recruitment }).result;
  const figures = ({
    nll,
    stocks: {
      groundfish: { stockRecruit },
    },
  }) => [nll, stockRecruit.steepness.value, stockRecruit.steepness.se, stockRecruit.parameters.alpha.logSe];
  expectClose(figures(other), figures(result), 1e-3, 0);
});

test("Student's t with 4 degrees of freedom has its closed form", () => {
  const deviations = { year: "iid", distribution: "student-t", degreesOfFreedom: 4 };
  const { likelihood } = atStart("basic", {
    [`${STOCK}.recruitment`]: { model: "mean", mean: Math.exp(9), deviations },
  });
  expectClose(likelihood[`${STOCK}.recruitment`], -39 * Math.log((3 / 8) * (1 + 1 / 4) ** -2.5));
});

test("a known covariate is used as it is given", () => {
  const { indices } = atStart("stock", {
    projections: undefined,
    "covariates.temperature": { data: "temperature.csv", process: "known" },
    "indices.spring.catchability": { value: 500, effects: [{ covariate: "temperature", value: 2 }] },
  });
  expectClose(
    indices.spring.catchability,
    rowsOf("stock", "temperature.csv")
      .slice(1)
      .map(([, x]) => 1000 / (1 + Math.exp(-2 * x))),
  );
});

describe("two stocks", () => {
  const apart = {
    "stocks.north.movement": undefined,
    "selectivity.fishery": [3, 1],
    "selectivity.survey": [2, 1],
    referencePoints: undefined,
    projections: undefined,
  };
  const alone = (name, other) => ({
    ...apart,
    regions: [name],
    [`stocks.${other}`]: undefined,
    [`fleets.${other}`]: undefined,
    [`indices.${other}`]: undefined,
  });

  test("that never meet fit as each does alone", () => {
    const [both, north, south] = [apart, alone("north", "south"), alone("south", "north")].map(
      (changes) => fitted("regions", changes).result,
    );
    expectClose(both.nll, north.nll + south.nll, 1e-9);
    expectClose(both.stocks.south.ssb.value, south.ssb.value, 1e-5);
    expectClose(both.stocks.north.ssb.logSe, north.ssb.logSe, 1e-3, 0);
  });

  test("move simultaneously with integrated deviations", () => {
    const moves = {
      southward: {
        from: "north",
        to: "south",
        seasons: [1],
        value: 1,
        prior: { sd: 0.5 },
        deviations: { year: "iid", sd: 0.2 },
      },
      homeward: { from: "south", to: "north", seasons: [3], value: 20, estimate: false },
    };
    const { result } = fitted("regions", {
      "stocks.north.movement": { timing: "simultaneous", moves },
      "stocks.north.presence": { south: [2, 3, 4, 5, 6] },
    });
    expect(result.converged).toBe(true);
    expect(result.randomEffects).toBe(fitOf("regions").result.randomEffects + 30);
  });
});
