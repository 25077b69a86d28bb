import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { movementForms } from "../src/index.js";
import { moving, numbers, twoRegions } from "./two-regions.js";

test.each([1e-9, 1e-3, 1, 50, 1e4])("simultaneous movement at a rate of %d has its closed form", (rate) => {
  const year = twoRegions([1], [0.2, 0.2, 0, 0], moving("simultaneous", [1], rate, 2 * rate));
  expectClose(year.next(numbers)[1][1], (100 * Math.exp(-0.2) * -Math.expm1(-3 * rate)) / 3, 1e-9, 0);
});

test("fish that must leave all go by the moves that are open", () => {
  const moves = [
    { from: 0, to: 1, linked: 0 },
    { from: 0, to: 2, linked: Math.log(3) },
  ];
  const shares = (mustLeave) =>
    movementForms.sequential.matrix({ regions: ["a", "b", "c"], season: 0, parameters: {}, moves, mustLeave })[0];
  expectClose(shares([]), [0.2, 0.2, 0.6]);
  expectClose(shares([0]), [0, 0.25, 0.75]);
});
