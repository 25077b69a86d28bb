import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readYaml } from "@wham-ts/formats";
import { filesIn, observationsOf, resolveModel } from "@wham-ts/model";
import { examples } from "@wham-ts/tooling/command";
import { describe, expect, test } from "vitest";
import { importData } from "../src/index.js";

const FOLDER = join(examples, "whiting");
const ALL = Object.fromEntries(readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]));
const NONE = "-1 -1 -1 -1 -1 -1 -1";
const matrix = (...rows) => [...rows, NONE, NONE, NONE, NONE].slice(0, 4).join("\n");
const weights = (years, ages, rows) => `Weights\n1 1\n${years}\n${ages}\n1\n${rows.join("\n")}\n`;

/** `keys` replace those of the example's configuration, and `null` removes one. */
function imported(keys = {}, files = {}, options = {}) {
  const kept = ALL["model.cfg"].split(/^(?=\$)/m).filter((entry) => !Object.hasOwn(keys, /^\$(\w+)/.exec(entry)?.[1]));
  const added = Object.entries(keys).flatMap(([key, value]) => (value === null ? [] : `$${key}\n${value}\n`));
  const contents = { ...ALL, "model.cfg": [...kept, ...added].join(""), ...files };
  const { folder, ...rest } = importData(filesIn(contents), Object.keys(contents), options);
  expect(rest.needs).toEqual([]);
  const model = resolveModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
  return { ...rest, folder, model, file: readYaml(folder["model.yaml"], "model.yaml").value };
}

test("the example's SAM files give the data of its model file, and say what they cannot hold", () => {
  const { format, model, notes } = imported();
  const own = resolveModel({ name: "model.yaml", content: ALL["model.yaml"] }, { files: filesIn(ALL) });
  expect([format, model.peels, model.warnings]).toEqual(["SAM", "by-source", []]);
  expect([...observationsOf(model).values()]).toEqual([...observationsOf(own).values()]);
  expect(notes[0].message).toMatch(/weights of observations, tags and fixed parameters/);
});

test("comments, CRLF, bare words, wrapped vectors, extra columns and dormant keys change nothing", () => {
  const text =
    `${ALL["model.cfg"]}$keyLogFmu\n-1 NA\n$seasonFirstYear\n-Inf\n$seasonTimes\n0 1\n$keyMatureMean\n0 1\n$hockeyStickCurve\n20\n`
      .replace("$corFlag", "$corFlag 0 # is ignored")
      .replace('"ID" "AR" "ID"', "ID # the catch\nAR\n\nID")
      .replace("4  5  5", "4  5  5  9")
      .replaceAll("\n", "\r\n");
  expect(imported({}, { "model.cfg": text }).folder).toEqual(imported().folder);
});

test("absent keys take SAM's defaults", () => {
  const { file, notes } = imported({}, { "model.cfg": "$minAge\n1\n" });
  expect(file.fleets.catch.fishingMortality).toMatchObject({
    ages: [1, 2, 3, 4, 5, [6, 7]],
    deviations: { age: "ar1" },
  });
  expect(file.indices.autumn.catchability.estimate).toEqual([1, 2, [3, 4]]);
  expect([file.stocks.stock.recruitment.model, file.indices.eggs.measures, file.fbarAges]).toEqual([
    "random-walk",
    "ssb",
    undefined,
  ]);
  expect(notes.at(-1).message).toMatch(/SAM would choose its own/);
});

test("the data may be in data/ and the configuration in conf/, and as: wham passes over it", () => {
  const moved = Object.fromEntries(
    Object.entries(ALL).map(([name, text]) => [`${name.endsWith(".cfg") ? "conf" : "data"}/${name}`, text]),
  );
  const from = (options) => importData(filesIn(moved), Object.keys(moved), options);
  expect(from({}).folder).toEqual(imported().folder);
  const { "model.cfg": _, ...plain } = ALL;
  expect(from({ as: "wham" }).folder).toEqual(importData(filesIn(plain), Object.keys(plain)).folder);
});

