import { describe, expect, test } from "vitest";
import { totalSsb } from "../../src/population.js";
import { cod, expectSame, run, SEEDS, STOCK, YEARS } from "../two-regions.js";

const sharing = (shares) => cod({ presence: null, recruitment: { shares } });

describe.each(SEEDS)("at the values of seed %i", (seed) => {
  test("shares with the home alone are no shares", () => {
    expectSame(run(seed, cod({ recruitment: { shares: { north: 3 } } })).terms, run(seed).terms);
  });

  test("only the ratios of the shares matter", () => {
    const shares = (k) => sharing({ north: k, south: { value: 0.6 * k, deviations: { year: "ar1" } } });
    expectSame(run(seed, shares(7)).terms, run(seed, shares(1)).terms);
  });

  test("known shares of annual recruits give the data of one stock for each nursery", () => {
    const recruits = YEARS.slice(1).map((_, y) => 9000 + 2000 * Math.cos(y));
    const stock = (share, region, other) => ({
      ...STOCK,
      region,
      naturalMortality: 0.25,
      presence: { [other]: [2, 3, 4] },
      movement: {
        moves: {
          out: { ...STOCK.movement.moves.out, estimate: false },
          back: { ...STOCK.movement.moves.back, estimate: false },
        },
      },
      initialNumbers: { model: "equilibrium", recruitment: 9000 * share, fishingMortality: 0.2 },
      recruitment: { value: recruits.map((each) => each * share), estimate: false },
    });
    const whole = stock(1, "north", "south");
    const one = {
      ...whole,
      presence: undefined,
      recruitment: { ...whole.recruitment, shares: { north: 3, south: 1 } },
    };
    const two = { a: stock(0.75, "north", "south"), b: stock(0.25, "south", "north") };
    expectSame(
      run(seed, { stocks: { cod: null, one } }).observed,
      run(seed, { stocks: { cod: null, ...two } }).observed,
    );
  });

  test("SSB counts the fish of the spawning regions", () => {
    const ssb = (spawningRegions) =>
      totalSsb(run(seed, sharing({ north: 1, south: 1 }), cod({ spawningRegions })).population, 5);
    expectSame(ssb(["north"]) + ssb(["south"]), ssb(undefined));
    expect(ssb(["south"])).toBeGreaterThan(0);
  });
});

test.each(["by-age", "random"])(
  "with %s initial numbers, the home's first age is all the first year's recruits",
  (model) => {
    const start = cod({
      initialNumbers: { model, value: [8000, 3000, 2000, 1000], recruitment: null, fishingMortality: null },
    });
    expectSame(run(0, sharing({ north: 3, south: 1 }), start).numbers[0].slice(0, 2), [
      [6000, 2000],
      [3000, 3000],
    ]);
  },
);
