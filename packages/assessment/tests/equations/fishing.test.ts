import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { atStart, fitOf, fitted, rowsOf } from "../examples.js";

const series = (file, keep) => {
  const rows = rowsOf("basic", file).filter(([year]) => keep(year));
  return { year: rows.map(([year]) => year), value: rows.map((row) => row[1]), cv: rows.map((row) => row[2]) };
};

test("two fleets each use their own weights", () => {
  const [plain, heavy] = [1, 3].map(
    (weight) => atStart("basic", { "fleets.trawl.weight": 1, "fleets.gillnet.weight": weight }).fleets,
  );
  expectClose(heavy.trawl.predictedCatch, plain.trawl.predictedCatch);
  expectClose(
    heavy.gillnet.predictedCatch,
    plain.gillnet.predictedCatch.map((x) => 3 * x),
  );
});

test("a closed fishery has no F and no parameter", () => {
  const open = (year) => year < 1990 || year > 1992;
  const ages = rowsOf("basic", "gillnet-ages.csv").map(([year, , ...amounts]) =>
    amounts.map((x) => (open(year) ? x : 0)),
  );
  const { result } = fitted("basic", {
    "fleets.gillnet.closed": [[1990, 1992]],
    "fleets.gillnet.catch": series("gillnet-catch.csv", open),
    "fleets.gillnet.ageComposition": { data: ages, sampleSize: 50 },
  });
  expect(result.converged).toBe(true);
  expect(result.fixedEffects).toBe(fitOf("basic").result.fixedEffects - 3);
  expect(result.fleets.gillnet.fishingMortality.value.slice(5, 8)).toEqual([0, 0, 0]);
});

test("a last year without a catch carries the F of the year before", () => {
  const { result } = fitted("basic", {
    "fleets.trawl.catch": series("trawl-catch.csv", (year) => year < 2024),
    "fleets.trawl.lastYearF": "carried",
  });
  const f = result.fleets.trawl.fishingMortality.value;
  expect(f[39]).toBe(f[38]);
  expect(result.fixedEffects).toBe(fitOf("basic").result.fixedEffects - 1);
});

test("a known catch multiplier is the same as multiplying the catch", () => {
  const reported = series("trawl-catch.csv", () => true);
  const halved = { ...reported, value: reported.value.map((x) => x / 2) };
  const { result } = fitted("basic", { "fleets.trawl.catch": halved, "fleets.trawl.catchMultiplier": 2 });
  expectClose(result.ssb.value, fitOf("basic").result.ssb.value, 1e-5);
});