describe("couplings", () => {
  const variables = ({ elements }) => elements.map(({ variable }) => variable && JSON.stringify(variable));

  test("join cells across sources, and across an sd, a dispersion and an sdScale", () => {
    const { model } = imported({
      keyVarObs: matrix("0 1 1 1 1 1 1", "1 1 2 2 2 -1 -1", "2 2 2 2 -1 -1 -1", "0 -1 -1 -1 -1 -1 -1"),
      predVarObsLink: matrix(NONE, NONE, "0 0 0 0 NA NA NA"),
      keyLogFpar: matrix(NONE, "-1 1 2 3 3 -1 -1", "4 5 3 3 -1 -1 -1"),
      keyVarLogN: "0 0 1 1 1 1 1",
    });
    const [spring, autumn, eggs] = model.indices;
    const [caught, surveyed] = [model.fleets[0], spring].map(({ numbersAtAge }) => variables(numbersAtAge.sd));
    expect([surveyed[0], variables(eggs.sdScale)[0], variables(autumn.numbersAtAge.variance.dispersion)[0]]).toEqual([
      caught[6],
      caught[0],
      surveyed[4],
    ]);
    expect(new Set([...caught, ...surveyed]).size).toBe(3);
    expect(variables(autumn.catchability.parameter)[2]).toBe(variables(spring.catchability.parameter)[4]);
    for (const { catchability } of [spring, eggs])
      expect(catchability.parameter.elements[0]).toEqual({ value: 1, link: expect.anything() });
    const [{ recruitment, survival }] = model.stocks;
    expect(variables(survival[0].deviations.sd)[0]).toBe(variables(recruitment.deviations.sd)[0]);
  });

  test("put the states in the order of their numbers, and drop the catches of an unfished age", () => {
    const { file, model } = imported({ keyLogFsta: matrix("-1 1 0 2 2 3 3"), keyVarF: matrix("-1 0 1 1 0 1 1") });
    expect(file.fleets.catch.fishingMortality).toMatchObject({
      ages: [3, 2, [4, 5], [6, 7]],
      deviations: { sd: { estimate: [[3, 4, 6], 2] } },
    });
    expect(model.fleets[0].numbersAtAge.observations[0]).toMatchObject({ year: 1990, age: 2 });
  });

  test("of extra sds become rectangles with one tag, and those of catch scaling blocks", () => {
    const { file } = imported({
      keyXtraSd: "1 2000 1 0\n1 2001 1 0\n1 2002 1 0\n1 2002 2 0\n2 2010 3 1",
      noScaledYears: 4,
      keyScaledYears: "1995 1996 1997 1998",
      keyParScaledYA: [0, 0, 1, 2].map((coupling) => `${coupling} `.repeat(7)).join("\n"),
    });
    expect(file.fleets.catch.numbersAtAge.extraSd).toEqual({
      "extra-1": { value: 1, years: [2000, 2001], ages: [1], shared: "extra-1" },
      "extra-1-2": { value: 1, years: [2002, 2002], ages: [1, 2], shared: "extra-1" },
    });
    expect(file.indices.spring.numbersAtAge.extraSd).toEqual({
      "extra-2": { value: 1, years: [2010, 2010], ages: [3] },
    });
    expect(file.fleets.catch.catchMultiplier.deviations.blocks).toEqual([
      { years: [1995, 1996] },
      { years: [1997, 1998], each: true },
    ]);
  });
});

test("weights are factors of the sd, or variances", () => {
  const files = {
    "weight_2.dat": weights("1990 1990", "1 2", ["4 NA"]),
    "weight_4.dat": weights("1990 2024", "-1 -1", new Array(35).fill(0.25)),
  };
  const [relative, known] = [0, 1].map((fixVarToWeight) => imported({ fixVarToWeight }, files).model.indices);
  expect(relative[0].numbersAtAge.observations.slice(0, 2).map(({ factor }) => factor)).toEqual([0.5, undefined]);
  expect(known[0].numbersAtAge.observations.slice(0, 2).map(({ sd }) => sd)).toEqual([2, null]);
  expect(
    [relative, known].map(([, , { totals, sdScale }]) => [totals[0].sd, Boolean(sdScale.elements[0].variable)]),
  ).toEqual([
    [2, true],
    [0.5, false],
  ]);
});

test("tags go by type, with their counts cut to whole numbers and the scanned fish in thousands", () => {
  const text =
    "ReleaseY RecaptureY Yearclass Nscan R r Type\n2000 2002 1997 12345.6 99.9 1 2\n2001 2002 1990 500 10 0 1\n";
  expect(
    imported({}, { "tag.dat": text }).model.scannedTags.map(({ name, observations }) => [name, ...observations]),
  ).toMatchObject([
    ["type-1", { year: 2001, age: 11, value: 0 }],
    ["type-2", { year: 2000, age: 3, released: 99, recaptureYear: 2002, scanned: 12.345, value: 1 }],
  ]);
});

