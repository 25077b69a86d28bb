import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { catchesOf, fullF, takingCatch, takingMost } from "../src/index.js";
import { growing } from "./stocks.js";

test("a catch that is asked for is taken", () => {
  const numbers = [[[900], [400], [200], [90], [70]]];
  expectClose(catchesOf(takingCatch(growing(), numbers, 300), numbers), [300], 1e-9);
  expect(takingCatch(growing(), numbers, 1e5).reason).toMatch(/more than the stock can give/);
});

/** One fleet fishes only the youngest age, of which there is little, and the other fishes the rest. */
function twoFleets() {
  const { calendar, stocks } = growing();
  const fishing = [
    [1, 0, 0, 0, 0],
    [0, 1, 1, 1, 1],
  ];
  return {
    calendar: { ...calendar, fleets: [...calendar.fleets, ...calendar.fleets] },
    stocks: [{ ...stocks[0], fishing, catchWeight: [stocks[0].weight, stocks[0].weight] }],
  };
}
const NUMBERS = [[[900], [400], [200], [90], [70]]];

test("a catch that is too great for one fleet is not blamed on the total", () => {
  expectClose(catchesOf(takingCatch(twoFleets(), NUMBERS, [50, 10]), NUMBERS), [50, 10], 1e-9);
  expect(takingCatch(twoFleets(), NUMBERS, [100, 10]).reason).toMatch(
    /at least one fleet is more than the stock can give/,
  );
});

test("a catch that is missing or is not a number is not taken for a closure", () => {
  for (const target of [Number.NaN, [50], [50, Number.NaN]]) {
    expect(takingCatch(twoFleets(), NUMBERS, target).reason).toMatch(/missing, or is not a number/);
    expect(fullF(takingMost(twoFleets(), NUMBERS, target))).toBeNaN();
  }
});
