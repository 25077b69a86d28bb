import { StockYear } from "@wham-ts/dynamics";
import { expect, test } from "vitest";
import { Liberty } from "../src/index.js";

const calendar = { regions: 2, seasons: [0.25, 0.75], fleets: [{ region: 1, seasons: [1] }] };
const moving = [
  [
    [0.7, 0.3],
    [0, 1],
  ],
  undefined,
];
const year = new StockYear(calendar, {
  home: 0,
  mortality: [
    [0.2, 0.2],
    [0.3, 0.3],
  ],
  fishing: [[0.4, 0.8]],
  movement: { timing: "sequential", matrices: [moving, moving] },
  spawningTime: 0,
  maturity: [],
  weight: [],
});
const release = { year: 0, season: 0, region: 0, tags: [[1000, 0]] };
const autumn = (each) => ({ year: each, from: 1, to: 2 });
const recaptures = (fish, spells) =>
  new Liberty(calendar, [{ year: () => year, ...fish }], { shedding: 0.1, reporting: () => [[0.5]] })
    .recaptures(release, spells)
    .flat();
const baranov = (f, z) => (f / z) * (1 - Math.exp(-0.75 * z));

test("tags move, die, are shed and grow older, as worked out by hand", () => {
  const [away, home] = [0.3, 0.7].map((share) => 1000 * Math.exp(-0.3 * 0.25) * share);
  const later = away * Math.exp(-0.8 * 0.75 - 0.4 * 0.25) + home * Math.exp(-0.3) * 0.3;
  const [first, second] = recaptures({}, [autumn(0), autumn(1)]);
  expect(first).toBeCloseTo(0.5 * away * baranov(0.4, 0.8), 10);
  expect(second).toBeCloseTo(0.5 * later * baranov(0.8, 1.2), 10);
  // The seasons that are not asked for pass all the same.
  expect(recaptures({}, [autumn(1)])[0]).toBeCloseTo(second, 10);
  expect(recaptures({}, [{ year: 1, from: 0, to: 2 }])[0]).toBeCloseTo(second, 10);
});

test("only landed tags are reported, and those outside the presence are lost", () => {
  const [all] = recaptures({}, [autumn(0)]);
  expect(recaptures({ landed: () => [[0.1, 0.2]] }, [autumn(0)])[0]).toBeCloseTo(all / 4, 10);
  const arriving = 1000 * Math.exp(-0.3 * 1.25) * 0.7 * 0.3;
  expect(recaptures({ presence: [[0, 1], []] }, [autumn(1)])[0]).toBeCloseTo(0.5 * arriving * baranov(0.8, 1.2), 10);
});
