import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, rowsOf, total } from "../examples.js";

test("total biomass is numbers times weights, with an error", () => {
  const { totalBiomass, stocks } = fitOf("basic").result;
  const [, ...weights] = rowsOf("basic", "weight.csv")[10];
  expectClose(
    totalBiomass.value[10],
    total(stocks.groundfish.numbersAtAge.groundfish[10].map((n, a) => n * weights[a])),
  );
  expect(totalBiomass.logSe[10]).toBeGreaterThan(0);
});
