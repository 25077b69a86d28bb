import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { Assessment } from "../src/index.js";
import { fitOf, fitted, range, rowsOf, total } from "./examples.js";

const MATURITY = [0.02, 0.15, 0.55, 0.9, 0.98, 1, 1, 1];
const lastFive = (table) => table[0].map((_, a) => total(table.slice(-5).map((row) => row[a])) / 5);

/** By hand, from the result's own tables. */
function ssbPerRecruit({ fleets, stocks }, f) {
  const weight = lastFive(rowsOf("stock", "weight.csv").map((row) => row.slice(1)));
  const m = lastFive(stocks.groundfish.naturalMortality.groundfish);
  const [trawl, gillnet] = Object.values(fleets).map((fleet) => lastFive(fleet.fishingMortalityAtAge));
  const pattern = trawl.map((x, a) => x + gillnet[a]);
  const z = pattern.map((x, a) => m[a] + (f * x) / Math.max(...pattern));
  const alive = z.map((_, a) => Math.exp(-total(z.slice(0, a))) / (a === 7 ? 1 - Math.exp(-z[a]) : 1));
  return total(alive.map((n, a) => n * Math.exp(-0.25 * z[a]) * MATURITY[a] * weight[a]));
}

test("with M rising over time, the reported F leaves 40% under the last five years' M", () => {
  const rising = range(0, 39).map((y) => new Array(8).fill(0.1 + 0.005 * y));
  const { result } = fitted("basic", { "stocks.groundfish.naturalMortality": rising, referencePoints: {} });
  const { spr, averageYears } = result.referencePoints;
  expect(averageYears.naturalMortality).toEqual([2020, 2024]);
  expectClose(lastFive(result.stocks.groundfish.naturalMortality.groundfish)[0], 0.285);
  expectClose(spr.static.stocks.groundfish.unfishedSsbPerRecruit.value, ssbPerRecruit(result, 0));
  expectClose(ssbPerRecruit(result, spr.static.f.value) / ssbPerRecruit(result, 0), 0.4, 1e-9);
});

test.each(["stock", "regions", "growth"])("a long projection of %s at that F arrives at the reported SSB", (name) => {
  const long = { years: 150, fishing: "spr", recruitment: "reference" };
  const steady = {
    "stocks.fish.growth.rate.deviations": undefined,
    "stocks.fish.growth.referenceLength.deviations": undefined,
  };
  const { projections, referencePoints } = (name === "growth" ? fitted(name, steady) : fitOf(name)).advise({
    projections: { long },
  });
  expectClose(projections.long.ssb.value.at(-1), referencePoints.spr.static.ssb.value, 1e-6);
});

test("projections leave the fit unchanged, and come the same from a stored one", () => {
  const request = { projections: { quota: { years: 2, fishing: { catch: 9000 } } } };
  const before = fitOf("stock");
  const after = before.withAdvice(request).result;
  const restored = Assessment.restore(JSON.parse(JSON.stringify(before))).withAdvice(request).result;
  expect([after.nll, after.ssb, after.parameters]).toEqual([
    before.result.nll,
    before.result.ssb,
    before.result.parameters,
  ]);
  expectClose(after.projections.quota.catch.value, [9000, 9000]);
  expectClose(restored.projections.quota.ssb.logSe, after.projections.quota.ssb.logSe);
});

test("a catch is split among the fleets by their shares", () => {
  const fishing = { catch: 10_000, shares: { trawl: 3, gillnet: 1 } };
  const { fleets } = fitOf("stock").advise({ projections: { split: { years: 1, fishing } } }).projections.split;
  expectClose([fleets.trawl.catch.value, fleets.gillnet.catch.value], [7500, 2500]);
});

test("a catch option is the projection that it stands for", () => {
  const {
    catchOptions: [option],
    projections,
  } = fitOf("stock").advise({ catchOptions: { f: [0.3] }, projections: { same: { years: 2, fishing: { f: 0.3 } } } });
  expectClose([option.catch.value, option.ssb.value], [projections.same.catch.value[0], projections.same.ssb.value[1]]);
  const { fRatio } = fitOf("stock").advise({
    projections: { taken: { years: 1, fishing: { catch: option.catch.value } } },
  }).projections.taken.status.spr;
  expectClose([option.spr.fRatio.value, option.spr.fRatio.logSe], [fRatio.value, fRatio.logSe], 1e-7);
});

test("a catch larger than the stock names its year, and the years before it stand", () => {
  const { greedy } = fitOf("stock").advise({
    projections: { greedy: { years: 3, fishing: [{ catch: 1e4 }, { catch: 1e7 }, "last"] } },
  }).projections;
  expect(greedy.reason).toMatch(/2026.*more than the stock can give/);
  expectClose(greedy.catch.value[0], 1e4);
  expect(greedy.catch.value.slice(1)).toEqual([null, null]);
});

test("a stock that cannot replace itself has no MSY, but has its other reference points", () => {
  const { referencePoints } = fitted("stock", {
    "stocks.groundfish.recruitment": { model: "beverton-holt", alpha: 0.01, beta: 1e-6 },
  }).result;
  expect(referencePoints.msy.static).toBeUndefined();
  expect(referencePoints.msy.reasons.join()).toMatch(/cannot replace itself/);
  expect(referencePoints.spr.static.f.value).toBeGreaterThan(0);
});

test("status is the last year over the reference points, and its chances sum to 1", () => {
  const { status, ssb, referencePoints } = fitOf("regions").result;
  expectClose(status.spr.ssbRatio.value, ssb.value.at(-1) / referencePoints.spr.static.ssb.value);
  for (const each of [status.spr, status.spr.stocks.north, status.spr.regions.south])
    expectClose(total(Object.values(each.kobe)), 1);
});
