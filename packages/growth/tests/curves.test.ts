import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { test } from "vitest";
import { growthCurves } from "../src/index.js";
import { means } from "./one-curve.js";

test("growing for two spells is growing for their sum", () => {
  forAll(fc.tuple(between(5, 60), between(0, 3), between(0, 3), between(0.3, 3)), ([length, s, t, shape]) => {
    for (const { grow } of Object.values(growthCurves)) {
      const p = { ...means, shape };
      expectClose(grow(grow(length, s, p), t, p), grow(length, s + t, p));
    }
  });
});
