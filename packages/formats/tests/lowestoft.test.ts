import { expect, test } from "vitest";
import { lowestoftKind, readLowestoftSurveys, readLowestoftTable } from "../src/index.js";

const TABLE = "Catch\n1 2\n2001 2002\n1 4\n1\n1.5 2 3 4\n5 NA 7 -1\n";
const SURVEYS = "Surveys\n101\nSpring\n2001 2002\n1 1 0.2 0.4\n1 2\n2 4 6\n1 NA 3\n";

test.each([
  ["as it should be", TABLE],
  ["with its title as a comment", `#${TABLE}`],
  ["with a blank title", TABLE.replace("Catch", "")],
  ["without a title", TABLE.replace("Catch\n", "")],
  ["after blank lines", `\n\n${TABLE}`],
  ["with commas", TABLE.replaceAll(" ", ",").replaceAll("\n", ",,\n")],
  ["with semicolons", TABLE.replaceAll(" ", ";")],
  ["with words after its values", TABLE.replace("2002", "2002 years").replace("3 4", "3 4 # revised")],
  ["with rows over two lines", TABLE.replace(" 4\n5", "\n4\n5").replace(" -1", "\n-1")],
  ["with the years before its rows", TABLE.replace("1.5", "2001 1.5").replace("\n5", "\n2002 5")],
  ["with the years after them", TABLE.replace("3 4", "3 4 2001").replace("-1", "-1 2002")],
  ["with NaN", TABLE.replace("NA", "NaN")],
])("a table is read %s", (_, text) => {
  expect(lowestoftKind(text, "cn.dat")).toBe("table");
  expect(readLowestoftTable(text, "cn.dat")).toMatchObject({
    years: [2001, 2002],
    rows: [
      [1.5, 2, 3, 4],
      [5, null, 7, null],
    ],
    unused: [],
  });
});

test.each([
  [`${TABLE}1 2 3 4\n`, /cn.dat:7: has more rows/],
  [TABLE.replace("1.5 ", ""), /cn.dat:6: has 3 values/],
  [TABLE.replace("1.5", "1,5"), /cn.dat:6: has "1,5".*decimal point/],
  [TABLE.replace("5 NA 7 -1\n", ""), /ends before the row of 2002/],
])("an ambiguous table is refused, case %#", (text, message) => {
  expect(() => readLowestoftTable(text, "cn.dat")).toThrow(message);
});

test("numbers that no row holds are kept apart, and so is a closing remark", () => {
  expect(readLowestoftTable(`${TABLE.replace("3 4", "3 4 9")}2002 is provisional\n1 2\n`, "cn.dat")).toMatchObject({
    unused: [{ year: 2001, value: 9, why: "age" }],
    remark: { line: 8, lines: 2 },
  });
  expect(readLowestoftSurveys(`${SURVEYS.replace("1 NA 3", "0 2 3")}The end\n`, "survey.dat")).toMatchObject([
    {
      rows: [
        [2, 3],
        [null, null],
      ],
      unused: [{ value: 2, why: "effort" }, { value: 3 }],
      remark: { text: "The end" },
    },
  ]);
});

test("surveys are known by their layout, and other files are no Lowestoft ones", () => {
  const others = [
    "Cod\n1\ncaton.txt\ncanum.txt\n",
    "Year Age N Type\n1977 1980 3 4\n1977 1981 3 4\n",
    "2001\n2006\n1\n12\n",
  ];
  expect([SURVEYS, ...others].map((text) => lowestoftKind(text, "x"))).toEqual([
    "surveys",
    undefined,
    undefined,
    undefined,
  ]);
});
