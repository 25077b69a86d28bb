import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { atStart } from "../examples.js";

const STOCK = "stocks.groundfish";

test("Student's t with 4 degrees of freedom has its closed form", () => {
  const deviations = { year: "iid", distribution: "student-t", degreesOfFreedom: 4 };
  const { likelihood } = atStart("basic", {
    [`${STOCK}.recruitment`]: { model: "mean", mean: Math.exp(9), deviations },
  });
  expectClose(likelihood[`${STOCK}.recruitment`], -39 * Math.log((3 / 8) * (1 + 1 / 4) ** -2.5));
});
