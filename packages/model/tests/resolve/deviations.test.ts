import { expect, test } from "vitest";
import { blockActsIn } from "../../src/index.js";
import { warningsWith } from "../structure.js";

const mortality = (deviations) => ({
  "S.naturalMortality": { estimate: false, deviations: { year: "iid", ...deviations } },
});
const block = (only, more) => mortality({ treatment: "free", blocks: [{ years: [2003, 2004], only }], ...more });
const known = (value) => mortality({ estimate: false, value });
const byCohort = (value) => ({
  lengths: { from: 10, to: 70, by: 10 },
  "S.growth": { model: "von-bertalanffy", asymptoticLength: 60, referenceLength: 20, sd: [4, 6] },
  "S.growth.rate": { value: 0.4, deviations: { cohort: "iid", estimate: false, value } },
});
const FILES = { "early.csv": "year,1\n1999,0.1\n2000,0.2\n2001,0.3\n", "late.csv": "year,1\n2006,0.2\n2007,0.3\n" };

test.each([
  [block([1]), /blocks.0.only: changes nothing, since one deviation serves every age.*add age: iid/],
  [block([], { age: "iid" }), /blocks.0.only: is empty/],
  [block([2], { age: "iid", only: [1, [2, 3]] }), /blocks.0.only: leaves out age 3, which the block changes too/],
  [mortality({ treatment: "free", blocks: [] }), /blocks: is empty, so no year has a deviation/],
  [known({ 1903: 0.5, 2004: 0.1 }), /value: has values for 1903, .* from 2001 to 2006. Earlier values are not used/],
  [known("early.csv"), /^early.csv:2 .*has values for 1999–2000, /],
  [known("late.csv"), /^late.csv:3 .*has values for 2007, .* only in projections/],
  [{ "R.deviations": { estimate: false, value: { 2001: 0.5 } } }, /has values for 2001, .* from 2002 to 2006/],
])("what deviations leave unused is warned of (%#)", (changes, message) => {
  expect(warningsWith(changes, FILES)).toEqual([expect.stringMatching(message)]);
});

test.each([
  block([1], { age: "iid" }),
  block([1], { only: [1] }),
  block([2, 3], { age: "iid", only: [1, [2, 3]] }),
  known({ 2000: 0, 2003: 0.5 }),
  byCohort("early.csv"),
])("what they use is not (%#)", (changes) => {
  expect(warningsWith(changes, FILES)).toEqual([]);
});

test.each([
  [{ years: [2003, 2005] }, [2003, 2004, 2005]],
  [{ years: [2005, 2006] }, [2005, 2006, 2007, 2008]],
  [{ years: [2005, 2006], each: true }, [2005, 2006]],
  [{ years: [2005, 2006], each: true, estimated: false }, [2005, 2006, 2007, 2008]],
  [{ years: [2004, 2004], until: 2006 }, [2004, 2005, 2006, 2007, 2008]],
  [{ years: [2007, 2008] }, []],
])("in a projection from 2006, the block %j acts in %j", (own, years) => {
  const all = [2002, 2003, 2004, 2005, 2006, 2007, 2008];
  expect(all.filter((year) => blockActsIn({ each: false, estimated: true, ...own }, year, 2006))).toEqual(years);
});
