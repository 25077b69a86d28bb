import { expect, test } from "vitest";
import { fitOf, model } from "../../assessment/tests/examples.js";
import { selfTest } from "../src/index.js";

test("an unconditional self-test recovers SSB, and its intervals cover", async () => {
  const { converged, series } = await selfTest(fitOf("basic"), { replicates: 40, conditional: false });
  expect(converged).toBeGreaterThan(37);
  expect(Math.abs(series.ssb.overall.median)).toBeLessThan(0.03);
  expect(series.ssb.overall.coverage).toBeGreaterThan(0.88);
  expect(series.ssb.overall.coverage).toBeLessThan(0.99);
});

test("a cross-test with too high an M overestimates SSB", async () => {
  const fitted = model("basic", { "stocks.groundfish.naturalMortality": 0.4 });
  expect((await selfTest(fitOf("basic"), { replicates: 2, fitted })).series.ssb.overall.median).toBeGreaterThan(0.15);
});
