import { expect, test } from "vitest";
import { faultsWith, warningsWith } from "../structure.js";

const atLength = (...years) => ({
  lengths: { from: 10, to: 70, by: 10 },
  "S.growth": { model: "von-bertalanffy", rate: 0.4, asymptoticLength: 60, referenceLength: 20, sd: [4, 6] },
  "F.ageAtLength": { data: years.map((year) => [year, 20, 5, 3, 2, 0, 0]) },
});

test.each([
  [atLength(2001, 2002, 2020), /ageAtLength.data: has a row for 2020.*not used/],
  [atLength(2005, 2006, 2007), /rows of fleets.net.ageAtLength.data for 2007 are not used/],
  [{ "F.ageComposition.sampleSize": 0 }, /sample size of 0 or less in 2001–2006/],
  [{ "F.ageComposition.sampleSize": [80, -80, 0, 80, 80, 80] }, /sample size of 0 or less in 2002, so that row/],
])("inline rows that are not used are named (%#)", (changes, message) => {
  expect(warningsWith(changes)).toEqual([expect.stringMatching(message)]);
});

test.each([2001.5, null])("an inline row of ages at length cannot be of the year %s", (year) => {
  expect(faultsWith(atLength(2001, year))).toEqual([expect.stringMatching(/data.1: must start with a whole year/)]);
});
