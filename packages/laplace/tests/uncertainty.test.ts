import { add, exp, mul } from "@wham-ts/autodiff";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { estimate, fit, logEstimate, normal } from "../src/index.js";
import { groupedData, oneWay } from "./models.js";

const data = groupedData(12, 5);

test("estimates and errors are those of the analysis of variance", () => {
  const result = fit(oneWay(data));
  const report = result.report();
  const means = data.map(average);
  const within = average(data.map(variance));
  const total = (variance(means) * 11) / 12;
  expect(result.converged).toBe(true);
  expectClose(
    [report.mean.value, report.within.value ** 2, report.between.value ** 2],
    [average(means), within, total - within / 5],
    1e-6,
  );
  expectClose([report.mean.se, report.within.se], [Math.sqrt(total / 12), Math.sqrt(within / 96)], 1e-5);
});

test("the error of a prediction has both its conditional and its estimation part, and a new effect adds its own", () => {
  const result = fit(oneWay(data, { between: 1, within: 0.5 }));
  const shrinkage = 1 / (1 + 0.05);
  expectClose(result.report().levels.se[0] ** 2, shrinkage * 0.05 + ((1 - shrinkage) ** 2 * 1.05) / 12, 1e-6);
  const future = result.report((context) =>
    logEstimate(exp(add(context.fixed("mean", { start: 0 }), context.latent("new", normal(0, 2))))),
  );
  expectClose(future.logSe ** 2, 1.05 / 12 + 4, 1e-6);
});

test("confounded parameters are named, and only what they determine has an error", () => {
  const result = fit((context) => {
    const [a, b] = ["a", "b"].map((name) => context.fixed(name, { start: 1, link: "log" }));
    context.fixed("idle", { start: 0 });
    data[0].forEach((y) => void context.observe("y", y, normal(mul(a, b), 1)));
    return { a: estimate(a), product: estimate(mul(a, b)) };
  });
  expect(result.converged).toBe(false);
  expect(result.findings.map(({ kind }) => kind)).toEqual(["confounded", "uninformed"]);
  expect(result.findings[0].parameters.map(({ name }) => name).sort()).toEqual(["a", "b"]);
  expect(result.report().a.se).toBeNull();
  expectClose(result.report().product.se, 1 / Math.sqrt(5), 1e-4);
});
