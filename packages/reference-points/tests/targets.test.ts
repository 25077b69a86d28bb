import { differentiate, div, sub } from "@wham-ts/autodiff";
import { between, differences, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { f01Point, fMaxPoint, msyPoint, perRecruit, simpleConditions, sprPoint } from "../src/index.js";
import { growing } from "./stocks.js";

/** With no effect of age, SSB per recruit is 1/(1 − e^−Z), and yield per recruit F/Z. */
const ageless = (m) => simpleConditions({ naturalMortality: m, selectivity: [1, 1], maturity: [1, 1], weight: [1, 1] });
const yieldAt = (f) => perRecruit(growing(), f)[0].yields[0];

test("F at an SPR has its closed form", () => {
  forAll(fc.tuple(between(0.02, 0.3), between(30, 90)), ([m, percent]) => {
    const point = sprPoint(ageless(m), percent, { recruitment: [10] });
    const z = -Math.log(1 - (1 - Math.exp(-m)) / (percent / 100));
    expectClose(point.f, z - m, 1e-9);
    expectClose(point.yields, [(10 * (z - m)) / z], 1e-9);
  });
});

test("yield per recruit is flat at Fmax, and has a tenth of its first slope at F0.1", () => {
  const slope = (f) => differences(([x]) => yieldAt(x), [f], 1e-7)[0];
  expectClose(slope(fMaxPoint(growing()).f), 0, 1e-7);
  expectClose(slope(f01Point(growing()).f) / slope(2e-7), 0.1, 1e-5);
});

test("no F gives more than MSY", () => {
  const recruits = (phi) => div(sub(0.9, div(1, phi)), 1e-3);
  const { f, yields } = msyPoint(growing(), [recruits]);
  const total = (each) => recruits(perRecruit(growing(), each)[0].ssb) * yieldAt(each);
  expectClose(yields[0], total(f));
  forAll(between(0.001, 2), (other) => expect(total(other)).toBeLessThanOrEqual(yields[0]));
});

test.each([
  ["F40%", (m) => sprPoint(growing(m), 40)],
  ["F0.1", (m) => f01Point(growing(m))],
  ["Fmax", (m) => fMaxPoint(growing(m))],
])("%s is differentiated through its solution", (_, point) => {
  const f = ([m]) => point(m).f;
  expectClose(differentiate(f, [0.2]).gradient([0.2]), differences(f, [0.2]), 1e-6);
});

test("where there is no answer there is a reason", () => {
  expect(msyPoint(growing(), [(phi) => sub(0.01, div(1, phi))]).reason).toMatch(/cannot replace itself/);
  expect(sprPoint(ageless(1), 40).reason).toMatch(/no F brings spawning per recruit down to 40%/);
  for (const percent of [0, 100, 140]) expect(sprPoint(growing(), percent).reason).toMatch(/above 0 and below 100/);
  expect(sprPoint(growing(0), 40).reason).toMatch(/M is 0 in the plus group/);
  expect(fMaxPoint(ageless(0.2)).reason).toMatch(/without a peak/);
});

test("Fmax is the peak, though a huge F would take more by catching the recruits before M does", () => {
  const stock = simpleConditions({
    naturalMortality: [1.5, 0.2, 0.2, 0.2],
    selectivity: [0.1, 1, 1, 1],
    maturity: [0, 1, 1, 1],
    weight: [0.6, 0.6, 1.5, 4.5],
  });
  const at = (f) => perRecruit(stock, f)[0].yields[0];
  const scan = Array.from({ length: 1000 }, (_, k) => (k + 1) / 1000).reduce((best, f) =>
    at(f) > at(best) ? f : best,
  );
  expect(at(20)).toBeGreaterThan(at(scan));
  expectClose(fMaxPoint(stock).f, scan, 1e-3);
});
