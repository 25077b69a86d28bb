import { mul } from "@wham-ts/autodiff";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, normal } from "../src/index.js";
import { groupedData, oneWay } from "./models.js";

const data = groupedData(12, 5);

test("a fit that starts on a saddle, or stuck at a limit, frees itself and says so", () => {
  const saddle = fit((context) => {
    const x = context.fixed("x", { start: 0 });
    context.observe("y", 4, normal(mul(x, x), 1));
  });
  expect([saddle.converged, saddle.remedies]).toEqual([true, ["left a saddle"]]);
  expectClose(Math.abs(saddle.values.get("x")), 2, 1e-6);
  const stuck = fit(oneWay(data), { start: new Map([["between", -12]]) });
  expect(stuck.remedies).toEqual(["released from a limit"]);
  expectClose(stuck.nll, fit(oneWay(data)).nll);
});

test("a search that is cut short is not called converged", () => {
  const result = fit(oneWay(data), { iterations: 1, retry: false });
  expect([result.converged, result.findings[0].kind, result.report().mean.se]).toEqual([false, "gradient", null]);
});
