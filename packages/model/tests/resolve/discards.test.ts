import { expect, test } from "vitest";
import { ages, faultsWith, modelWith, series, warningsWith, YEARS } from "../structure.js";

const keeping = (block, changes) => ({ "selectivity.kept": block, "F.retention": "kept", ...changes });
const byAge = (value) => ({ form: "age-specific", value, estimate: false });
const KNOWN = byAge([0.2, 0.5, 0.9, 0.95]);
const CURVE = { form: "scaled-logistic", value: [2, 1, 0.9] };
const GROWING = {
  lengths: { from: 10, to: 70, by: 10 },
  "S.growth": { model: "von-bertalanffy", rate: 0.4, asymptoticLength: 60, referenceLength: 20, sd: [4, 6] },
};

test.each([
  [{ "F.discards": { mortality: 0.5 } }, /discards: needs a "retention"/],
  [{ "F.unsorted": { ageComposition: ages(2) } }, /unsorted: needs a "retention"/],
  [keeping(KNOWN, { "F.landings": { share: 0.8 } }), /landings: cannot go with "retention"/],
  [keeping({ value: [2, 1] }), /kept.form: cannot be logistic in a retention.*Use scaled-logistic/],
  [keeping(CURVE, { "I.selectivity": "kept" }), /is both the selectivity of survey and the retention of net/],
  [keeping(byAge(1), { "F.discards.data": series(70) }), /discards.data: has fish in 2001–2006, but .* discard none/],
  [keeping(byAge(1), { "F.discards.ageComposition": ages(2) }), /discards.ageComposition.data: has fish in 2001–2006/],
  [
    keeping({ ...CURVE, value: [2, 1, 0], estimate: false }, { "F.ageComposition": undefined }),
    /net.catch: has fish in 2001–2006, but .* land none/,
  ],
  [
    keeping(KNOWN, { "F.discards.mortality": { estimate: true } }),
    /mortality.value: is missing. Its default of 1 lies on a bound/,
  ],
  [
    keeping(KNOWN, { "F.catch": undefined, "F.discards": { data: series(1), units: "ratio" } }),
    /net.catch: is missing/,
  ],
  [keeping(KNOWN, { "F.weight": { model: "selected" } }), /needs weights by length, but the stock cod has none/],
  [
    keeping(byAge(0), {
      "F.catch": undefined,
      "F.ageComposition": undefined,
      "F.discards.data": series(70),
      "projections.next.fishing": { catch: { net: 100, line: 100 } },
    }),
    /gives net a catch to land, but its retention is 0/,
  ],
])("%j is refused", (changes, message) => {
  expect(faultsWith(changes)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [keeping(CURVE, { "F.discards.data": series(70) }), /landings show only its product with selectivity/],
  [
    keeping(CURVE, { "F.unsorted.ageComposition": ages(2) }),
    /has an estimated maximum, but there are no "discards.data"/,
  ],
  [
    keeping(KNOWN, { "F.discards.mortality": { value: 0.5 } }),
    /mortality: is estimated, but the data hardly inform it/,
  ],
  [
    keeping({ form: "length-scaled-logistic", value: [30, 4, 0.9], estimate: false }, GROWING),
    /discards get the mean weight of their age/,
  ],
  [
    keeping(byAge([0, 0.5, 0.9, 0.95])),
    /has fish of age 1 in 2001–2006, which are not used, since their retention is fixed at 0/,
  ],
  [
    keeping(KNOWN, { "F.discards.data": { value: [0, 51, 52, 53, 54, 55], cv: 0.2 } }),
    /is 0 in 2001, which counts as unknown/,
  ],
  [keeping(KNOWN, { "F.discards.units": "numbers" }), /units: changes nothing/],
  [{ referencePoints: { basis: "dead" } }, /basis: changes nothing, since no fleet has a "retention"/],
])("%j is warned of", (changes, message) => {
  expect(warningsWith(changes)).toEqual([expect.stringMatching(message)]);
});

test("a fleet with discards may have no landings, and a prior quiets the warning of its discard mortality", () => {
  const discards = { data: series(70), mortality: { value: 0.5, prior: { sd: 0.3 } } };
  expect(warningsWith(keeping(KNOWN, { "F.catch": undefined, "F.discards": discards }))).toEqual([]);
});

test("an age is unseen only if no part of the catch shows it, and never for a retention", () => {
  const without = { data: YEARS.map((year) => [0, year - 1980, 20, 10]), sampleSize: 50 };
  const block = { form: "age-specific", value: [0.5, 0.5, 1, 1], estimate: [1, 2] };
  const omitted = (changes) =>
    modelWith(
      keeping(block, { "selectivity.own": block, "F.selectivity": "own", "F.ageComposition": without, ...changes }),
    ).selectivity.map((each) => each.omitted);
  expect(omitted({})).toEqual([[], [], [0]]);
  expect(omitted({ "F.discards.ageComposition": ages(2) })).toEqual([[], [], []]);
});
