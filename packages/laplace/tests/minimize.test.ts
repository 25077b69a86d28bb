import { expect, test } from "vitest";
import { polish } from "../src/minimize.js";

test.each([0.55, 6])(
  "polishing reaches the optimum with a Hessian that has one curvature at %d times the true",
  (times) => {
    const curvatures = [2000, 50];
    let here = new Float64Array(2);
    const objective = {
      at(theta) {
        here = theta;
        return { theta, u: [], nll: (curvatures[0] * theta[0] ** 2 + curvatures[1] * theta[1] ** 2) / 2 };
      },
      gradient: () => here.map((x, j) => curvatures[j] * x),
    };
    const start = { ...objective.at(Float64Array.of(1e-6, 1e-5)), gradient: objective.gradient() };
    const { gradient } = polish({ objective, held: new Set() }, start, [
      Float64Array.of(2000 * times, 0),
      Float64Array.of(0, 50),
    ]);
    expect(Math.hypot(...gradient)).toBeLessThan(1e-6);
  },
);
