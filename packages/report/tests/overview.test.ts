import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { benchmarksOf } from "../src/benchmarks.js";
import { failedTests } from "../src/convergence.js";
import { fitReport, summary, tables } from "../src/index.js";
import { judgementOf } from "../src/status.js";
import { unitLabels } from "../src/units.js";
import { itemsOf, record, titled } from "./records.js";

const stock = () => record(fitOf("stock"));
const changed = (fit, changes) => ({ ...fit, result: { ...fit.result, ...changes } });
const opening = (fit) => fitReport(fit).sections[0].items;

test("it opens on the status in a sentence, and the four standard figures", () => {
  const items = opening(stock());
  expect(items[0]).toMatchObject({
    tone: "good",
    title: "In 2024 the stock was not overfished, and overfishing was not occurring",
  });
  expect(items.filter(({ type }) => type === "figure").map(({ title }) => title)).toEqual([
    "Spawning biomass",
    "Fishing mortality",
    "Catch",
    "Recruitment",
  ]);
});

test.each([
  [0.49, 1.01, "the stock was overfished, and overfishing was occurring"],
  [0.51, 1.01, "the stock was not overfished, and overfishing was occurring"],
  [0.49, 0.99, "the stock was overfished, and overfishing was not occurring"],
])("ratios of %s and %s: %s", (ssb, f, words) => {
  const { result } = stock();
  const [benchmark] = benchmarksOf(result);
  const status = { ...result.status.spr, ssbRatio: { value: ssb, logSe: 0.1 }, fRatio: { value: f, logSe: 0.1 } };
  expect(judgementOf({ ...result, status: { spr: status } }, benchmark)).toMatchObject({ words, isBeyond: true });
});

test("stocks and regions are judged one by one, and never by a sum of Fs", () => {
  const { result } = fitOf("regions");
  const [benchmark] = benchmarksOf(result);
  const status = structuredClone(result.status.spr);
  const [[, second], [first]] = [Object.keys(status.stocks), Object.keys(status.regions)];
  status.fRatio.value = 9;
  for (const [name, own] of Object.entries(status.stocks)) own.ssbRatio.value = name === second ? 0.4 : 2;
  for (const own of Object.values(status.regions)) own.fRatio.value = 0.9;
  const words = () => judgementOf({ ...result, status: { spr: status } }, benchmark).words;
  expect(words()).toBe(`the stock ${second} was overfished, and overfishing was not occurring in any region`);
  status.regions[first].fRatio.value = 1.1;
  expect(words()).toMatch(new RegExp(`overfishing was occurring in the region ${first}$`));
});

test("the yearly table has each series with its interval and its units", () => {
  const { result } = stock();
  const { columns, rows } = titled(fitReport(stock()), "Summary by year");
  expect(columns.filter((_, c) => c % 3 === 1)).toEqual(["Recruits (thousands)", "SSB (t)", "Fbar", "Catch (t)"]);
  const expected = [result.stocks.groundfish.recruitment, result.ssb, result.fbar, result.catch].flatMap(
    ({ value, logSe }) => [0, -1.96, 1.96].map((z) => value[39] * Math.exp(z * logSe[39])),
  );
  expect(rows[39].slice(1).map((x, k) => x / expected[k])).toEqual(expected.map(() => expect.closeTo(1, 4)));
  expect(rows[39][10]).toBeCloseTo(
    result.fleets.trawl.predictedCatch[39] + result.fleets.gillnet.predictedCatch[39],
    6,
  );
});

test("a model without reference points says how to get them", () => {
  const [first] = opening(changed(stock(), { referencePoints: undefined, status: undefined, projections: undefined }));
  expect(first.lines[0]).toMatch(/referencePoints: .*wham project FIT --catch-options/);
});

test.each([
  [0.02, "gradient", /^It failed the test of the gradient: the greatest is 2.0e-2, and must be below 1e-4.$/],
  [1e-7, "confounded", /^It passed the test of the gradient.*failed the test of the Hessian.*is flat/],
  [1e-3, "saddle", /^It failed the test of the gradient.*failed the test of the Hessian.*curves downwards/],
  [null, "gradient", /^It failed the test of the gradient: the greatest is not a number/],
  [5, "unfitted", /^$/],
])("a gradient of %s with a failure of the kind %s names its test", (maxGradient, kind, words) => {
  const explanations = [
    { kind, failure: true },
    { kind: "uninformed", failure: false },
  ];
  expect(failedTests({ maxGradient, explanations }).join(" ")).toMatch(words);
});

test("the advice of a failed fit is marked in every figure, table, file and heading, and that of a sound one nowhere", () => {
  const failed = changed(stock(), { converged: false, maxGradient: 0.5 });
  const { sections, stamp } = fitReport(failed);
  expect(sections[0].items[0].lines[0]).toMatch(/failed the test of the gradient/);
  expect(sections[0].items[1].title).toContain(stamp);
  const exhibits = itemsOf({ sections: sections.slice(0, 2) }).filter(
    ({ type }) => type === "figure" || type === "table",
  );
  expect(new Set(exhibits.map((item) => (item.figure ?? item).stamp))).toEqual(
    new Set(["NOT CONVERGED: not for advice"]),
  );
  const files = tables(failed);
  for (const name of ["series", "status", "reference-points", "projections"])
    expect(
      files[`${name}.csv`]
        .trim()
        .split("\n")
        .slice(1)
        .filter((line) => !line.includes(stamp)),
    ).toEqual([]);
  const headings = summary(failed)
    .split("\n")
    .filter((line) => /^(In 2024|Status|Projection)/.test(line));
  expect(headings.map((line) => line.includes(stamp))).toEqual([true, true, true, true, true]);
  expect(JSON.stringify([opening(stock()), summary(stock())])).not.toContain("NOT CONVERGED");
});

test.each([
  [{}, "catch units ÷ weight units"],
  [{ biomass: "t", weight: "kg" }, "thousands"],
  [{ biomass: "tonnes", weight: "g" }, "millions"],
  [{ biomass: "lb", weight: "lb" }, "fish"],
  [{ biomass: "t", weight: "lb" }, "t ÷ lb"],
  [{ biomass: "t", weight: "kg", numbers: "000s" }, "000s"],
])("with the units %j, numbers are in %s", (units, label) => {
  expect(unitLabels(units).numbers).toBe(label);
});

test("a scenario that sets F exactly says what its chance of overfishing leaves out", () => {
  const report = fitReport(stock());
  const says = (name) => titled(report, `Scenario ${name}`).caption.includes("sets that year's F without error");
  expect([says("f40"), says("status-quo")]).toEqual([true, false]);
});
