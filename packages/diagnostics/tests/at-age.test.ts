import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fitModel } from "@wham-ts/assessment";
import { peeled, resolveModel } from "@wham-ts/model";
import { shared } from "@wham-ts/tooling/command";
import { testWithSharedData } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { range, rowsOf, total } from "../../assessment/tests/examples.js";
import { whiting, whitingFit, wholeWhiting } from "../../assessment/tests/whiting.js";
import {
  comparableGroups,
  hindcast,
  plainResiduals,
  processResiduals,
  residuals,
  retrospective,
} from "../src/index.js";

const mean = (x) => total(x) / x.length;

test("one-step residuals of simulated numbers at age are standard normal, even where the errors are correlated", () => {
  const { fleets, indices } = residuals(fitModel(wholeWhiting()));
  // The first year's predictions rest on the wide density alone.
  const tables = [fleets.trawl, indices.spring, indices.autumn].map(({ numbersAtAge }) => numbersAtAge.slice(1));
  const all = tables.flat(2).filter((x) => x !== null);
  expect(all).toHaveLength(34 * 12 + 27 * 4);
  expect(Math.abs(mean(all))).toBeLessThan(0.1);
  expect(Math.abs(mean(all.map((x) => x * x)) - 1)).toBeLessThan(0.12);
  expect(Math.abs(mean(tables[1].flatMap((row) => range(0, 3).map((a) => row[a] * row[a + 1]))))).toBeLessThan(0.17);
});

test("plain residuals have each cell with its own sd, and process residuals leave out the first states", () => {
  const { result } = whitingFit();
  const cell = plainResiduals(whitingFit()).find(
    ({ term, year, age }) => term === "fleets.trawl.numbersAtAge" && year === 2010 && age === 2,
  );
  expect(cell.sd).toBe(result.parameters["fleets.trawl.numbersAtAge.sd"].value[1]);
  expect(cell.standardized).toBeCloseTo(
    Math.log(cell.observed / result.fleets.trawl.predictedNumbersAtAge[3][1]) / cell.sd,
    12,
  );
  const { processes } = processResiduals(whitingFit());
  expect(processes["fleets.trawl.fishingMortality"]).toHaveLength(17 * 6);
  expect(processes["stocks.whiting.initialNumbers"]).toBeUndefined();
});

describe("peels", () => {
  const rows = (years, width) =>
    Object.fromEntries(years.map((year) => [year, range(1, width).map((age) => year + age)]));
  const changes = {
    "fleets.trawl.numbersAtAge.data": rows(range(2007, 2023), 7),
    "indices.autumn.numbersAtAge": {
      data: { ...rows(range(2007, 2012), 4), 2013: [null, null, null, null] },
      variance: {},
    },
    "indices.eggs.data": { year: [2015, 2016], value: [5e4, 6e4], sd: 1 },
    scannedTags: {
      steel: {
        data: [
          [2010, 2, 1000, 2023, 50, 1],
          [2011, 2, 1000, 2012, 50, 1],
          [2012, 2, 1000, 2013, 50, 1],
        ],
      },
    },
  };
  const lastOf = ({ numbersAtAge }) => numbersAtAge.observations.at(-1).year;
  const releases = ({ scannedTags }) => scannedTags[0].observations.map(({ year }) => year);

  test("by source count back from each one's last row, observed or not", () => {
    const peel = peeled(whiting(changes), 2);
    expect([peel.years[1], ...[...peel.fleets, ...peel.indices].map(lastOf)]).toEqual([2022, 2021, 2022, 2011]);
    expect(peel.indices[1].numbersAtAge.variance.gaps).toEqual([]);
    expect(releases(peel)).toEqual([2010]);
  });

  test("by year drop the model's last years, and the tags that were found in them", () => {
    const peel = peeled(whiting({ ...changes, peels: undefined }), 2);
    expect([...peel.fleets, ...peel.indices.slice(0, 2)].map(lastOf)).toEqual([2022, 2022, 2012]);
    expect(peel.indices).toHaveLength(3);
    expect(releases(peel)).toEqual([2011, 2012]);
  });

  test("are fits of the shorter model, and forecast with the catches at age that were taken", async () => {
    const [peel] = (await retrospective(whitingFit(), { peels: 1 })).peels;
    expect(peel.lastYear).toBe(2023);
    expect(peel.forecast.fbar[0]).not.toBeCloseTo(peel.fbar.at(-1), 3);
    const [byYear] = (await retrospective(fitModel(whiting({ peels: undefined })), { peels: 1 })).peels;
    expect(byYear.nll).toBeCloseTo(fitModel(whiting({ years: [2007, 2023] })).fit.nll, 6);
  });
});

