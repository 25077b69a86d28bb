import { endingIn, resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { Prepared } from "../../src/index.js";
import { fitOf, fitted } from "../examples.js";
import { design } from "../small-stock.js";

test("selectivity and catchability have the errors of the parameters that they are", () => {
  const { result } = fitted("basic", {
    "selectivity.spring": { form: "age-specific", value: [0.2, 0.5, 0.8, 1, 1, 1, 1, 1], estimate: [1, 2, 3] },
  });
  const [block, own] = [result.indices.spring.blockSelectivity.spring, result.parameters["selectivity.spring"]];
  expect(Math.min(...own.se.slice(0, 2))).toBeGreaterThan(0.001);
  expectClose([block.value, block.se].flat(), [own.value, own.se].flat(), 1e-8);
  const q = result.parameters["indices.spring.catchability"];
  expectClose(result.indices.spring.catchabilityEstimate.logSe[7], q.se / q.value, 1e-8);
});

test("the total catch is better known than if the fleets' errors all went one way", () => {
  const { catch: all, fleets } = fitOf("stock").result;
  const [a, b] = Object.values(fleets).map((fleet) => fleet.catch.value[10] * fleet.catch.logSe[10]);
  expect((all.value[10] * all.logSe[10]) / Math.hypot(a, b)).toBeCloseTo(1, 1);
});

test("a model that is cut short reports only the blocks of the years that it keeps", () => {
  const uses = [
    { years: [1995, 2022], use: "f" },
    { years: [2023, 2024], use: "late" },
  ];
  const model = resolveModel(design({ fleets: { f: { selectivity: uses } }, selectivity: { late: [3, 0.5] } }));
  const blocksOf = (each) => Object.keys(new Prepared(each).unfitted().result.fleets.f.blockSelectivity);
  expect([model, endingIn(model, 2022)].map(blocksOf)).toEqual([["f", "late"], ["f"]]);
});
