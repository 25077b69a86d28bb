import { expect, test } from "vitest";
import { fit, simulated } from "../small-stock.js";

const surviving = (sd) =>
  fit(
    simulated({
      stocks: { s: { survival: { deviations: { year: "iid", age: "iid", sd } } } },
      projections: { p: { years: 8, fishing: { f: 0 } } },
    }),
  ).result.projections.p;

test("with large survival deviations, the median SSB is given beside the path, and lies above it", () => {
  const { ssb, median } = surviving(0.8);
  // Each age is lognormal about the path, so the median of their sum lies between the path and its mean.
  const ratio = median.ssb.at(-1) / ssb.value.at(-1);
  expect(ratio).toBeGreaterThan(1.5);
  expect(ratio).toBeLessThan(Math.exp((8 * 0.8 ** 2) / 2));
});

test("with small ones there is none", () => {
  expect(surviving(0.1).median).toBeUndefined();
});
