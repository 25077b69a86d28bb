import { abs, mul } from "@wham-ts/autodiff";
import { expect, test } from "vitest";
import { fit, normal } from "../src/index.js";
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

test("a search that is led to where the mode lies on a corner is soon given up, and says so", () => {
  // The mode of u is θ − 0.05, until that reaches the corner at 0. The slope of nll is 0.05 all the way.
  const cornered = ({ fixed, latent, penalize }) =>
    penalize("corner", mul(0.05, abs(latent("u", normal(fixed("theta", { start: 3 }), 1), { start: 3 }))));
  const { converged, findings, values, objective } = fit(cornered, { retry: false });
  expect([converged, findings[0].kind]).toEqual([false, "gradient"]);
  expect(values.get("theta")).toBeCloseTo(0.05, 2);
  // The way there, and three line searches of twelve trials each.
  expect(objective.evaluations).toBeLessThan(20 + 3 * 12);
});
