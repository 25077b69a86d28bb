import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { fitModel } from "../../assessment/src/index.js";
import { range, total } from "../../assessment/tests/examples.js";
import { entryOf, expectBalanced, filesUnder, imported, lost, lowestoft, opened } from "./importing.js";
import { LOWESTOFT } from "./other-programs.js";

const WEIGHTS = [0.1, 0.3, 0.6, 0.9, 1.3, 1.7, 2.1, 2.6];
const modelOf = (files, options) => opened(imported(files, options).folder);
const table = (years, ages, layout, body) => `Title\n1 1\n${years}\n${ages}\n${layout}\n${body}\n`;
const survey = (years, ages, rows, name = "Spring") =>
  `Title\n101\n${name}\n${years}\n1 1 0.2 0.4\n${ages}\n${rows.join("\n")}\n`;

function fitOf(variant, options) {
  const { result } = fitModel(modelOf(lowestoft(variant), options));
  expect([result.converged, result.explanations]).toEqual([true, undefined]);
  return result;
}

test("a Lowestoft folder gives catches in weight, and a survey per unit of effort over its own ages", () => {
  const { fleets, indices } = modelOf(LOWESTOFT);
  expectClose(fleets[0].totals[0].value, 200 * 0.2 + 400 * 0.6 + 150 * 1.1);
  expect(indices[0].totals[0]).toMatchObject({ year: 2002, value: 80 });
});

describe("the invented stock", () => {
  test("keeps a survey without ages as an index of biomass, and names the guess", () => {
    const { folder, notes } = imported(lowestoft("biomass-index-dropped"));
    expect(opened(folder).indices[1]).toMatchObject({ name: "eggs", measures: "ssb", totals: { length: 30 } });
    expect(notes).toContainEqual({ key: "indices.eggs.measures", message: expect.stringMatching(/guess is the SSB/) });
    fitOf("biomass-index-dropped");
  });

  test("keeps the catch and the ages of years with a gap at one age", () => {
    const [{ totals, ageComposition }] = modelOf(lowestoft("one-gap-drops-year")).fleets;
    expect(total(totals.slice(0, 10).map(({ value }) => value))).toBeCloseTo(39173.7, 1);
    expect(ageComposition.observations).toHaveLength(30);
    expect(Math.min(...fitOf("one-gap-drops-year").fbar.value)).toBeGreaterThan(0.1);
  });

  test("keeps the shares of F and M before spawning apart", () => {
    const { ssb, stocks } = fitOf("pf-pm");
    const mature = [0, 0.2, 0.7, 1, 1, 1, 1, 1];
    const spawners = stocks.stock.numbersAtAge.stock.at(-1).map((n, a) => n * WEIGHTS[a] * mature[a] * Math.exp(-0.1));
    expectClose(ssb.value.at(-1), total(spawners), 1e-7);
    expectClose(ssb.value.at(-1), 9828, 0.01);
  });

  test("lets a survey's selectivity rise beyond its third age", () => {
    const { ssb, indices } = fitOf("selectivity-anchor");
    const [selectivity] = indices.trawl.selectivity;
    const plateau = total(selectivity.slice(5)) / 3;
    expectClose(
      selectivity.map((x) => x / plateau),
      [0.05, 0.1, 0.2, 0.4, 0.7, 1, 1, 1],
      0.15,
      0,
    );
    expectClose(ssb.value.at(-1), 11700, 0.01);
  });

  test("passes over a note after the last row, and says so", () => {
    const { folder, notes } = imported(lowestoft("trailing-note"));
    expect(folder["catch-catch.csv"]).toBe(imported(lowestoft()).folder["catch-catch.csv"]);
    expect(notes[0].message).toMatch(/cn.dat ends with the text "last two years are provisional" on line 37/);
  });

  test("keeps F near its neighbours' in years of unknown catch", () => {
    const { value } = fitOf("unknown-catch-year-f").fleets.catch.fishingMortality;
    for (const y of [14, 17]) expectClose(value[y], Math.sqrt(value[y - 1] * value[y + 1]), 0.15, 0);
  });

  test("converges where a survey's totals have no noise", () => {
    expect(fitOf("sdscale-collapse-unexplained").indices.spring.sdScale).toBeGreaterThan(0.01);
  });

  test("as SAM has SAM's default configuration", () => {
    const files = lowestoft("biomass-index-dropped");
    const [plain, configured] = [modelOf(files, { as: "sam" }), modelOf({ ...files, "model.cfg": "$minAge\n1\n" })];
    expect(plain.origin.settings).toEqual(configured.origin.settings);
    expect(plain.origin.settings.fleets.catch.fishingMortality).toMatchObject({
      ages: [1, 2, 3, 4, 5, 6, [7, 8]],
      deviations: { age: "ar1" },
    });
    fitOf("biomass-index-dropped", { as: "sam" });
  });
});

