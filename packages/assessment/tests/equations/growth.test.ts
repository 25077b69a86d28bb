import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { atStart, model, range } from "../examples.js";

const observed = ({ likelihood }) =>
  Object.entries(likelihood).flatMap(([term, value]) => (/^(fleets|indices)/.test(term) ? [value] : []));
const bare = { referencePoints: undefined, projections: undefined };

test("splitting the year into seasons that are all fished changes nothing", () => {
  expectClose(observed(atStart("growth", { seasons: [1, 4, 2] })), observed(atStart("growth")));
});

test("two like stocks of half the numbers predict the same data as one", () => {
  const stock = (numbers) => ({
    ...model("growth").origin.settings.stocks.fish,
    region: "sea",
    initialNumbers: numbers,
    recruitment: numbers,
  });
  const [one, two] = [{ a: stock(2e4) }, { a: stock(1e4), b: stock(1e4) }].map((stocks) =>
    atStart("growth", { ...bare, stocks }),
  );
  expectClose(observed(two), observed(one));
});

test("a selectivity of 1 at every length is one of 1 at every age", () => {
  const flat = [
    { form: "length-logistic", value: [5, 0.001], estimate: false },
    { form: "age-specific", value: 1, estimate: false },
  ];
  const [byLength, byAge] = flat.map((block) =>
    atStart("growth", { "selectivity.fishery": block, "selectivity.spring": block }),
  );
  expectClose(observed(byLength), observed(byAge));
});

test("semi-parametric weight without any deviation is length-weight", () => {
  const result = atStart("growth", { "stocks.fish.weight.deviations": { year: "iid", age: "iid" } });
  expectClose(observed(result), observed(atStart("growth")));
  expect(result.randomEffects).toBe(atStart("growth").randomEffects + 16 * 8);
});

test("maturity at length is averaged over the lengths of each age", () => {
  const { stocks, lengths } = atStart("growth", {
    "stocks.fish.spawningTime": 0.5,
    "stocks.fish.maturity": { model: "length-logistic", midpoint: 40, width: 4 },
  });
  const mature = (shares) =>
    shares.reduce((sum, share, l) => sum + share / (1 + Math.exp((40 - lengths[l] - 1.5) / 4)), 0);
  expectClose(stocks.fish.maturity[0], stocks.fish.transition[2005].map(mature));
});

test.each([
  ["other bins", { lengths: { from: 4, to: 76, by: 4 } }, /fishery-at-length.csv:1: /],
  ["lengths without growth", { lengths: undefined, "stocks.fish.growth": undefined }, /lengthComposition: .*growth/],
  [
    "an ageing error of the wrong shape",
    {
      "indices.spring.ageingError": [
        [1, 0],
        [0, 1],
      ],
    },
    /ageingError: .*8/,
  ],
])("%s are refused", (_, changes, message) => {
  expect(() => model("growth", changes)).toThrow(message);
});

test("an index of some ages has the lengths of just those", () => {
  const lengths = (changes) => atStart("growth", changes).indices.spring.predictedLengthComposition[2010];
  const { ages } = model("growth");
  const older = range(3, ages[1]);
  const flat = (value) => ({
    "selectivity.spring": { form: "age-specific", value, estimate: false },
    "indices.spring.ageAtLength": undefined,
  });
  const unselected = range(...ages).map((age) => Number(older.includes(age)));
  expectClose(lengths({ ...flat(1), "indices.spring.ages": older }), lengths(flat(unselected)));
});
