import { expect, test } from "vitest";
import { fitModel } from "../../src/index.js";
import { range, total } from "../examples.js";
import { whiting, whitingFit } from "../whiting.js";

const projected = (fishing, more = {}) =>
  whitingFit().advise({ projections: { it: { fishing, ...more } } }).projections.it;

test("continue has the estimates of last, and k steps more variance in year k", () => {
  const { fleets, fullF } = whitingFit().result;
  const [last, onward] = [projected("last"), projected("continue")];
  const peak = fleets.trawl.selectivity.at(-1).indexOf(1);
  const step = fleets.trawl.stepSd.value[peak];
  for (const k of range(0, 2)) {
    expect(onward.ssb.value[k] / last.ssb.value[k]).toBeCloseTo(1, 10);
    expect(onward.fullF.logSe[k] ** 2).toBeCloseTo(fullF.logSe.at(-1) ** 2 + (k + 1) * step ** 2, 8);
  }
  // The walk has gone on unseen under the rules before it.
  expect(projected([{ fbar: 0.1 }, "average", "continue"]).fullF.logSe[2]).toBeCloseTo(onward.fullF.logSe[2], 8);
});

test("fbar scales the mean pattern of the averaging years", () => {
  const past = whitingFit().result.fleets.trawl.fishingMortalityAtAge.slice(-5);
  const mean = past[0].map((_, a) => total(past.map((row) => row[a])));
  const { fleets, fbar } = projected({ fbar: 0.3 });
  expect(fbar.value[1]).toBeCloseTo(0.3, 12);
  expect(fleets.trawl.fishingMortalityAtAge[1][0]).toBeCloseTo((0.3 * mean[0]) / (total(mean.slice(1, 5)) / 4), 12);
  const [none, some] = whitingFit().advise({ catchOptions: { fbar: [0, 0.3] } }).catchOptions;
  expect([none.catch.value, none.landings.value]).toEqual([0, 0]);
  expect(some.landings.value / fleets.trawl.landings.value[0]).toBeCloseTo(1, 6);
});

test("landings and the shares before spawning are averaged, and the stock settles at its reference point", () => {
  const byYear = (early, late) => range(2007, 2024).map((year) => new Array(7).fill(year < 2023 ? early : late));
  const { result } = fitModel(
    whiting({
      "stocks.whiting.spawningTime": undefined,
      "stocks.whiting.beforeSpawning": { fishing: byYear(0.1, 0.6), naturalMortality: 0.4 },
      "fleets.trawl.landings": { share: byYear(0.5, 1) },
      referencePoints: {},
      projections: { long: { years: 60, fishing: "spr", recruitment: "reference" } },
    }),
  );
  const { ssb, fleets, stocks } = result.projections.long;
  expect(fleets.trawl.landings.value[0] / fleets.trawl.catch.value[0]).toBeCloseTo(0.7, 12);
  const spawners =
    stocks.whiting.numbersAtAge.whiting[0][3] * Math.exp(-0.3 * fleets.trawl.fishingMortalityAtAge[0][3] - 0.4 * 0.2);
  expect(stocks.whiting.ssbAtAge[0][3]).toBeCloseTo(0.43 * spawners, 6);
  expect(ssb.value.at(-1) / result.referencePoints.spr.static.ssb.value).toBeCloseTo(1, 5);
});

test("MSY under a hockey stick is at its breakpoint, where that comes before Fmax", () => {
  const recruitment = { model: "hockey-stick", plateau: { value: 3e5 }, breakpoint: 1.5e5 };
  const { referencePoints } = fitModel(
    whiting({ "stocks.whiting.recruitment": recruitment, referencePoints: {} }),
  ).result;
  const { f, ssb } = referencePoints.msy.static;
  expect(ssb.value).toBeCloseTo(1.5e5, 3);
  expect(ssb.logSe).toBeCloseTo(0, 6);
  expect(f.logSe).toBeGreaterThan(0.05);
});

test("projections take the mean of the last period", () => {
  const { result } = fitModel(whiting({ "stocks.whiting.recruitment.breaks": [2014], projections: { it: {} } }));
  const [early, late] = result.parameters["stocks.whiting.recruitment.mean"].value;
  expect(result.projections.it.stocks.whiting.recruitment.value[2]).toBeCloseTo(late, 4);
  expect(Math.abs(early / late - 1)).toBeGreaterThan(0.1);
});
