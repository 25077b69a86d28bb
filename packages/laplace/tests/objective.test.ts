import { exp, mul, sub } from "@wham-ts/autodiff";
import { between, differences, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { test } from "vitest";
import { normal, Problem } from "../src/index.js";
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

test("with an sd near 0, a start that is a hair from the mode is not taken for it", () => {
  const problem = new Problem((context) => {
    const first = context.latent("first", normal(context.fixed("mean", { start: 0 }), 1));
    context.observe("y", 1, normal(context.latent("second", normal(exp(first), 1e-5), { start: 1 }), 1));
  });
  // The mode is (0, 1), where the slope of exp is 1: so y is as if its variance were 2.
  for (const hair of [0, 1e-11, -5e-11])
    expectClose(problem.evaluate(new Map([["second", 1 + hair]])).nll, Math.log(4 * Math.PI) / 2, 1e-5);
});
