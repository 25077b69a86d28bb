// The report and the tables of a model with two sexes, shared recruitment, discards and tags.
import { expect, test } from "vitest";
import { fitOf, total } from "../../assessment/tests/examples.js";
import { fitReport, summary, tables } from "../src/index.js";
import { record, titled } from "./records.js";

const assessment = fitOf("flounder/model.yaml").withAdvice({ catchOptions: { catch: [100], basis: "dead" } });
const fit = record(assessment);
const { model, result } = fit;
const report = fitReport(fit);
const rowsOf = (title) => titled(report, title).figure.rows;
const csv = (name) => {
  const [heading, ...lines] = tables(fit)[`${name}.csv`].trim().split("\n");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, k) => [heading.split(",")[k], cell])));
};
const [stock] = Object.values(result.stocks);

test("landings are never called the catch, and stand beside the discards and the dead catch", () => {
  const { columns, rows } = titled(report, "Catch options");
  expect(columns.slice(1, 4).map((heading) => heading.replace(/ \d+| \(.*/g, ""))).toEqual([
    "Landings",
    "Discards",
    "Dead catch",
  ]);
  expect([rows[0][0], rows[0][3]]).toEqual(["dead catch = 100", "100"]);
  expect(summary(fit)).toMatch(/Female SSB.*Landings.*Discards.*Dead catch.*dead catch = 100/s);
  expect(titled(report, "Under the prevailing conditions").columns.join()).toMatch(/Landings.*Discards.*Dead catch/);
  const fleets = Object.values(result.fleets);
  const [, discards, , , dead] = titled(report, "Discards by year").rows[3];
  expect(discards).toBeCloseTo(total(fleets.map(({ predictedDiscards }) => predictedDiscards?.[3] ?? 0)), 6);
  expect(dead).toBeCloseTo(total(fleets.map((fleet) => (fleet.deadCatch ?? fleet.catch.value)[3])), 6);
});

test("every part of a catch and every sex has its own panel, and its own line in the chart of the data", () => {
  const sources = (title) => [...new Set(rowsOf(title).map((row) => row.source ?? row.data))];
  expect(sources("Catches and indices on a log scale")).toEqual(
    expect.arrayContaining(["inshore landings", "inshore discards"]),
  );
  expect(sources("Fit to the mean age").join(";")).toMatch(/inshore landings.*inshore discards.*, females.*, males/);
  expect(sources("Data by year").join(";")).toMatch(
    /inshore discards;.*inshore discards: ages.*by sex.*survey releases;survey recaptures/,
  );
  const retention = rowsOf("Retention at age").filter(({ source }) => source === "inshore catch, males");
  expect(retention.map((row) => row.retention)).toEqual(
    result.fleets.inshore.sexes.male.retention[0].map((x) => expect.closeTo(x, 10)),
  );
  expect(retention[1].lower).toBeLessThan(retention[1].retention);
});

test("the tables have a row for each sex, and the sexes add up to the stock", () => {
  const [region] = model.regions;
  const cells = csv("numbers-at-age").filter(
    (row) => row.region === region && Number(row.year) === model.years[1] && row.age === "3",
  );
  expect(cells.map(({ sex }) => sex)).toEqual(["female", "male"]);
  expect(total(cells.map(({ value }) => Number(value)))).toBeCloseTo(
    stock.numbersAtAge[region].at(-1)[3 - model.ages[0]],
    6,
  );
  expect(Number(csv("natural-mortality").find(({ sex }) => sex === "male").value)).toBe(
    stock.sexes.male.naturalMortality[region][0][0],
  );
  expect([...new Set(csv("series").map(({ quantity }) => quantity))]).toEqual(
    expect.arrayContaining(["discards", "deadCatch", "recruitmentShare", "matureMales"]),
  );
});

test("recaptures.csv has every fitted cell, and each figure of recaptures adds up to the same", () => {
  const cells = csv("recaptures");
  const releases = Object.values(result.tags.survey.releases);
  expect(cells.map(({ residual }) => Number(residual))).toEqual(result.tags.survey.residuals);
  for (const key of ["observed", "predicted"])
    for (const rows of [cells, ...["year", "time at liberty", "release"].map((by) => rowsOf(`Recaptures by ${by}`))])
      expect(total(rows.map((row) => Number(row[key])))).toBeCloseTo(total(releases.map((each) => each[key])), 6);
});

test("one-step residuals of discards and of each sex reach the tables", () => {
  const table = [[0.5, null]];
  const own = {
    discards: { data: [1], sexes: { male: { ageComposition: table } } },
    unsorted: { ageComposition: table },
  };
  const found = tables({ ...fit, result: { ...result, residuals: { fleets: { inshore: own }, indices: {} } } });
  expect(found["residual-statistics.csv"]).toMatch(
    /\nfleets.inshore.discards,.*\nfleets.inshore.discards.ageComposition,.*male.*\nfleets.inshore.unsorted.ageComposition,/,
  );
});
