// MSY where recruitment drops at once to 0, against a scan of the yield.
import fc from "fast-check";
import { expect, test } from "vitest";
import { fMaxPoint, msyPoint, perRecruit, simpleConditions } from "../src/index.js";

const stockWith = (naturalMortality) =>
  simpleConditions({
    naturalMortality,
    selectivity: [0.3, 0.8, 1, 1, 1],
    maturity: [0, 0.5, 1, 1, 1],
    weight: [0.1, 0.5, 1.1, 1.8, 3],
  });
const one = stockWith(0.2);
const two = { ...one, stocks: [...one.stocks, ...stockWith(0.3).stocks] };

test("is at Fmax if the stock replaces itself there, and otherwise at the edge", () => {
  const fMax = fMaxPoint(one);
  const [{ ssb }] = perRecruit(one, fMax.f);
  expect(msyPoint(one, [() => 1000], [0.5 * ssb]).f).toBeCloseTo(fMax.f, 8);
  const edge = msyPoint(one, [() => 1000], [1.5 * ssb]);
  expect(edge.f).toBeLessThan(fMax.f);
  expect(edge.ssb).toBeCloseTo(1500 * ssb, 6);
});

test("does not exist for a stock that is below its edge unfished", () => {
  expect(msyPoint(one, [() => 1000], [100]).reason).toMatch(/cannot replace itself/);
});

test("of two stocks is the greatest yield of any F, even if one is lost there", () => {
  const grid = Array.from({ length: 600 }, (_, k) => perRecruit(two, (k + 1) / 500));
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(0.5, 6), between(0.5, 6), between(10, 3000), (first, second, plateau) => {
      const [edges, levels] = [
        [first, second],
        [1000, plateau],
      ];
      const total = (row) =>
        row.reduce((sum, { ssb, yields }, s) => sum + (ssb >= edges[s] ? levels[s] * yields[0] : 0), 0);
      const best = Math.max(...grid.map(total));
      const [found] = msyPoint(
        two,
        levels.map((level) => () => level),
        edges,
      ).yields;
      expect(found / best).toBeGreaterThan(1 - 1e-9);
      expect(found / best).toBeLessThan(1.03);
    }),
    { seed: 1, numRuns: 25 },
  );
});
