import { log, sub } from "@wham-ts/autodiff";
import { estimate } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { agesIn, fit, recruiting, simulated, YEARS } from "../small-stock.js";

const penalized = (biasAdjustment) => recruiting({ deviations: { sd: 0.6, treatment: "penalized" }, biasAdjustment });
// The last years have no ages, and so little to tell their recruitment.
const EARLY = YEARS.slice(0, -4);
const file = simulated({
  fleets: { f: { ageComposition: agesIn(EARLY) } },
  indices: { i: { ageComposition: agesIn(EARLY) } },
});

test("each year's share is 1 − SE²/σ², from a fit without the correction", () => {
  const errors = fit(file, penalized(false)).derive(({ histories: [{ numbers, predicted }] }) =>
    estimate(YEARS.slice(1).map((_, y) => sub(log(numbers[y + 1][0][0]), log(predicted[y + 1][0][0])))),
  ).se;
  const shares = fit(file, penalized(true)).result.stocks.s.biasAdjustment.slice(1);
  expectClose(
    shares,
    errors.map((se) => Math.max(0, 1 - (se / 0.6) ** 2)),
    1e-4,
  );
  expect(shares[10]).toBeGreaterThan(0.9);
  expect(shares.at(-1)).toBeLessThan(0.4);
});

test("a share b in every year raises the mean by exp(b σ²/2), and leaves the stock alone", () => {
  const [none, half] = [false, YEARS.slice(1).map(() => 0.5)].map((shares) => fit(file, penalized(shares)).result);
  const mean = ({ parameters }) => parameters["stocks.s.recruitment.mean"].value;
  expectClose([mean(half) / mean(none), half.ssb.value], [Math.exp((0.5 * 0.36) / 2), none.ssb.value], 1e-5);
});
