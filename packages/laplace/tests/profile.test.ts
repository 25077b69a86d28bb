import { add } from "@wham-ts/autodiff";
import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fit, normal, profile } from "../src/index.js";
import { centre, linear, sd } from "./known-answers.js";

test("the profile of a linear parameter is the exact parabola", () => {
  const { points, interval } = profile(linear, "mean");
  expectClose(
    points.map(({ nll }) => nll - linear.nll),
    points.map(({ value }) => ((value - centre) / sd) ** 2 / 2),
    1e-7,
  );
  expectClose(interval, [centre - 1.959964 * sd, centre + 1.959964 * sd], 1e-5);
});

test("what a fit held stays held in its profile", () => {
  const model = (context) => {
    const [a, b] = ["a", "b"].map((name) => context.fixed(name, { start: 0 }));
    context.observe("y", 1, normal(add(a, b), 1));
    context.observe("z", 1, normal(b, 1));
  };
  expectClose(profile(fit(model, { hold: ["b"] }), "a").interval, [1 - 1.959964, 1 + 1.959964], 1e-5);
});
