import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readStockSynthesis } from "@wham-ts/formats";
import { expectClose, testWithSharedData } from "@wham-ts/tooling/testing";
import { describe, expect, test } from "vitest";
import { fitModel } from "../../assessment/src/index.js";
import { range } from "../../assessment/tests/examples.js";
import { completed, data, entryOf, FIXTURES, imported, lost, opened, startOf } from "./importing.js";
import { SYNTHESIS } from "./other-programs.js";
import { synthesisText } from "./synthesis-files.js";
import { biologyOf, simulatedStock } from "./synthesis-stock.js";

const fixture = (name) => imported({ "data.ss": readFileSync(join(FIXTURES, "stock-synthesis", `${name}.ss`)) });
const yearly = (row) => range(2001, 2006).map((year) => [year, ...row]);
const [BOATS, CRUISE] = [
  { type: 1, name: "Boats" },
  { type: 3, name: "Cruise" },
];
const written = (parts) =>
  imported({
    "data.ss": synthesisText({
      fleets: [BOATS, CRUISE],
      catches: yearly([1, 1, 100, 0.05]),
      indices: yearly([7, 2, 900, 0.2]),
      ...parts,
    }),
  });
const modelOf = (parts) => completed(written(parts));

test("a Stock Synthesis file says what it left out, and cannot be fitted until its biology is given", () => {
  const result = imported({ "data.ss": SYNTHESIS });
  expect(entryOf(result, "Survey", "index")).toMatchObject({
    inModel: { records: 7 },
    leftOut: [{ records: 1, isLoss: false, years: [2001], reason: expect.stringMatching(/switches them off/) }],
  });
  expect(result.needs.map(({ key }) => key)).toContain("stocks.stock.naturalMortality");
  expect(() => opened(result.folder)).toThrow(/naturalMortality: is still REQUIRED/);
});

test("a stock with two sexes, discards, a catch in numbers and coarse bins is recovered from its file", () => {
  const { text, ssb } = simulatedStock();
  const result = imported({ "data.ss": text });
  const fit = fitModel(completed(result, biologyOf(9))).result;
  expect([lost(result), fit.converged]).toEqual([[], true]);
  expectClose(fit.ssb.value, ssb, 0.05);
  expectClose(fit.indices.survey.catchability[0], 0.4, 0.05, 0);
});

