import { fitModel } from "@wham-ts/assessment";
import { expect, test } from "vitest";
import { whiting } from "../../assessment/tests/whiting.js";
import { fitReport, tables } from "../src/index.js";
import { sprLevels } from "../src/sections/spr-levels.js";

const { model, result } = fitModel(
  whiting({
    "stocks.whiting.spawningTime": undefined,
    "stocks.whiting.beforeSpawning": { fishing: 0.7, naturalMortality: 0.1 },
    "indices.autumn": {
      ages: [3, 4],
      catchability: { value: 0.01, estimate: [3, 4] },
      numbersAtAge: { data: { 2010: [300, 100], 2012: [400, null] }, sd: 0.3 },
    },
    scannedTags: { steel: { data: [[2010, 3, 1000, 2012, 200, 2]], survival: 0.5, dispersion: 1 } },
    referencePoints: {},
  }),
);
const items = fitReport({ model, result }).sections.flatMap((section) => section.items);
const rowsOf = (title) => items.find((item) => item.title === title).figure.rows;

test("the report has F at age, the fits at each source's own ages, and the estimated correlations", () => {
  expect(rowsOf("F at age by year")[8]).toEqual({
    fleet: "trawl",
    year: 2008,
    age: 2,
    F: result.fleets.trawl.fishingMortalityAtAge[1][1],
  });
  expect(rowsOf("Fit to the numbers at age of the autumn index")[1]).toMatchObject({
    age: "age 4",
    year: 2010,
    observed: 100,
    predicted: result.indices.autumn.predictedNumbersAtAge[3][1],
  });
  const between = (of) =>
    rowsOf("Estimated correlations between ages").find((row) => row.of === of && row.age === 1 && row.otherAge === 3)
      .correlation;
  expect(between("trawl, steps of F")).toBeCloseTo(
    result.parameters["fleets.trawl.fishingMortality.deviations.rho.age"].value ** 2,
    12,
  );
  expect(between("spring index, errors")).toBeCloseTo(
    result.parameters["indices.spring.numbersAtAge.rho"].value ** 2,
    12,
  );
});

test("its own levels of SPR take the mortality before spawning, as the result's do", () => {
  const level = sprLevels({ model, result }).prevailing.find(({ percent }) => percent === 40);
  expect(level.f).toBeCloseTo(result.referencePoints.spr.static.f.value, 8);
});

test("the tables have catchability at age, landings and recaptures", () => {
  const files = tables({ model, result });
  expect(files["catchability-at-age.csv"]).toContain(`autumn,2007,3,${result.indices.autumn.catchabilityAtAge[0][0]}`);
  expect(files["series.csv"]).toContain(`landings,fleet,trawl,2007,${result.fleets.trawl.landings.value[0]}`);
  expect(files["recaptures.csv"]).toContain(
    `steel,2010,3,1000,2012,200,2,${result.scannedTags.steel.predictedRecaptures[0]}`,
  );
});
