import { differences, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as ad from "../src/index.js";
import { functionOf, point, steps } from "./random-functions.js";

const { add, dot, exp, log, mul, square, sub, sum } = ad;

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

test("a Hessian whose sums are long enough to be gathered on the way is still right", () => {
  const f = (x) => {
    const sizes = x.map(exp);
    const bin = (l) =>
      dot(
        sizes,
        x.map((_, a) => 1.1 + Math.sin(l * (a + 1))),
      );
    return ad.mean(Array.from({ length: 1500 }, (_, l) => log(bin(l))));
  };
  const x = [0.1, -0.2, 0.3, 0, 0.5, -0.4, 0.2, 0.7];
  const traced = ad.differentiate(f, x);
  expectClose(dense(traced.hessian(x)), differences(traced.gradient, x), 1e-8);
});