test("AIC does not compare diffuse first states with fixed ones", () => {
  const variants = [
    {},
    { "fleets.trawl.fishingMortality.deviations": {} },
    { "stocks.whiting.initialNumbers": undefined },
  ];
  const groups = comparableGroups(variants.map((changes, k) => ({ name: `m${k}`, model: whiting(changes) })));
  expect(groups.map(({ members }) => members)).toEqual([[0, 1], [2]]);
  expect(groups[1].reason).toMatch(/initialNumbers has first states with no density/);
});

test("a hindcast forecasts each age of an index, without having seen any", async () => {
  const doubled = Object.fromEntries(
    rowsOf("whiting/model.yaml", "spring.csv").map(([year, ...row]) => [
      year,
      row.map((x) => (year === 2024 ? 2 * x : x)),
    ]),
  );
  const fits = [whitingFit(), fitModel(whiting({ "indices.spring.numbersAtAge.data": doubled }))];
  const [one, two] = await Promise.all(
    fits.map(async (fit) => (await hindcast(fit, { peels: 1 })).origins[0].forecasts),
  );
  expect(one.map(({ index, age }) => `${index} ${age}`)).toEqual([
    ...range(1, 5).map((age) => `spring ${age}`),
    ...range(1, 4).map((age) => `autumn ${age}`),
    "eggs undefined",
  ]);
  for (const [k, { predicted }] of one.entries()) expect(two[k].predicted / predicted).toBeCloseTo(1, 4);
  expect(two[2].error - one[2].error).toBeCloseTo(Math.log(2), 4);
  const third = range(2007, 2023).map((year) => Math.log(doubled[year][2]));
  expect(one[2].scale).toBeCloseTo(mean(third.slice(1).map((x, y) => Math.abs(x - third[y]))), 12);
});

test("a hindcast withholds the tags that were found after its origin, however early their release", async () => {
  const forecastWith = async (found) => {
    const steel = {
      data: [
        [2022, 2, 5000, 2023, 200, 6],
        [2022, 2, 5000, 2024, 200, found],
      ],
      survival: 0.5,
      dispersion: 0.1,
    };
    return (await hindcast(fitModel(whiting({ scannedTags: { steel } })), { peels: 1 })).origins[0].forecasts[3]
      .predicted;
  };
  expect((await forecastWith(40)) / (await forecastWith(5))).toBeCloseTo(1, 4);
});

const CASES = join(shared, "cases-sam");

// Cod begins with twenty years of catches alone. Haddock has gaps that are random effects.
for (const name of ["north-sea-cod", "arctic-haddock"])
  testWithSharedData(`every catch at age of ${name} has a residual, from the first year on`, () => {
    const files = (path) => ({ name: path, content: readFileSync(join(CASES, `sam-${name}`, path)) });
    const fit = fitModel(resolveModel(files("model.yaml"), { files }));
    const found = residuals(fit)
      .fleets.catch.numbersAtAge.flat()
      .filter((x) => x !== null);
    expect(found).toHaveLength(fit.model.fleets[0].numbersAtAge.observations.length);
    expect(Math.max(...found.map(Math.abs))).toBeLessThan(5);
  });
