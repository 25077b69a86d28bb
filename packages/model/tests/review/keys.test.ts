import { expect, test } from "vitest";
import { add, load, swap, warnings } from "../slips.js";

const trawl = (line) => swap("selectivity: trawl", `selectivity: trawl\n    ${line}`);

test.each([
  [swap("[4, 5, 6]", "[3, 7]"), /^model.yaml:\d+: fbarAges: .*those two only.*\[3, 4, 5, 6, 7\]. \[list-not-range\]$/],
  [swap("[4, 5, 6]", "[4, 5, 7]"), /skips an age/],
  [swap("time: 0.8", "time: 0.8\n    ages: [1, 8]"), /indices.autumn.ages: .*\[list-not-range\]/],
  [swap("autumn: { value: [2, 1] }", "autumn: { form: age-specific, value: 0.5, estimate: [1, 5] }"), /list-not-range/],
  [swap("time: 0.8", "time: 1"), /not a month.*\[implausible-time\]$/],
  [swap("ages: 8", "ages: 8\nseasons: [3, 6, 9, 12]"), /seasons' lengths.*\[implausible-time\]$/m],
  [swap("year: iid, age: iid", "year: iid, age: iid, sd: 30"), /write 0.3. \[implausible-cv\]$/],
  [trawl("fishingMortality: { value: 30 }"), /\[implausible-f\]$/],
  [trawl("catchMultiplier: 120"), /write 1.2. \[implausible-value\]$/],
  [swap("naturalMortality: 0.2", "naturalMortality:"), /naturalMortality: has nothing after its colon.*empty-key\]$/],
])("a value that cannot be meant is warned of (%#)", (edits, message) => {
  expect(warnings(edits)).toMatch(message);
});

test("lengths in mm are warned of", () => {
  const inMm = swap(/(asymptoticLength:[^\d]*\d+)/, "$10");
  expect(warnings(inMm, { example: "growth" })).toMatch(/asymptoticLength: .*mm for cm\? \[implausible-value\]$/);
});

test("the years over which growth is averaged are not taken for lengths", () => {
  const options = add("catchOptions: { growth: average, averageYears: { growth: [2015, 2019] } }");
  expect(warnings(options, { example: "growth" })).not.toMatch(/implausible-value/);
});

test("two neighbours, and the two ends of a selectivity that is full between them, are no slips", () => {
  expect(warnings(swap("[4, 5, 6]", "[4, 5]"))).toBe("");
  const ends = "autumn: { form: age-specific, value: [0.5, 1, 1, 1, 1, 1, 1, 0.5], estimate: [1, 8] }";
  expect(warnings(swap("autumn: { value: [2, 1] }", ends))).toBe("");
});

test.each([
  [swap("time: 0.8", "time: 10"), /middle of month 10, write 0.79/],
  [swap("spawningTime: 0.25", "spawningTime: 91"), /day 91, write 0.25/],
  [swap("[4, 5, 6]", "3-7"), /Write a range as \[3, 7\], and where a list is wanted, name every member/],
  [swap("[4, 5, 6]", "[4 5 6]"), /commas between/],
  [swap("ages: 8", "ages: [1, 2, 3, 4, 5, 6, 7, 8]"), /range of two/],
  [swap("percentSpr: 40", "percentSpr: 40%"), /Leave out the % sign/],
  [swap("value: 0 }", "value: –0.5 }"), /plain minus sign/],
  [swap("weight.csv", "“weight.csv”"), /curly quotes/],
  [swap("years: 5", "years: 2029"), /how many years/],
  [swap("[4, 5, 6]", `[${Array(20_000).fill(4)}]`), /list of 20000, and the limit/],
])("a value that is refused has its likely cause (%#)", (edits, message) => {
  expect(() => load(edits)).toThrow(message);
});
