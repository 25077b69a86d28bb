import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { kobe } from "../src/index.js";

test("on both thresholds, the Kobe chances are those of a normal's quadrants", () => {
  forAll(between(-0.95, 0.95), (correlation) => {
    const same = 0.25 - Math.asin(correlation) / (2 * Math.PI);
    const chances = kobe({ ssb: 0.5, f: 1, ssbLogSe: 0.2, fLogSe: 0.3, correlation });
    expectClose(
      [chances.both, chances.neither, chances.overfishedOnly, chances.overfishingOnly],
      [same, same, 0.5 - same, 0.5 - same],
      1e-7,
    );
  });
});
