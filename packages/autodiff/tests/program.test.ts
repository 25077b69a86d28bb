import { differences, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as ad from "../src/index.js";
import { functionOf, point, steps } from "./random-functions.js";

/** The second derivatives of the one output of a stage: for each input of `order`, those with every input. */
function columnsOf(program, last, order, promises = {}) {
  const columns = [];
  program.forward();
  program.outputs[last + 1 - program.inputs.length].adjoints[0] = 1;
  program.withAdjoints(last, () =>
    program.along({
      count: order.length,
      last,
      ...promises,
      seed(k) {
        const [lowest, higher] = program.inputs.map(({ tangents }) => tangents);
        if (order[k] < lowest.length) lowest[order[k]] = 1;
        else higher[order[k] - lowest.length] = 1;
      },
      onAdjointTangents: () => columns.push(program.inputs.flatMap((tier) => [...tier.adjointTangents])),
    }),
  );
  return columns;
}

test.each(["webassembly", "javascript"])(
  "on %s, directions through a Hessian's graph give fourth derivatives",
  (backend) => {
    forAll(
      fc.tuple(steps, point),
      ([recipe, x]) => {
        const trace = new ad.Trace();
        const inputs = x.map((value) => trace.input(value));
        const { hessian } = ad.gradientAndHessian(functionOf(recipe)(inputs), inputs);
        const program = trace.compile([[ad.sum(hessian.values)]], { backend });
        const gradient = (at) => {
          program.inputs[0].values.set(at);
          program.forward();
          program.inputs[0].adjoints.fill(0);
          program.outputs[0].adjoints[0] = 1;
          program.reverse();
          return [...program.inputs[0].adjoints];
        };
        const columns = columnsOf(program, 0, [0, 1, 2, 3, 4]);
        expectClose(columns, differences(gradient, x), 1e-5);

        const [expected, slopes] = [gradient(x), []];
        program.along({
          count: 5,
          seed: (k) => program.inputs[0].tangents.fill(1, k, k + 1),
          onTangents: () => slopes.push(program.outputs[0].tangents[0]),
        });
        expectClose(slopes, expected);
      },
      40,
    );
  },
);

/** A state that each parameter moves in its turn, seen each time through so many bins. Two inputs are of a higher tier. */
function series(parameters, bins, terms, options) {
  const trace = new ad.Trace({ tiers: 2 });
  const theta = Array.from({ length: parameters }, (_, j) => trace.input(Math.sin(j) / 3, 0));
  const higher = [0.2, -0.1].map((value) => trace.input(value, 1));
  const weights = Array.from({ length: bins + terms }, (_, l) => ad.exp(ad.mul(theta.at(-1), Math.cos(l))));
  let state = 1;
  const parts = theta.flatMap((x, j) => {
    state = ad.add(0.5, ad.mul(state, ad.logistic(j % 50 === 40 ? ad.add(x, higher[0]) : x)));
    const ages = Array.from({ length: terms }, (_, a) => ad.add(state, a));
    const seen = weights.slice(terms).map((_, l) => ad.log(ad.dot(ages, weights.slice(l, l + terms))));
    return j % 7 === 0 ? [ad.mul(ad.sum(seen), higher[1])] : seen;
  });
  return trace.compile([[ad.sum(parts)]], options);
}

test("passing over what a direction cannot reach changes none of the derivatives that are asked for", () => {
  const program = series(130, 150, 3);
  const some = [...new Array(130).keys()].filter((j) => j % 11 !== 5).reverse();
  const order = program.byReach(some);
  expect([order[0], order.at(-1)]).toEqual([0, 128]);
  const asked = (columns) => columns.map((column, k) => [...order.slice(k), 130, 131].map((i) => column[i]));
  const whole = columnsOf(program, 1, order);
  for (const higherTiers of ["wanted", "moved", "wanted"]) {
    const narrowed = columnsOf(program, 1, order, { order, higherTiers });
    expectClose(asked(narrowed), asked(whole), 1e-12);
    expect(narrowed.at(-1)[129]).not.toBe(whole.at(-1)[129]);
  }
});

test("an order may mix the tiers", () => {
  const program = series(130, 150, 3);
  const order = program.byReach([...new Array(132).keys()]);
  expect(order.indexOf(130)).toBeGreaterThan(20);
  const asked = (columns) => columns.map((column, k) => order.slice(k).map((i) => column[i]));
  expectClose(asked(columnsOf(program, 1, order, { order })), asked(columnsOf(program, 1, order)), 1e-12);
});

test("threads change no digit", () => {
  const [one, three] = [1, 3].map((threads) => {
    const program = series(20, 1000, 110, { threads });
    expect(program.inputs[0].values.buffer instanceof SharedArrayBuffer).toBe(
      threads > 1 && !!process.getBuiltinModule,
    );
    const order = program.byReach([...new Array(20).keys()]);
    return columnsOf(program, 1, order, { order }).map((column, k) => order.slice(k).map((i) => column[i]));
  });
  expect(three).toEqual(one);
}, 60_000);
