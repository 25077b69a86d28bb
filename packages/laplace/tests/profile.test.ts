import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { profile } from "../src/index.js";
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
