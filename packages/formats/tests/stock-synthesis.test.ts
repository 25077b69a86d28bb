import { expect, test } from "vitest";
import { readStockSynthesis } from "../src/index.js";

const SECTIONS = {
  dimensions: "2001 2003 1 12 2 1 1 2 1 2\n1 -1 1 1 0 Boats\n3 1 1 1 0 Cruise",
  catches: "2001 1 1 100 0.05\n2002 1 1 110 0.05\n-9999 0 0 0 0",
  indices: "1 1 0 0\n2 1 0 0\n2001 7 2 900 0.2\n-9999 0 0 0 0",
  discardsAndMeanSizes: "0\n0",
  population: "2 2 4 40",
  lengthSettings: "1\n0 0 0 0 0 0 1\n0 0 0 0 1 1 1",
  lengths: "3\n10 20 30\n2001 7 2 0 0 50 1 2 3\n-9999 0 0 0 0 0 0 0 0",
  ageBins: "2\n1 2\n1\n-1 -1 -1\n0.1 0.1 0.1",
  ageSettings: "0 0 0 0 0 0 1\n0 0 0 0 2 2 1",
  ages: "1\n2001 7 2 0 0 1 -1 -1 50 4 5\n-9999 0 0 0 0 0 0 0 0 0 0",
  last: "0 0 0 0 0 0\n999",
};
const read = (changes = {}) => readStockSynthesis(Object.values({ ...SECTIONS, ...changes }).join("\n"), "data.ss");
const valuesOf = (changes) =>
  JSON.stringify(read(changes), (key, value) => (["line", "isByLine"].includes(key) ? undefined : value));

test.each([
  ["records over several lines", { catches: "2001 1 1\n100 0.05 2002 1 1 110 0.05 -9999\n0 0 0 0" }, false],
  [
    "settings as lists",
    {
      lengthSettings: "2\n0 0 0 0 0 0 0 0 1\n2 0 0 0 0 0 1 1 1\n-9999 0 0 0 0 0 0 0 0",
      ageBins: `-${SECTIONS.ageBins}`,
      ageSettings: "-1 0 0 0 0 0 0 0 1\n2 0 0 0 0 0 2 2 1\n-9999 0 0 0 0 0 0 0 0",
    },
    false,
  ],
  ["further copies after the 999", { last: `${SECTIONS.last}\n${SECTIONS.dimensions}\n999\nENDDATA` }, false],
  ["no last sections", { last: "" }, false],
  ["a short end to a list", { lengths: "3\n10 20 30\n2001 7 2 0 0 50 1 2 3\n-9999 0 0" }, true],
  ["a long end to a list", { lengths: `${SECTIONS.lengths} 0 0` }, true],
  [
    "the shorter settings of early releases",
    { indices: SECTIONS.indices.replace(/ 0 0\n/g, " 0\n"), ageSettings: "0 0 0 0 0 0\n0 0 0 0 2 2" },
    true,
  ],
])("a file with %s gives the same records", (_, changes, isByLine) => {
  expect([valuesOf(changes), read(changes).isByLine]).toEqual([valuesOf(), isByLine]);
});

test.each([
  ["1 -1 -1", undefined],
  ["1 1 19", undefined],
  ["1 9 9", [20, 20]],
  ["1 9 -1", [20, 40]],
  ["2 2 2", [20, 20]],
  ["2 1 3", undefined],
  ["3 12 16", [12, 16]],
  ["3 0 0", undefined],
])("the method and the range of lengths %s mean %j", (codes, lengths) => {
  const ages = SECTIONS.ages.replace(/^1/, codes[0]).replace("-1 -1", codes.slice(2));
  expect(read({ ages }).ages[0].lengths).toEqual(lengths);
});

test.each(["2\n2 1\n2 1\n3 1\n0 0\n1 1", "-1\n2\n2 1\n2 1\n3 1\n0 0\n1 1\n0 0\n0 0"])(
  "the last sections are read, case %#",
  (methods) => {
    const last = `15\n2001 7 -2 0 0 1 9 20 30 5 5\n-9999 0 0 0 0 0 0 0 0 0 0\n1\n2001 1 -0.5\n-9999 0 0
${methods}\n-10 20\n5\n2 2001 7 1 0 0 30 8\n1 2002 7 1 0 0 30 4 6
2 1 1 1 4 0\n1 1 2001 1 999 0 2 500\n1 2002 1 1 12\n1 1 2 0\n2001 7 1 0 30 4 6\n0\n999`;
    expect(read({ last })).toMatchObject({
      sizesAtAge: [{ fleet: -2 }],
      environment: [{ year: 2001, variable: 1, value: -0.5 }],
      generalSizes: [
        { units: 2, scale: 3, bins: [-10, 20], records: [{ year: 2002, n: 30, amounts: [4, 6] }] },
        { units: 1, scale: 1, records: [{ amounts: [8] }] },
      ],
      tags: { mixing: 1, releases: [{ age: 2, number: 500 }], recaptures: [{ fleet: 1, number: 12 }] },
      stockCompositions: [{ year: 2001 }],
    });
    expect(read({ last }).unread).toBeUndefined();
  },
);

test("a fault in the last sections is reported, and spoils nothing before it", () => {
  expect(read({ last: "0\n1\n2001 1 warm\n-9999 0 0\n0 0 0 0\n999" })).toMatchObject({
    ages: [{ n: 50 }],
    unread: { values: 11, message: expect.stringMatching(/"warm"/) },
  });
});

test.each([
  [
    { catches: SECTIONS.catches.replace("110 0.05", "110") },
    /data.ss:5: has 4 values, but each line of the catches needs 5/,
  ],
  [
    { lengths: SECTIONS.lengths.replace("1 2 3", "1 2 3 4") },
    /data.ss:19: has 10 values, but each line of the length comp/,
  ],
  [{ lengths: SECTIONS.lengths.replace("10 20", "20 10") }, /data.ss:18: has 10 after 20 in the length bins/],
  [{ dimensions: "#V3.30\n0 # 0 means do not read wtatage.ss\n1 #_N_Growth_Patterns" }, /looks like the control file/],
])("a faulty file is refused where the fault is, case %#", (changes, message) => {
  expect(() => read(changes)).toThrow(message);
});
