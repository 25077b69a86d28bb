import { expect, test } from "vitest";
import { countEffects } from "../../src/index.js";
import { fitOf, model, total } from "../examples.js";

const STOCK = "stocks.groundfish";

test("tied ages are one parameter", () => {
  const { fixed } = countEffects(
    model("basic", {
      [`${STOCK}.naturalMortality`]: {
        value: 0.2,
        estimate: [
          [1, 2],
          [3, 4, 5, 6],
        ],
      },
    }),
  );
  expect(total(Object.values(fixed)) - fitOf("basic").result.fixedEffects).toBe(2);
});
