import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { rhoAdjusted } from "../src/index.js";

const series = (value, logSe) => ({ value: [1, value], logSe: [1, logSe] });
const adjusted = (rho, logSe = 0.1) =>
  rhoAdjusted(
    { years: [2019, 2020], ssb: series(1000, logSe), fbar: series(0.3, 0.2), stocks: {}, regions: {} },
    { ssb: rho, fbar: -0.25, stocks: {}, regions: {} },
  );

test("SSB and F are divided by 1 + ρ, and set against their 90% intervals", () => {
  const { year, ssb, fbar } = adjusted(0.25);
  expectClose(
    [year, ssb.adjusted, ssb.lower, ssb.upper, fbar.adjusted, fbar.upper],
    [2020, 800, 848.33, 1178.79, 0.4, 0.41686],
    1e-5,
  );
  expect([ssb.isOutside, fbar.isOutside]).toEqual([true, false]);
});

test("without a ρ or an error there is no verdict", () => {
  expect([adjusted(null).ssb.isOutside, adjusted(0.25, null).ssb.isOutside]).toEqual([null, null]);
});

test("an adjusted value may lie outside on either side, and a ρ of −1 or below adjusts nothing", () => {
  expect([-0.2, -0.1, 0.1].map((rho) => adjusted(rho).ssb.isOutside)).toEqual([true, false, false]);
  expect([adjusted(-1).ssb.adjusted, adjusted(-0.5).ssb.adjusted, adjusted(0.25, null).ssb.lower]).toEqual([
    null,
    2000,
    null,
  ]);
  const unknown = rhoAdjusted(
    { years: [2019, 2020], ssb: series(null, 0.1), fbar: series(0.3, 0.2), stocks: {}, regions: {} },
    { ssb: 0.1, fbar: 0, stocks: {}, regions: {} },
  );
  expect(unknown.ssb).toEqual({ estimate: null, adjusted: null, lower: null, upper: null, isOutside: null });
});