describe("the invented file", () => {
  test("with bins of unequal width keeps them as they are, with its catch, index and ages", () => {
    const { lengths, fleets, indices } = completed(fixture("unequal-bins"));
    const { covered, observations } = fleets[0].lengthComposition;
    expect(covered.map((l) => lengths.edges?.[l] ?? lengths.from + l * lengths.by)).toEqual([10, 15, 20, 30, 40]);
    expect(covered.map((l) => 40 * observations[0].amounts[l])).toEqual([3, 9, 14, 9, 5]);
    expect(
      [fleets[0].totals, indices[0].totals, observations, fleets[0].ageComposition.observations].map(
        ({ length }) => length,
      ),
    ).toEqual([6, 6, 6, 6]);
  });

  test("with bins but no lengths gives a model by age", () => {
    const result = fixture("age-only-gets-growth");
    const { lengths, selectivity } = completed(result);
    expect([lengths, selectivity.map(({ form }) => form)]).toEqual([undefined, ["logistic"]]);
    expect(result.needs.map(({ key }) => key)).not.toContain("stocks.stock.growth");
  });

  test("without lengths keeps ages whose range of lengths is all of them", () => {
    expect(completed(fixture("ages-dropped-without-lengths")).fleets[0].ageComposition.observations).toHaveLength(6);
  });

  test("with a bycatch fleet takes its discards, and not its placeholders", () => {
    const model = completed(fixture("bycatch-placeholder"));
    expect(model.fleets[1]).toMatchObject({
      totals: [],
      discards: { totals: yearly([]).map(([year]) => ({ year, value: 80 })) },
    });
    expect(startOf(model).fleets.prawners.predictedCatch).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test("with a catch in numbers gives catch options in weight alone", () => {
    const { folder } = fixture("catch-units-mixed");
    const edited = (anglers) => ({
      ...folder,
      "model.yaml": `${folder["model.yaml"].replace(/catchUnits: numbers/, anglers)}catchOptions: { f: [0.2] }\n`,
    });
    const [counted, weighed] = ["catchUnits: numbers\n    weight: 2", "weight: 1"].map((each) =>
      completed({ folder: edited(each) }),
    );
    const [inWeight, mixed] = [counted, weighed].map(startOf);
    // The same fish are taken, so the options differ by the second kg of each that the anglers take.
    const [option, sum] = [inWeight, mixed].map(({ catchOptions }) => catchOptions[0].catch.value);
    expect(inWeight.start.jointNll).toBeCloseTo(mixed.start.jointNll, 8);
    expect(option).toBeGreaterThan(1.1 * sum);
    expectClose(
      inWeight.fleets.anglers.predictedCatch,
      inWeight.fleets.anglers.predictedCatchInNumbers.map((n) => 2 * n),
    );
    expect([counted, weighed].map(({ warnings }) => warnings.some(({ name }) => name === "mixed-units"))).toEqual([
      false,
      true,
    ]);
  });

  test("with an index in two months has one for each, with one catchability", () => {
    const model = completed(fixture("seasonal-index"));
    expect(model.indices.map(({ name, time, totals }) => [name, time[0], totals.length])).toEqual([
      ["cruise-season-1", 0.25, 6],
      ["cruise-season-2", 0.75, 6],
    ]);
    expect(
      new Set(model.indices.map(({ catchability }) => catchability.parameter.elements[0].variable.name)).size,
    ).toBe(1);
  });

  test("of version 3.24 is refused by that name, with or without its heading", () => {
    const text = readFileSync(join(FIXTURES, "stock-synthesis", "version-324.ss"), "utf8");
    for (const each of [text, text.replace("#V3.24", ""), text.replace("#V3.24", "").replace("2001\n2006", "1\n6")])
      expect(() => imported({ "data.ss": each })).toThrow(/version 3\.24.*Convert it to 3\.30/);
  });
});

test.each([
  ["a survey's month", { indices: yearly([4, 2, 9, 0.2]) }, 0.25],
  ["the middle of the year for a fishery", { indices: yearly([1, 1, 9, 0.2]) }, 0.5],
  ["the middle of its season", { months: [3, 9], indices: yearly([1, 1, 9, 0.2]) }, 0.125],
  ["a fishery's month if that is above 1000", { indices: yearly([1004, 1, 9, 0.2]) }, 0.25],
  ["the middle of a season that counts as a year", { months: [3], indices: yearly([1, 2, 9, 0.2]) }, 0.5],
])("an index is taken at %s", (_, parts, time) => {
  expect(modelOf(parts).indices[0].time).toEqual(new Array(6).fill(time));
});

test("an index with several values in a year is parted by month, and then by their order", () => {
  const indices = [4, 10, 10].flatMap((month) => yearly([month, 2, 9, 0.2]));
  expect(modelOf({ indices }).indices.map(({ name }) => name)).toEqual([
    "cruise-month-4",
    "cruise-month-10",
    "cruise-month-10-2",
  ]);
});

test("a survey whose month changes keeps each year's", () => {
  const indices = yearly([7, 2, 9, 0.2]).with(2, [2003, 10, 2, 9, 0.2]);
  expect(modelOf({ indices }).indices[0].time).toEqual([0.5, 0.5, 0.75, 0.5, 0.5, 0.5]);
});

test("a fleet fishes in the seasons and the years in which it has a catch, whose records are added up", () => {
  const catches = [...yearly([2, 1, 30, 0.1]), ...yearly([3, 1, 40, 0.1])].filter(([year]) => year !== 2002);
  const { seasons, fleets } = modelOf({ months: [6, 3, 3], catches });
  expect([seasons, fleets[0].seasons, fleets[0].fishingMortality.elements[1].value]).toEqual([
    [0.5, 0.25, 0.25],
    [1, 2],
    0,
  ]);
  expectClose([fleets[0].totals[0].value, fleets[0].totals[0].sd], [70, 5 / 70]);
});

test("samples of a year without a catch are fitted, and bring no F with them", () => {
  const [fleet] = modelOf({
    catches: yearly([1, 1, 100, 0.05]).slice(1, 5),
    ageBins: [1, 2, 3],
    ages: yearly([7, 1, 0, 0, 1, -1, -1, 50, 3, 2, 1]),
  }).fleets;
  expect(fleet.ageComposition.observations).toHaveLength(6);
  expect(fleet.fishingMortality.elements.map(({ variable, value }) => (variable ? "free" : value))).toEqual([
    1e-6,
    "free",
    "free",
    "free",
    "free",
    1e-6,
  ]);
});

test.each([
  [[1, -2], 20, { units: "biomass", value: 20, sd: 0.2 }],
  [[3, -1], 20, { units: "numbers", value: 20, sd: Math.sqrt(Math.log1p(0.01 ** 2)) }],
  [[2, 30], 0.2, { units: "ratio", value: 0.25, sd: Math.sqrt(Math.log1p(0.2 ** 2)) / 0.8 }],
])("discards with the units and the error %j are converted", (discarded, given, { units, value, sd }) => {
  const [{ discards }] = modelOf({
    fleets: [{ ...BOATS, discarded }, CRUISE],
    discards: yearly([7, 1, given, 0.2]),
  }).fleets;
  expect(discards.units).toBe(units);
  expectClose([discards.totals[0].value, discards.totals[0].sd], [value, sd]);
});

test.each([
  ["together keep their ratio", [[3, 40, 1, 2, 3, 2]], [["joint", 40, [0.125, 0.25, 0.375, 0.25]]]],
  ["are not read from the columns of the other", [[2, 40, 9, 9, 3, 1]], [["male", 40, [0.75, 0.25]]]],
  [
    "apart have no ratio",
    [
      [1, 10, 1, 3, 0, 0],
      [2, 30, 0, 0, 1, 1],
    ],
    [
      ["female", 10, [0.25, 0.75]],
      ["male", 30, [0.5, 0.5]],
    ],
  ],
  ["that are pooled are in the first columns", [[0, 40, 1, 3, 7, 7]], [[undefined, 40, [0.25, 0.75]]]],
])("sexes %s", (_, rows, expected) => {
  const lengths = rows.map(([sex, ...rest]) => [2003, 7, 1, sex, 0, ...rest]);
  const { observations } = modelOf({ sexes: 2, population: [1], lengthBins: [20, 40], lengths }).fleets[0]
    .lengthComposition;
  expect(observations.map(({ sex, n, amounts }) => [sex, n, amounts])).toEqual(expected);
});

test("indices of spawners and of recruits measure those, and one of effort is saved beside the model", () => {
  const fleets = [
    { ...BOATS, index: [2, 0] },
    { ...CRUISE, index: [30, 0] },
    { type: 3, name: "Young", index: [33, 0] },
  ];
  const result = written({ fleets, indices: [1, 2, 3].flatMap((fleet) => yearly([7, fleet, 9, 0.2])) });
  expect(completed(result).indices).toMatchObject([{ measures: "ssb" }, { measures: "stock", covered: [0] }]);
  expect(lost(result)).toMatchObject([{ records: 6, reason: expect.stringMatching(/effort.*unused-boats.csv/) }]);
  expect(result.folder["unused-boats.csv"]).toMatch(/^year,value,sd\s+2001,9,0.2/);
});

test("a survey with ages and no index keeps them, without a warning", () => {
  const { indices, warnings } = modelOf({
    indices: [],
    ageBins: [1, 2, 3],
    ages: yearly([4, 2, 0, 0, 1, -1, -1, 50, 3, 2, 1]),
  });
  expect([indices[0].ageComposition.observations.length, indices[0].time[0], warnings]).toEqual([6, 0.25, []]);
});

test("an ageing error that the file does not define is a loss", () => {
  const withError = (number) =>
    written({ ageBins: [1, 2, 3], ages: yearly([7, 1, 0, 0, number, -1, -1, 50, 3, 2, 1]) });
  expect([1, 2].map((number) => lost(withError(number)))).toMatchObject([
    [],
    [{ records: 1, reason: expect.stringMatching(/does not define/) }],
  ]);
});

test("a file without a catch asks for a fleet, and one that comes with other files asks to come alone", () => {
  expect(written({ catches: [] }).needs.map(({ key }) => key)).toContain("fleets");
  expect(() => imported({ "control.ss": "0\n1\n", "data.ss": SYNTHESIS })).toThrow(
    /data.ss: .*Import the data file by itself/,
  );
});

test("the stock starts unfished unless the file has an equilibrium catch", () => {
  const startOfF = (equilibrium) =>
    written({ catches: [[-999, 1, 1, equilibrium, 0.1], ...yearly([1, 1, 100, 0.05])] });
  expect(
    [0, 50].map((each) => completed(startOfF(each)).origin.settings.stocks.stock.initialNumbers.fishingMortality),
  ).toMatchObject([0, { value: 0.05 }]);
  expect(lost(startOfF(50))).toMatchObject([{ amount: 50 }]);
});

testWithSharedData("both Stock Synthesis samples have their known counts", () => {
  const counts = (...path) => {
    const { catches, indices, lengths, ages, lengthBins } = readStockSynthesis(data(...path), path[1]);
    const used = (records) => [records.filter(({ year, fleet }) => year > 0 && fleet > 0).length, records.length];
    expect(imported({ [path[1]]: data(...path) }).format).toBe("Stock Synthesis");
    return [lengthBins.length, catches.length, ...[indices, lengths, ages].flatMap(used)];
  };
  expect(counts("ebs-cod", "BSPcod22_OCT.dat")).toEqual([117, 47, 40, 40, 86, 86, 27, 27]);
  expect(counts("goa-cod", "GOAPcod2022Oct25_wADFG.dat")).toEqual([117, 141, 48, 221, 169, 171, 2825, 3261]);
});
