import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { sample } from "../src/index.js";

test("the posterior of SSB is near the Laplace estimate", async () => {
  const { ssb, divergences } = await sample(fitOf("regions"), { chains: 2, warmup: 100, draws: 150 });
  const { value, logSe } = fitOf("regions").result.ssb;
  expect(divergences).toBe(0);
  expect(Math.abs(Math.log(ssb.at(-1).median / value.at(-1)))).toBeLessThan(logSe.at(-1) / 2);
  expectClose(Math.log(ssb.at(-1).upper / ssb.at(-1).lower), 3.92 * logSe.at(-1), 0.25, 0);
});
