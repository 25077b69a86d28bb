import { add, detach, exp, mul, square, sub } from "@wham-ts/autodiff";
import { differences, expectClose } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";
import { hessianAt } from "../src/curvature.js";
import { profileCurvature } from "../src/exact-curvature.js";
import { normal } from "../src/index.js";
import { traceJoint } from "../src/joint.js";
import { Objective } from "../src/objective.js";

/** Counts of a population that follows a Ricker curve, with so many rates that they fill more than one sweep. */
const ricker = (context) => {
  const sd = context.fixed("sd", { start: 0.3, link: "log", variance: true });
  const crowding = context.fixed("crowding", { start: 0.05, link: "log" });
  let state = 2;
  for (let t = 0; t < 14; t++) {
    const rate = context.fixed({ name: "rate", at: { block: t >> 1 } }, { start: 0.4 });
    state = context.latent({ name: "state", at: { t } }, normal(sub(add(state, rate), mul(crowding, exp(state))), sd));
    context.penalize("count", sub(exp(state), mul(8 + Math.round(5 * Math.sin(t)), state)));
  }
};

function atStart(model, options) {
  const objective = new Objective(traceJoint(model), options);
  const [theta, u] = [objective.fixed, objective.random].map((each) => Float64Array.from(each, ({ start }) => start));
  const at = (x) => objective.at(Float64Array.from(x), u, 1e-12);
  return { objective, at, theta, point: at(theta) };
}

const secondDifferences = (f, x) => differences((at) => differences(f, at, 5e-4), x, 5e-4);

test.each([
  ["webassembly", false],
  ["webassembly", true],
  ["javascript", false],
])(
  "on %s, the Hessian is that of nll, with no gradient for each column (columns for u: %s)",
  (backend, hasFewRandom) => {
    const { objective, at, theta, point } = atStart(ricker, { backend });
    objective.hasFewRandom = hasFewRandom;
    const gradient = vi.spyOn(objective, "gradient");
    const { matrix, modeSlopes } = hessianAt(objective, point, new Set());
    expect(gradient).toHaveBeenCalledTimes(2);
    expectClose(
      matrix,
      secondDifferences((x) => at(x).nll, theta),
      2e-5,
    );
    expectClose(
      modeSlopes,
      differences((x) => at(x).u, theta),
      1e-7,
    );
  },
);

test.each([false, true])(
  "the profile's Hessian is that of J at its mode, but for what is held (columns for u: %s)",
  (hasFewRandom) => {
    const { objective, at, theta, point } = atStart(ricker);
    objective.hasFewRandom = hasFewRandom;
    const { matrix } = profileCurvature(objective, point, new Set([3]));
    const whole = secondDifferences((x) => objective.jointAt(Float64Array.from(x), at(x).u), theta);
    expectClose(
      matrix,
      whole.map((row, i) => row.map((entry, j) => (i === 3 || j === 3 ? Number(i === j) : entry))),
      2e-5,
    );
  },
);

test("a model whose first derivatives alone are exact still gets the right Hessian", () => {
  const { objective, point } = atStart((context) => {
    const [x, y] = ["x", "y"].map((name) => context.fixed(name, { start: 0.5 }));
    const tangentOfExp = mul(detach(exp(x)), add(1, sub(x, detach(x))));
    context.penalize("misfit", add(tangentOfExp, square(sub(x, y))));
  });
  expectClose(
    hessianAt(objective, point, new Set()).matrix,
    [
      [Math.exp(0.5) + 2, -2],
      [-2, 2],
    ],
    1e-5,
  );
});

test("with an sd near 0, where the terms of the Hessian all but cancel, it is still right", () => {
  const data = [1.2, 0.7, 1.1, 0.4, 0.9, 0.3];
  const decay = (sd) => (context) => {
    const rate = context.fixed("rate", { start: 0.8 });
    let state = context.latent("first", normal(1, 1));
    data.forEach((y, t) => {
      state = sd ? context.latent({ name: "state", at: { t } }, normal(mul(rate, state), sd)) : mul(rate, state);
      context.observe({ name: "y", at: { t } }, y, normal(state, 0.3));
    });
  };
  const [stiff, limit] = [1e-5, 0].map((sd) => {
    const { objective, point } = atStart(decay(sd));
    return hessianAt(objective, point, new Set()).matrix;
  });
  expectClose(stiff, limit, 1e-3);
});

test("the slopes of the mode are the same by the random effects' columns as by a sweep for each direction", () => {
  const { objective, theta } = atStart(ricker);
  const directions = Array.from({ length: 30 }, (_, k) => theta.map((_, j) => Math.sin(k * (j + 1))));
  const direct = objective.modeSlopes(directions);
  objective.hasFewRandom = true;
  expectClose(objective.modeSlopes(directions), direct, 1e-12);
});
