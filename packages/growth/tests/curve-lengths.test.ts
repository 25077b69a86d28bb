import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { curveLengths } from "../src/index.js";
import { growth, means } from "./one-curve.js";

const closedForm = (age) => 70 - 55 * Math.exp(-0.25 * (age - 1));

test("constant growth follows the curve, in any year and within it", () => {
  const lengths = curveLengths(growth);
  expectClose(lengths.onJanuary1(7).slice(0, 4), [1, 2, 3, 4].map(closedForm));
  expectClose(lengths.at(3, 0.4).slice(0, 4), [1.4, 2.4, 3.4, 4.4].map(closedForm));
  expect(lengths.onJanuary1(0)[4]).toBeGreaterThan(closedForm(5));
  expect(lengths.onJanuary1(0)[4]).toBeLessThan(70);
});

test("a good year is carried along its cohorts", () => {
  const lengths = curveLengths({ ...growth, parameters: (year) => (year === 1 ? { ...means, rate: 0.5 } : means) });
  expectClose(lengths.onJanuary1(1)[1], closedForm(2));
  expectClose(lengths.onJanuary1(2)[1], 70 - 55 * Math.exp(-0.5));
  expectClose(lengths.onJanuary1(3)[2], 70 - 55 * Math.exp(-0.75));
});

test("without shrinking, a fish above the year's asymptote keeps its length, and others grow as before", () => {
  const parameters = () => ({ ...means, asymptoticLength: 30 });
  const [free, held] = [true, false].map((shrinking) =>
    curveLengths({ ...growth, parameters, shrinking }).onJanuary1(1),
  );
  expect(free[3]).toBeLessThan(closedForm(3));
  expectClose(held[3], closedForm(3));
  expectClose(held[1], free[1]);
});
