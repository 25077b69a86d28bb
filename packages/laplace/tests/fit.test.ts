import { add, exp, log, mul, sub } from "@wham-ts/autodiff";
import { average, between, differences, expectClose, forAll, variance } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { estimate, fit, logEstimate, normal, Problem, StartError } from "../src/index.js";
import { groupedData, multivariateNormalNll, oneWay } from "./models.js";

const data = groupedData(12, 5);

test.each(["webassembly", "javascript"])("on %s, a linear mixed model has its exact marginal likelihood", (backend) => {
  const problem = new Problem(oneWay(data), { backend });
  const exact = ([mean, logBetween, logWithin]) => {
    const covariance = data[0].map((_, i) =>
      data[0].map((_, j) => Math.exp(2 * logBetween) + (i === j ? Math.exp(2 * logWithin) : 0)),
    );
    return data.reduce(
      (nll, values) =>
        nll +
        multivariateNormalNll(
          values.map((y) => y - mean),
          covariance,
        ),
      0,
    );
  };
  forAll(
    fc.tuple(between(0, 5), between(-1, 1), between(-1, 1)),
    (theta) => {
      const { nll, gradient } = problem.evaluate(new Map(problem.fixed.map(({ key }, j) => [key, theta[j]])));
      expectClose(nll, exact(theta));
      expectClose(gradient, differences(exact, theta), 1e-6);
    },
    20,
  );
});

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

test("a nonlinear model has its hand-made Laplace approximation, and a gradient that follows the mode", () => {
  // J = Σ 2 exp(u) − (shape + count) u, whose mode and curvature are explicit.
  const counts = [3, 0, 7, 1];
  const problem = new Problem((context) => {
    const shape = context.fixed("shape", { start: 2, link: "log" });
    counts.forEach((count, i) => {
      const u = context.latent({ name: "u", at: { i } }, { logDensity: (x) => sub(mul(shape, x), exp(x)) });
      context.penalize("count", sub(exp(u), mul(count, u)));
    });
  });
  const exact = ([logShape]) =>
    counts.reduce((nll, count) => {
      const a = Math.exp(logShape) + count;
      return nll + a - a * Math.log(a / 2) + Math.log(a / (2 * Math.PI)) / 2;
    }, 0);
  const { nll, gradient } = problem.evaluate();
  expectClose([nll, gradient], [exact([Math.log(2)]), differences(exact, [Math.log(2)])], 1e-8);
});

test("an sd that runs to 0 is held and named, and the rest keep their errors", () => {
  const flat = data.map((values) => values.map((y) => y - average(values)));
  const result = fit(oneWay(flat));
  expect(result.converged).toBe(true);
  expect(result.findings).toEqual([{ kind: "limit", parameter: { name: "between" }, side: "lower" }]);
  const report = result.report();
  expect(report.between.se).toBeNull();
  expectClose(report.mean.se, report.within.value / Math.sqrt(60), 1e-4);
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

test("a search that starts at a limit finds a shallow optimum just short of it", () => {
  const share = (context) => {
    const p = context.fixed("p", { start: 0.5, link: { lower: 0, upper: 1 } });
    context.observe("y", 0.85, normal(p, 0.7));
  };
  const { values, findings } = fit(share, { start: new Map([["p", 24]]) });
  expectClose([values.get("p"), findings.length], [Math.log(0.85 / 0.15), 0], 1e-4);
});
