import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { agesIn, simulated, unfitted, YEARS } from "../small-stock.js";

const open = YEARS.filter((year) => year < 2010 || year > 2012);
const fleet = (selectivity, value) => ({
  closed: [[2010, 2012]],
  catch: { year: open, value: 1, cv: 0.05 },
  selectivity,
  ageComposition: agesIn(open),
  fishingMortality: { value: YEARS.map((_, y) => value * (1 + y / 29)) },
});
// One fleet takes just the young, and the other just the old.
const ages = (...value) => ({ form: "age-specific", value, estimate: false });
const file = simulated({
  fbarAges: [5, 6],
  selectivity: { f: ages(0, 0.5, 0.8, 1, 1, 1), g: ages(1, 1, 0.5, 0.5, 0.25, 0.25) },
  fleets: { f: fleet("f", 0.2), g: fleet("g", 0.05) },
  referencePoints: {},
});
const assessment = unfitted(file);
const project = (fishing, more, own = assessment) =>
  own.advise({ projections: { p: { years: [fishing].flat().length, fishing, ...more } } }).projections.p;
/** By year, each fleet's F at age 4, where the total is greatest. */
const atPeak = ({ fleets }) =>
  fleets.f.fishingMortalityAtAge.map((row, y) => [row[3], fleets.g.fishingMortalityAtAge[y][3]]);

test("each rule sets the F that it names, and the fleets keep their shares unless they are given their own", () => {
  const { f } = assessment.result.referencePoints.spr.static;
  const shared = (full) => [(8 * full) / 9, full / 9];
  const rules = [
    "last",
    { f: 0.9 },
    "average",
    { f: { f: 0.1, g: 0.3 } },
    { f: { f: 0, g: 0.2 } },
    { fbar: 0.17 },
    { spr: 0.5 },
    { f: 0 },
    "last",
  ];
  expectClose(atPeak(project(rules, { averageYears: [1995, 1995] })), [
    [0.4, 0.05],
    shared(0.9),
    [0.2, 0.025],
    [0.1, 0.3],
    [0, 0.2],
    [0.16, 0.02],
    shared(f.value / 2),
    [0, 0],
    [0.4, 0.05],
  ]);
});

test("with no fishing in the averaging years, only an F of 0 has an answer", () => {
  const closed = { averageYears: [2010, 2012] };
  for (const rule of [{ f: 0.2 }, { fbar: 0.2 }, { f: { f: 0, g: 0.1 } }])
    expect(project(rule, closed).reason).toMatch(/^In 2025, there was no fishing in the averaging years/);
  for (const rule of [{ f: 0 }, { fbar: 0 }]) expect(project(rule, closed).catch.value).toEqual([0]);
});

test("an Fbar of ages that nothing catches has no answer", () => {
  const unfished = unfitted(file, { fbarAges: [1], selectivity: { g: ages(0, 1, 1, 1, 1, 1) } });
  expect(project({ fbar: 0.2 }, {}, unfished).reason).toMatch(/no age of Fbar is fished/);
});
