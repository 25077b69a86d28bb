import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { differentiate, exp, logRising } from "../src/index.js";

test.each([0.3, 50, 9999, 10001, 1e8, 1e15])(
  "from %d, three rising steps are the product of three factors",
  (alpha) => {
    const factors = [alpha, alpha + 1, alpha + 2];
    const { value, gradient } = differentiate(([x]) => logRising(exp(x), 3), [0]);
    const at = [Math.log(alpha)];
    expectClose(
      [value(at), gradient(at)[0]],
      [Math.log(factors.reduce((a, b) => a * b)), factors.reduce((all, factor) => all + alpha / factor, 0)],
      1e-10,
    );
  },
);
