import { expect, test } from "vitest";
import { endingIn, exportModel, extendedTo, filesIn, resolveModel } from "../../src/index.js";
import { faultsWith, modelWith, warningsWith } from "../structure.js";

const RELEASES = "release,region,year,season,age,number\n01,north,2002,1,2,300\n01,north,2002,1,9,100\n";
const RECAPTURES = "release,year,season,fleet,number\n01,2002,1,net,20\n01,2003,2,line,4\n01,2003,2,line,1.5\n";
const PROGRAM = { releases: "out.csv", recaptures: "in.csv", reporting: { net: 0.5, line: { value: 0.5 } } };
const tagging = (changes = {}, releases = RELEASES, recaptures = RECAPTURES) => [
  { T: PROGRAM, ...changes },
  { "out.csv": releases, "in.csv": recaptures },
];
const released = (row, changes) => tagging(changes, `${RELEASES}${row}\n`);
const recaptured = (row, changes) => tagging(changes, RELEASES, `${RECAPTURES}${row}\n`);
const cellsOf = ({ tags }) =>
  tags[0].observations.map(({ year, season, place, value }) => [year, season, place, value].join(" "));

test.each([
  [released("01,south,2002,1,2,50"), /out.csv:4 .*gives the release "01" another region, year or season/],
  [released("b,north,2002,1,0,50"), /out.csv:4 .*age 0, but the model's ages start at 1/],
  [released("b,east,2002,1,2,50"), /out.csv:4 .*released in east, which no stock can reach/],
  [released("b,south,2002,1,1,50", { sexes: 2 }), /out.csv:4 .*where the model has none at the start of season 1/],
  [released("b,nort,2002,1,2,50"), /out.csv:4 .*"nort", which is not a region.*"north"/],
  [released("b,north,2002,3,2,50"), /out.csv:4 .*3"?, which is not a season/],
  [released("b,north,2002,1,2,-5"), /out.csv:4 .*has the number -5/],
  [released("b,north,2002,1,2,"), /out.csv:4 .*has no number/],
  [
    tagging({}, "release,year,season,age,number\n01,2002,1,2,300\n"),
    /out.csv:1 .*has no column "region", and the model has several/,
  ],
  [recaptured("1,2003,1,net,2"), /in.csv:5 .*"1", which is not among the releases/],
  [recaptured("01,2001,2,net,2"), /in.csv:5 .*from before the release "01", which was in season 1 of 2002/],
  [
    tagging({}, RELEASES, "release,year,fleet,region,number\n01,2002,net,north,2\n"),
    /in.csv:1 .*both "fleet" and "region"/,
  ],
  [tagging({}, RELEASES, "release,year,number\n01,2002,2\n"), /in.csv:1 .*no column "fleet" or "region"/],
  [recaptured("01,2003,1,line,2"), /in.csv:5 .*by line when it is closed/],
  [
    tagging({ "T.reporting": { net: 0.5 } }, RELEASES, "release,year,fleet,number\n01,2003,line,2\n"),
    /in.csv:2 .*by line, which reports no tags/,
  ],
  [recaptured("01,2002,2,line,2"), /in.csv:5 .*which no tag of "01" can give by then.*"mixing"/],
  [
    recaptured("01,2004,1,net,380", { "T.likelihood": "multinomial" }),
    /405.5 recaptures of "01", but only 400 were released/,
  ],
  [tagging({ "T.reporting": undefined }), /reporting: is missing/],
  [tagging({ "T.concentration": 5 }), /concentration: is not used with the poisson likelihood/],
  [tagging({ "T.shedding": { estimate: true } }), /shedding.value: is missing. Its default of 0 lies on a bound/],
])("%j is refused", (input, message) => {
  expect(faultsWith(...input)).toEqual([expect.stringMatching(message)]);
});

const FREE = { value: 0.1 };
const ALL_FREE = { "T.reporting": { net: { value: 0.5, shared: "r" }, line: { value: 0.5, shared: "r" } } };
const CONDITIONAL = { "T.likelihood": "conditional-multinomial" };
test.each([
  [
    tagging({ ...ALL_FREE, "T.initialMortality": FREE }),
    /initialMortality: is estimated along with every reporting rate/,
  ],
  [
    tagging({ "T.shedding": FREE, "S.naturalMortality": { value: 0.2, estimate: true } }),
    /the tags show only their sum/,
  ],
  [tagging({ ...CONDITIONAL, "T.initialMortality": FREE }), /initialMortality: .* it cancels/],
  [tagging({ ...CONDITIONAL, "T.shedding": FREE }), /shedding: .* it nearly cancels/],
  [tagging({ ...CONDITIONAL, ...ALL_FREE }), /reporting: is estimated for every fleet/],
  [tagging({ "T.mixing": 4 }), /no recapture in a fitted cell. "mixing" and "maxYears" leave out all 25.5/],
  [released("old,north,1999,1,2,50"), /rows of tags.t.releases for 1999 are not used/],
  [
    tagging({}, "release,region,year,season,sex,age,number\n01,north,2002,1,male,2,300\n"),
    /marked male, but the model has one sex/,
  ],
])("%j is warned of", (input, message) => {
  expect(warningsWith(...input)).toEqual([expect.stringMatching(message)]);
});

test("the cells are those that a tag can reach after mixing and within maxYears, and rows that repeat are added", () => {
  const model = modelWith(...recaptured("01,2004,1,net,7", { "T.mixing": 1, "T.maxYears": 2 }));
  expect(model.warnings).toEqual([]);
  expect(cellsOf(model)).toEqual(["2002 2 net 0", "2003 1 net 0", "2003 2 net 0", "2003 2 line 5.5"]);
  expect(model.tags[0].ignored).toBe(27);
  expect(model.tags[0].releases[0].fish).toEqual([
    { age: 1, number: 300 },
    { age: 3, number: 100 },
  ]);
});

test("without seasons, a year is fitted only if all of it is, from the release on", () => {
  const years = (changes) =>
    modelWith(
      ...tagging(changes, RELEASES.replaceAll("2002,1", "2002,2"), "release,year,region,number\n01,2003,north,3\n"),
    ).tags[0].observations.flatMap(({ year, place }) => (place === "north" ? year : []));
  expect(years({ "T.maxYears": 2 })).toEqual([2002, 2003]);
  expect(years({ "T.maxYears": 3, "T.mixing": 1 })).toEqual([2003, 2004]);
});

test("a shorter model loses the later cells, a longer one follows the tags on, and an exported one has the same", () => {
  const model = modelWith(...released("b,north,2005,1,2,50", { "T.maxYears": 3 }));
  expect(endingIn(model, 2003).tags[0]).toMatchObject({ releases: [{ name: "01" }], observations: { length: 5 } });
  expect(cellsOf(extendedTo(model, 2010)).slice(cellsOf(model).length)).toEqual([
    "2007 1 net 0",
    "2007 2 net 0",
    "2007 2 line 0",
  ]);
  const folder = exportModel(model);
  expect(resolveModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) }).tags).toEqual(
    model.tags,
  );
});
