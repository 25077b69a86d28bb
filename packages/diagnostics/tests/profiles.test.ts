import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fitOf, fitted } from "../../assessment/tests/examples.js";
import { profile } from "../src/index.js";

test("at the end of a profile's interval, the nll has risen by 1.92", async () => {
  const path = "stocks.groundfish.survival.deviations.sd";
  const {
    [path]: { interval },
  } = await profile(fitOf("basic"), { parameters: [path] });
  for (const end of interval)
    expectClose(fitted("basic", { [path]: end }).result.nll - fitOf("basic").result.nll, 1.92, 0.02);
});
