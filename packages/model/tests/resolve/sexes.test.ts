import { expect, test } from "vitest";
import { exportModel, filesIn, parametersOf, resolveModel } from "../../src/index.js";
import { faultsWith, modelWith, rows, warningsWith } from "../structure.js";

const JOINT = { data: { female: rows(), male: rows(4) }, sampleSize: 100 };
const two = (changes) => ({ sexes: 2, ...changes });
const GROWING = {
  lengths: { from: 10, to: 70, by: 10 },
  "S.growth": {
    model: "von-bertalanffy",
    rate: { value: 0.4 },
    asymptoticLength: { value: 60 },
    referenceLength: 20,
    sd: [4, 6],
  },
};

test.each([
  [{ "S.male": { naturalMortality: 0.3 } }, /cod.male: needs two sexes/],
  [{ "F.male": { selectivityScale: 2 } }, /net.male: needs two sexes/],
  [{ "S.naturalMortality": { maleOffset: 0.2 } }, /maleOffset: needs two sexes/],
  [
    two({ "F.ageComposition": { ...JOINT, sampleSize: { male: 50 } } }),
    /sampleSize: has no sample size for the females in 2001, but has one for the other sex/,
  ],
  [{ "R.femaleShare": 0.4 }, /femaleShare: needs two sexes/],
  [{ "S.spawners": "both" }, /spawners: needs two sexes/],
  [{ projections: { next: { stocks: { cod: { male: { weight: 1 } } } } } }, /cod.male: needs two sexes/],
  [
    two({ "S.naturalMortality": { maleOffset: 0.2 }, "S.male.naturalMortality": 0.3 }),
    /maleOffset: does nothing, since "male.naturalMortality" replaces/,
  ],
  [
    two({ ...GROWING, "S.growth.rate.maleOffset": 0.2, "S.male.growth": { rate: 0.3 } }),
    /rate.maleOffset: does nothing/,
  ],
  [
    two({ "selectivity.own": { value: [2, 1], maleOffset: 0.1 }, "I.selectivity": "own", "I.male.selectivity": "net" }),
    /own.maleOffset: does nothing/,
  ],
  [
    two({ "F.ageComposition": { ...JOINT, likelihood: "dirichlet-pool0" } }),
    /needs one order of ages.* Add sexes: separate/,
  ],
  [two({ "F.ageComposition": { ...JOINT, likelihood: "logistic-normal-ar1-miss0" } }), /needs one order of ages/],
  [two({ "F.ageComposition": JOINT, "R.femaleShare": 1 }), /has males in 2001–2006, but "femaleShare" allows none/],
  [{ "F.ageComposition": JOINT }, /repeats year 2001. Add sexes: 2/],
])("%j is refused", (changes, message) => {
  expect(faultsWith(changes)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [two({ "R.femaleShare": { value: 0.5 } }), /femaleShare: is estimated, but no data show the sex ratio/],
  [
    two({ "I.male.selectivityScale": { value: 1 }, "F.ageComposition": JOINT }),
    /selectivityScale: is estimated, but the source's data/,
  ],
  [
    two({ "R.femaleShare": { value: 0.5 }, "F.male.selectivityScale": { value: 1 }, "F.ageComposition": JOINT }),
    /only their products/,
  ],
  [{ "F.ageComposition.data": { female: rows() } }, /marked female, but the model has one sex/],
  [
    two({ "F.ageComposition": { ...JOINT, data: { female: rows(), male: rows().map((row) => row.toReversed()) } } }),
    /as many females as males in every year/,
  ],
  [two({ "S.male.weight": [0.2, 0.5, 0.9, 1.2], "F.weight": [0.3, 0.6, 1.1, 1.7] }), /net.weight: serves both sexes/],
  [two({ "F.ageComposition.sexes": "separate" }), /sexes: changes nothing/],
  [two({ "S.naturalMortality": { maleOffset: 5 } }), /the log of their ratio/],
])("%j is warned of", (changes, message) => {
  expect(warningsWith(changes)).toEqual([expect.stringMatching(message)]);
});

const TABLE = `year,Sex,n,1,2,3,4
2001,both,300,61,112,80,47
2002,Male,60,0,0,0,0
2002,female,40,10,20,5,5
2003,F,50,5,25,10,10
2003,,70,7,35,14,14
`;
const fromFile = (table, changes) => [
  two({ "F.ageComposition": { data: "ages.csv", ...changes } }),
  { "ages.csv": table },
];
const samplesOf = (model) => model.fleets[0].ageComposition.observations;

test("a year's females and males are one observation, even if one sex was not found", () => {
  expect(
    samplesOf(modelWith(...fromFile(TABLE))).map(({ year, sex, n, amounts }) => [
      year,
      sex,
      n,
      amounts.length,
      amounts[1],
    ]),
  ).toEqual([
    [2001, undefined, 300, 4, 112 / 300],
    [2002, "joint", 100, 8, 0.5],
    [2003, undefined, 70, 4, 0.5],
    [2003, "female", 50, 4, 0.5],
  ]);
  expect(samplesOf(modelWith(...fromFile(TABLE, { sampleSize: 25 }))).map(({ n }) => n)).toEqual([25, 25, 25, 25]);
});

test("a long table by sex is the same as a wide one, and an exported one too", () => {
  const cells = TABLE.trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  const long = [
    "year,sex,n,age,value",
    ...cells.flatMap((row) => row.slice(3).map((x, a) => [...row.slice(0, 3), a + 1, x])),
  ].join("\n");
  const model = modelWith(...fromFile(TABLE));
  expect(samplesOf(modelWith(...fromFile(long)))).toEqual(samplesOf(model));
  const folder = exportModel(model);
  const again = resolveModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
  expect(samplesOf(again)).toEqual(
    samplesOf(model).map((each) => ({ ...each, amounts: each.amounts.map((x) => expect.closeTo(x, 12)) })),
  );
});

test.each([
  [`${TABLE}2004,2,50,5,25,10,10`, /ages.csv:7 .*has the sex "2". Write female, male or both/],
  [`${TABLE}2001,,50,5,25,10,10`, /ages.csv:7 .*repeats year 2001 of line 2/],
])("a faulty row is named", (table, message) => {
  expect(faultsWith(...fromFile(table))).toEqual([expect.stringMatching(message)]);
});

test("a map under male replaces only the keys that it names, and a source takes each sex's weights", () => {
  const model = modelWith(
    two({ ...GROWING, "S.male": { growth: { rate: { value: 0.3 } }, weight: [0.1, 0.2, 0.3, 0.4] } }),
  );
  const paths = parametersOf(model).map(({ path }) => path);
  expect(paths.filter((path) => path.includes(".male."))).toEqual(["stocks.cod.male.growth.rate"]);
  expect([model.fleets[0].weight[0][3], model.fleets[0].male.weight[0][3]]).toEqual([1.7, 0.4]);
});
