import { log } from "@wham-ts/autodiff";
import { expect, test } from "vitest";
import { fit, normal, Problem, StartError } from "../src/index.js";
import { groupedData, oneWay } from "./models.js";

const data = groupedData(12, 5);

test("a start that is not finite names its term", () => {
  const model = (context) =>
    context.observe({ name: "y", at: { year: 1990 } }, 1, normal(log(context.fixed("x", { start: -1 })), 1));
  expect(() => fit(model)).toThrow(StartError);
  expect(() => fit(model)).toThrow("y (year 1990)");
});

test("a stored fit reports as the original does, and is refused by another model", () => {
  const result = fit(oneWay(data));
  const stored = JSON.parse(JSON.stringify(result));
  expect(new Problem(oneWay(data)).restore(stored).report()).toEqual(result.report());
  expect(() => new Problem(oneWay(data.slice(1))).restore(stored)).toThrow(/not those of this model/);
});