describe("what is not covered is refused by name, with the other way to import", () => {
  const scaled = (years, ...rows) => ({
    noScaledYears: rows.length,
    keyScaledYears: years,
    keyParScaledYA: rows.join("\n"),
  });
  test.each([
    ...["stockWeightModel", "catchWeightModel", "matureModel", "mortalityModel"].map((key) => [
      { [key]: 1 },
      `${key}: is 1, .* With 0`,
    ]),
    [{ corFlag: 3 }, "corFlag: is 3"],
    [{ fracMixObs: "0 0.1 0 0" }, "fracMixObs: is 0 0.1 0 0"],
    [{ obsLikelihoodFlag: '"LN" "ALN" "LN" "LN"' }, "obsLikelihoodFlag: is LN ALN"],
    [{ keyVarLogP: "0 1" }, "keyVarLogP: is 0 1"],
    [{ keyBiomassTreat: "-1 -1 -1 3" }, "keyBiomassTreat: is 3 for eggs"],
    [{ stockRecruitmentModelCode: 50 }, "stockRecruitmentModelCode: is 50"],
    [{ maxAgePlusGroup: 0 }, "maxAgePlusGroup: is 0 for catch"],
    [{ logNMeanAssumption: "1 0" }, "logNMeanAssumption: is 1 0"],
    [{ initState: 1 }, "initState: is 1"],
    [scaled("2000", "0 0 0 1 1 1 1"), "keyParScaledYA: is 0 0 0 1"],
    [scaled("2000 2002", "0 0 0 0 0 0 0", "0 0 0 0 0 0 0"), "keyParScaledYA: has the coupling 0 in 2000, 2002"],
    [{ keyVarF: matrix("0 -1 0 0 0 0 0") }, "keyVarF: has no coupling for age 2"],
    [{ keyVarLogN: "0 1 1 1 1 1" }, "keyVarLogN: .* no coupling for age 7"],
    [{ keyVarObs: matrix("0 0 0 0 0 0 0") }, "keyVarObs: has no coupling for age 1–5 of spring"],
    [{ keyCorObs: matrix(NONE, "0 0 NA 0 -1 -1") }, "keyCorObs: has no coupling for age 3"],
    [{ keyLogFsta: matrix("0 1 2 3 4 5 5", "6 6 6 6 6 6 6") }, "keyLogFsta: has states in a second row"],
    [{ keyLogFsta: matrix("0 1 -1 2 3 4 4") }, "keyLogFsta: has no state for age 3"],
    [{ predVarObsLink: matrix("0 0 0 0 0 0 0"), keyXtraSd: "1 2000 1 0" }, "predVarObsLink: .* keyXtraSd"],
    [{ maxAge: 6 }, "maxAge: is 6"],
    [{ keyLogFpar: `${NONE}\n${NONE}` }, "keyLogFpar: has 2 rows"],
    [{ recruitmentAutocorrelation: 1 }, "recruitmentAutocorrelation: is 1"],
    [{ keyLogFmu: "0 1" }, "keyLogFmu: is 0 1"],
    [{ constRecBreaks: 1980 }, "constRecBreaks: is 1980"],
  ])("%j", (keys, message) => {
    expect(() => imported(keys)).toThrow(new RegExp(`model.cfg:\\d+: ${message}.*--as wham`));
  });

  test.each([
    [{ "model.cfg": `${ALL["model.cfg"]}$corFlag\n0\n` }, /corFlag: is given twice/],
    [{ "cn_00001.dat": ALL["cn.dat"] }, /cn_00001.dat: is the catch of one of several fleets/],
    [{ "survey.dat": `${ALL["survey.dat"]}#' attr(x, "weight") <- w\n` }, /survey.dat:\d+: has a line of R code/],
    [{ "nm.dat": ALL["nm.dat"].replace("2024", "2023") }, /nm.dat: lacks values for 2024/],
    [{ "weight_5.dat": "" }, /weight_5.dat: has a number that belongs to neither/],
    [{ "weight_3.dat": weights("1990 1990", "1 2", ["4 4"]) }, /weight_3.dat:3: has years or ages that "autumn" lacks/],
  ])("files, case %#", (files, message) => {
    expect(() => imported({}, files)).toThrow(message);
    expect(imported({}, files, { as: "wham" }).format).toBe("Lowestoft");
  });
});
