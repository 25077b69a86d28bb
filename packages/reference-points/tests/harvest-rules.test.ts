import { expectClose } from "@wham-ts/tooling/testing";
import { describe, test } from "vitest";
import { constantF, hockeyStick, withChangeLimit } from "../src/index.js";

describe("harvest rules", () => {
  const seeing = (ssb) => ({
    year: 2020,
    ssb,
    lastAdvice: 100,
    sprPoint: () => ({ f: 0.2, ssb: 1000 }),
    catchAt: (f) => 1000 * f,
  });

  test("a hockey stick falls in a line from its trigger to its limit", () => {
    expectClose(
      [100, 500, 2000].map((ssb) => hockeyStick(40, { limit: 0.2, trigger: 0.8 })(seeing(ssb))),
      [0, 100, 200],
    );
  });

  test("a limit on change holds both ways", () => {
    expectClose(
      [0.5, 0.11, 0].map((f) => withChangeLimit(constantF(f), 0.2)(seeing(500))),
      [120, 110, 80],
    );
  });
});
