// Helpers that the packages' tests share.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { root, shared } from "./command.js";

export { root, shared };

/** A test that needs the reference data in `shared`. Without them it is skipped, and says so. */
export function testWithSharedData(name, body) {
  if (existsSync(shared)) test(name, body);
  else test.skip(`${name} (skipped: the reference data are not beside the repository)`, body);
}

/** A test that needs a program. Without it the test is skipped, and says so; except in CI, where it fails. */
export function testWith(program, isFound) {
  return (name, body, timeout = undefined) =>
    isFound || process.env.CI
      ? test(name, body, timeout)
      : test.skip(`${name} (skipped: ${program} is not installed)`, body);
}

/** Checks a property on seeded random cases. */
export function forAll(arbitrary, property, runs = 100) {
  fc.assert(
    fc.property(arbitrary, (value) => void property(value)),
    { seed: 1, numRuns: runs },
  );
}

export const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((k) => min + ((max - min) * k) / 1e6);

function flatten(x) {
  if (typeof x !== "object" || x === null) return [x];
  const isList = Symbol.iterator in x || "length" in x;
  return (
    isList
      ? Array.from(x)
      : Object.keys(x)
          .sort()
          .map((key) => x[key])
  ).flatMap(flatten);
}

/** Numbers, or nested lists or maps of them, agree to a tolerance, which is relative above `floor` and absolute below it. */
export function expectClose(actual, expected, tolerance = 1e-10, floor = 1) {
  const [got, wanted] = [flatten(actual), flatten(expected)];
  expect(got.length).toBe(wanted.length);
  const isClose = (a, x) =>
    a === x || (Number.isFinite(x) && Math.abs(a - x) <= tolerance * Math.max(floor, Math.abs(x)));
  const at = wanted.findIndex((x, i) => typeof got[i] !== "number" || !isClose(got[i], x));
  if (at >= 0) expect.fail(`element ${at}: expected ${wanted[at]}, got ${got[at]}`);
}

/** Central differences of f, which may give a number or a list. */
export function differences(f, x, step = 1e-5) {
  return Array.from(x, (_, j) => {
    const [up, down] = [step, -step].map((h) => f(Array.from(x, (value, i) => (i === j ? value + h : value))));
    return typeof up === "number" ? (up - down) / (2 * step) : Array.from(up, (y, i) => (y - down[i]) / (2 * step));
  });
}

export const average = (x) => x.reduce((a, b) => a + b, 0) / x.length;

export function variance(x) {
  const mean = average(x);
  return (average(x.map((value) => (value - mean) ** 2)) * x.length) / (x.length - 1);
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "wham-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
