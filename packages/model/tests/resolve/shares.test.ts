import { expect, test } from "vitest";
import { faultsWith, modelWith, warningsWith } from "../structure.js";

const sharing = (shares) => ({ "S.presence": undefined, "R.shares": shares });

test.each([
  [sharing({ north: { value: 1 }, south: { value: 1 } }), /shares: are all estimated, but only their ratios matter/],
  [sharing({ north: { value: 1, shared: "p" }, south: { value: 1, shared: "p" } }), /shares: are all estimated/],
  [sharing({ south: 1 }), /shares: leave out the stock's home, north/],
  [sharing({ north: 1, suoth: 1 }), /"suoth" is not a region.*"south"/],
  [sharing({ north: 1, south: 0 }), /south.value: is 0, but must be above 0/],
  [{ "R.shares": { north: 1, south: 1 } }, /presence.south: must include age 1, since the stock recruits there/],
  [{ ...sharing({ north: 1, south: 1 }), "S.presence": { east: [1, 2] } }, /presence.east: cannot include age 1/],
  [{ "S.spawningRegions": ["north", "east"] }, /spawningRegions: name east, which the stock cannot reach/],
])("%j is refused", (changes, message) => {
  expect(faultsWith(changes)).toEqual([expect.stringMatching(message)]);
});

const deviations = { year: "iid" };
test.each([
  [
    sharing({ north: { value: 1, estimate: false, deviations }, south: { value: 1, estimate: false, deviations } }),
    /only the sum of the two variances/,
  ],
  [sharing({ north: 1, south: { value: 1 } }), /shares.south: is estimated, but the region has no ages or lengths/],
  [{ "R.shares": { north: 1 } }, /shares: change nothing/],
  [{ projections: { next: { recruitmentShares: "continue" } } }, /recruitmentShares: changes nothing/],
])("%j is warned of", (changes, message) => {
  expect(warningsWith(changes)).toEqual([expect.stringMatching(message)]);
});

test("a prior is enough to hold a share, and the stock is by default present and spawning where it recruits", () => {
  const { warnings, stocks } = modelWith(sharing({ north: { value: 1 }, south: { value: 1, prior: { sd: 0.3 } } }));
  expect(warnings).toEqual([]);
  expect(stocks[0]).toMatchObject({ spawningRegions: [0, 1], presence: [[0, 1, 2, 3], [0, 1, 2, 3], []] });
});
