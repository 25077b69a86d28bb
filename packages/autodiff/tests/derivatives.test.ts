import { between, differences, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as ad from "../src/index.js";

const { add, div, dot, exp, log, logistic, mul, square, sub, sum } = ad;
const positive = (x) => add(0.5, logistic(x));

// Each operation keeps its result moderate, so that differences stay accurate however they are stacked.
const OPERATIONS = [
  ([a, b]) => mul(0.5, add(a, b)),
  ([a, b]) => mul(0.5, sub(a, b)),
  ([a, b]) => mul(logistic(a), b),
  ([a, b]) => div(a, positive(b)),
  ([a]) => div(positive(a), add(2, square(a))),
  ([a]) => exp(ad.neg(square(a))),
  ([a, b]) => log(mul(exp(logistic(a)), positive(b))),
  ([a]) => ad.sqrt(positive(a)),
  ([a]) => ad.log1p(logistic(a)),
  ([a]) => ad.expm1(logistic(a)),
  ([a]) => ad.normalCdf(a),
  ([a]) => ad.lgamma(positive(a)),
  ([a]) => ad.softplus(a),
  ([a, b]) => ad.pow(positive(a), logistic(b)),
  ([a, b, c]) => ad.select(sub(positive(a), 5), b, c),
  (x) => ad.mean(x),
  (x) => logistic(dot(x.slice(0, 6), x.slice(6))),
  (x) => ad.logSumExp(x.slice(0, 3)),
  (x) => ad.normalize(x.map(positive))[0],
];
const steps = fc.array(fc.tuple(fc.constantFrom(...OPERATIONS), fc.array(fc.nat(), { minLength: 12, maxLength: 12 })), {
  minLength: 1,
  maxLength: 40,
  size: "max",
});
const point = fc.array(between(-1.5, 1.5), { minLength: 5, maxLength: 5 });
const functionOf = (recipe) => (x) => {
  const values = [0.3, ...x];
  for (const [operation, picks] of recipe) values.push(operation(picks.map((pick) => values[pick % values.length])));
  return sum(values.slice(-4).map(square));
};

function dense({ size, rows, columns, values }) {
  const matrix = Array.from({ length: size }, () => new Array(size).fill(0));
  values.forEach((value, e) => {
    matrix[rows[e]][columns[e]] = value;
    matrix[columns[e]][rows[e]] = value;
  });
  return matrix;
}

describe.each(["webassembly", "javascript"])("on %s", (backend) => {
  test("random graphs replay with the values, gradients and Hessians of the plain function", () => {
    forAll(fc.tuple(steps, point), ([recipe, x]) => {
      const f = functionOf(recipe);
      const traced = ad.differentiate(f, [1, 1, 1, 1, 1], { backend });
      expectClose(traced.value(x), f(x), 1e-12);
      expectClose(traced.gradient(x), differences(f, x), 1e-7);
      expectClose(dense(traced.hessian(x)), differences(traced.gradient, x), 1e-7);
    });
  });

  test("tangents and adjoints of a Hessian's graph are its third derivatives, across tiers", () => {
    forAll(
      fc.tuple(steps, point),
      ([recipe, x]) => {
        const trace = new ad.Trace({ tiers: 2 });
        const inputs = x.map((value, i) => trace.input(value, i < 2 ? 0 : 1));
        const { gradient, hessian } = ad.gradientAndHessian(functionOf(recipe)(inputs), inputs.slice(2));
        const program = trace.compile([gradient, [sum(hessian.values)]], { backend });
        const [slow, fast] = program.inputs;
        const output = program.outputs[1];
        const total = (at) => {
          slow.values.set(at.slice(0, 2));
          fast.values.set(at.slice(2));
          program.forward();
          return output.values[0];
        };
        const expected = differences(total, x);
        total(x);
        output.adjoints[0] = 1;
        program.reverse();
        expectClose([slow.adjoints, fast.adjoints], expected, 1e-6);
        slow.tangents[0] = 1;
        fast.tangents[1] = 2;
        program.tangent();
        expectClose(output.tangents[0], expected[0] + 2 * expected[3], 1e-6);
      },
      60,
    );
  });

  test("the side of a selection that is not taken may be infinite", () => {
    const f = ad.differentiate(([x]) => ad.select(x, mul(x, log(ad.select(x, x, 1))), add(x, Infinity)), [1], {
      backend,
    });
    expectClose([f.value([2]), f.gradient([2])], [2 * Math.log(2), 1 + Math.log(2)]);
    const entropy = ad.differentiate(([x]) => ad.select(x, mul(x, log(ad.select(x, x, 1))), 0), [1], { backend });
    expectClose([entropy.value([0]), entropy.gradient([0]), entropy.hessian([0]).values], [0, 0, 0]);
  });
});

test("a composition over many bins has the right Hessian, in work that is linear in the bins", () => {
  const composition = (bins) => (x) => {
    const amounts = Array.from({ length: bins }, (_, l) =>
      dot(
        x.map(exp),
        x.map((_, a) => 1.1 + Math.sin(l * (a + 1))),
      ),
    );
    return sum(ad.normalize(amounts).map((p) => ad.lgamma(mul(50, p))));
  };
  const x = [0.1, -0.2, 0.3, 0, 0.5, -0.4];
  const traced = ad.differentiate(composition(40), x);
  expectClose(dense(traced.hessian(x)), differences(traced.gradient, x), 1e-7);
  const [small, large] = [50, 500].map((bins) => {
    const trace = new ad.Trace();
    const inputs = x.map((value) => trace.input(value));
    return trace.compile([ad.gradientAndHessian(composition(bins)(inputs), inputs).hessian.values]).work;
  });
  expect(large / small).toBeLessThan(11);
});

test("the Hessian of a chain has only its tridiagonal entries", () => {
  const x = Array.from({ length: 100 }, (_, i) => i / 100);
  const chain = (u) => sum(u.slice(1).map((value, i) => square(sub(value, exp(u[i])))));
  expect(ad.differentiate(chain, x).hessian(x).values).toHaveLength(199);
});
