import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, fitted, range, rowsOf, total } from "../examples.js";
import { fit, known, recruiting, simulated, WARMING } from "../small-stock.js";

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

test("a value that is given for a centred covariate is in the units of its data", () => {
  const file = simulated({
    covariates: { t: { ...known(WARMING.map((x) => 10 + x)).t, center: true } },
    ...recruiting({ effects: [{ covariate: "t", value: 0.3 }] }),
    referencePoints: { covariates: { t: 10.5 } },
    projections: { p: { years: 4, fishing: "spr", covariates: { t: [10.5, 10.5, 10.5, 10.5] } } },
  });
  const [plain, centred] = [false, true].map((center) => fit(file, { covariates: { t: { center } } }).result);
  const { "stocks.s.recruitment.mean": mean, "stocks.s.recruitment.effects.t": slope } = plain.parameters;
  expectClose(centred.projections.p.stocks.s.recruitment.value[3], mean.value * Math.exp(10.5 * slope.value), 1e-4);
  expectClose(centred.referencePoints.spr.static.ssb.value, plain.referencePoints.spr.static.ssb.value, 1e-4);
});

test("with a catch multiplier, the yield is the true one, and what would be reported is beside it", () => {
  const file = simulated({ referencePoints: {}, projections: { p: { fishing: { catch: 3000 } } } });
  const { referencePoints, projections } = fit(file, { fleets: { f: { catchMultiplier: 2 } } }).result;
  const plain = fit(file).result;
  const { yield: whole, reportedYield } = referencePoints.spr.static;
  expectClose([whole.value / 2, reportedYield.value], [1, 1].fill(plain.referencePoints.spr.static.yield.value), 1e-4);
  expectClose([projections.p.catch.value[0], projections.p.trueCatch.value[0]], [3000, 6000]);
  expectClose(projections.p.fbar.value, plain.projections.p.fbar.value, 1e-4);
});

test("expected recruitment is the predicted one less the lognormal correction", () => {
  const assessment = fit(simulated(), recruiting({ deviations: { sd: 0.5 } }));
  const level = (recruitment) =>
    assessment.advise({ referencePoints: { recruitment } }).referencePoints.spr.static.stocks.s.recruitment.value;
  const years = [2000, 2009];
  const estimates = assessment.result.stocks.s.recruitment.value.slice(5, 15);
  const mean = assessment.result.parameters["stocks.s.recruitment.mean"].value;
  const found = ["estimated", "predicted", "expected"].map((use) => level({ use, years }));
  expectClose(found, [total(estimates) / 10, mean, mean * Math.exp(-0.125)]);
});
