import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { test } from "vitest";
import { productivityOf, stockRecruitCurves } from "../src/index.js";

test.each(["beverton-holt", "ricker"])(
  "%s has the steepness and the unfished recruitment that it was given",
  (name) => {
    forAll(
      fc.tuple(between(0.25, 0.95), between(1, 1e5), between(0.1, 20)),
      ([steepness, unfishedRecruitment, phi]) => {
        const curve = stockRecruitCurves[name];
        const parameters = curve.steepness.parameters({ steepness, unfishedRecruitment }, phi);
        expectClose(curve.recruits(phi * unfishedRecruitment, parameters), unfishedRecruitment);
        expectClose(curve.recruits(0.2 * phi * unfishedRecruitment, parameters), steepness * unfishedRecruitment);
        expectClose(productivityOf(curve, parameters, phi).steepness, steepness);
      },
    );
  },
);