describe("a survey", () => {
  const rows = (...values) => range(0, 3).map((y) => [2, ...values.map((x) => x + 2 * y)].join(" "));
  const withSurvey = (text, more) => imported({ ...LOWESTOFT, "survey.dat": text, ...more });

  test("with a gap at some age is fitted age by age", () => {
    const result = withSurvey(survey("2002 2005", "1 3", rows(40, 20, 10).with(1, "2 44 NA 12")));
    const { observations } = opened(result.folder).indices[0].numbersAtAge;
    expect(observations.filter(({ year }) => year === 2003).map(({ value }) => value)).toEqual([22, 6]);
    expect([observations.length, entryOf(result, "Spring").inModel.records]).toEqual([11, 11]);
  });

  test("has its ages beyond the catch's added to the plus group", () => {
    const [{ totals, ageComposition }] = opened(
      withSurvey(survey("2002 2005", "2 5", rows(40, 20, 10, 10))).folder,
    ).indices;
    expect([totals[0].value, ageComposition.observations[0].amounts]).toEqual([40, [0, 0.5, 0.5]]);
  });

  test("brings in earlier years and younger ages that the biology covers, and is a loss where it does not", () => {
    const early = survey("1999 2002", "0 1", rows(40, 20));
    const biology = {
      "sw.dat": table("1999 2008", "0 3", 2, "0.05 0.2 0.6 1.1"),
      "mo.dat": table("1999 2008", "0 3", 2, "0 0 0.5 1"),
    };
    const whole = withSurvey(early, biology);
    expect([opened(whole.folder), lost(whole)]).toMatchObject([{ years: [1999, 2008], ages: [0, 3] }, []]);
    expect(lost(withSurvey(early))).toMatchObject([
      { records: 4, years: [1999, 2000] },
      { records: 2, reason: expect.stringMatching(/ages below 1/) },
    ]);
  });

  test.each([
    ["Trawler CPUE", { measures: "exploitable-biomass" }],
    ["Acoustic TSB", { measures: "stock", inBiomass: true }],
    ["4Q acoustic", { measures: "ssb" }],
  ])("without ages that is named %s measures %j", (name, expected) => {
    expect(opened(withSurvey(survey("2002 2005", "-1 -1", rows(40), name)).folder).indices[0]).toMatchObject(expected);
  });
});

test("a catch that lacks its main ages in a year is fitted age by age, not as a total that is too low", () => {
  const result = imported({ ...LOWESTOFT, "cn.dat": LOWESTOFT["cn.dat"].replace("200 400 150", "200 NA 150") });
  const [{ numbersAtAge }] = opened(result.folder).fleets;
  expect([numbersAtAge.observations.length, lost(result)]).toEqual([23, []]);
});

test("a weight of 0 for fish that were caught is taken from the nearest year", () => {
  const weights = table("2001 2008", "1 3", 1, ["0.2 0 1.1", ...new Array(7).fill("0.2 0.7 1.1")].join("\n"));
  expectClose(modelOf({ ...LOWESTOFT, "cw.dat": weights }).fleets[0].totals[0].value, 40 + 400 * 0.7 + 165);
});

test("biology that lacks an age takes the nearest, but younger fish are immature", () => {
  const files = {
    ...LOWESTOFT,
    "nm.dat": table("2001 2008", "1 2", 2, "0.5 0.3"),
    "mo.dat": table("2001 2008", "2 3", 2, "0.5 1"),
  };
  const { folder, notes } = imported(files);
  expect(opened(folder).origin.settings.stocks.stock).toMatchObject({
    naturalMortality: [0.5, 0.3, 0.3],
    maturity: [0, 0.5, 1],
  });
  expect(notes.filter(({ message }) => /has no values for age/.test(message))).toHaveLength(2);
});

test.each(["wham", "sam"])("as %s, one landed share serves every age, and gaps in the landings are named", (as) => {
  const withShares = (text) => imported({ ...LOWESTOFT, "lf.dat": text }, { as });
  const noteOf = ({ notes }) => notes.find(({ key }) => key === "fleets.catch.landings")?.message;
  const one = withShares(table("2001 2008", "1 1", 3, "0.8"));
  expect([opened(one.folder).fleets[0].landings.share[7], noteOf(one)]).toEqual([[0.8, 0.8, 0.8], undefined]);
  const gapped = withShares(table("2001 2008", "1 3", 1, [...new Array(7).fill("0.5 0.9 1"), "0.5 NA 1"].join("\n")));
  expect(opened(gapped.folder).fleets[0].landings.share[7]).toEqual([0.5, 0, 1]);
  expect(noteOf(gapped)).toMatch(/lf.dat lacks values in 2008, at age 2\. They are taken as 0/);
});

test("a faulty table of landings, or a survey without its time, stops no import", () => {
  const result = imported({
    ...LOWESTOFT,
    "lf.dat": table("2001 2008", "1 3", 1, "1 1 1"),
    "survey.dat": LOWESTOFT["survey.dat"].replace("0.2 0.4", "NA NA"),
  });
  expect(entryOf(result, "lf.dat").leftOut).toMatchObject([{ reason: expect.stringMatching(/cannot be read/) }]);
  expect([
    opened(result.folder).indices[0].time[0],
    result.notes.some(({ message }) => /mid-year/.test(message)),
  ]).toEqual([0.5, true]);
});

testWithSharedData("every real Lowestoft folder imports with nothing lost, and converges", () => {
  const folders = readdirSync(join(shared, "data", "sam")).map((name) => join(shared, "data", "sam", name));
  expect(folders).toHaveLength(10);
  for (const folder of [...folders, join(shared, "data", "north-sea-cod")]) {
    const result = imported(filesUnder(folder), { as: "wham" });
    const model = opened(result.folder);
    expectBalanced(result);
    expect(lost(result), folder).toEqual([]);
    const { inFile } = entryOf(result, "cn.dat");
    if (!model.fleets[0].numbersAtAge)
      expectClose(total(model.fleets[0].totals.map(({ value }) => value)), inFile.amount);
    expect(fitModel(model).result.converged, folder).toBe(true);
  }
});
