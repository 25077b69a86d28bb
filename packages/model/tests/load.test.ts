import { fuzz } from "@wham-ts/tooling/fuzzing";
import { expect, test } from "vitest";
import { filesOf, model, textOf } from "../../assessment/tests/examples.js";
import { filesIn, resolveModel } from "../src/index.js";

const STOCK = "stocks.groundfish";
const warnings = (name, changes) =>
  model(name, changes)
    .warnings.map(({ key, message }) => `${key}: ${message}`)
    .join("\n");

test("every fault is given at once, with its file, line and key", () => {
  const content = textOf("basic")
    .replace("spawningTime", "spawningTme")
    .replace("selectivity: gillnet", "selectivity: gilnet")
    .replace("time: 0.8", "time: 8");
  const lineOf = (text) => content.split("\n").findIndex((line) => line.includes(text)) + 1;
  const load = () => resolveModel({ name: "model.yaml", content }, { files: filesOf("basic") });
  expect(load).toThrow(new RegExp(`model.yaml:${lineOf("Tme")}: ${STOCK}.spawningTme: .*spawningTime`));
  expect(load).toThrow(new RegExp(`model.yaml:${lineOf("gilnet")}: fleets.gillnet.selectivity: .*gillnet`));
  expect(load).toThrow(new RegExp(`model.yaml:${lineOf("time: 8")}: indices.autumn.time: `));
});

test.each([
  [
    "a curve's parameter with annual recruitment",
    "basic",
    { [`${STOCK}.recruitment`]: { model: "annual", alpha: 1 } },
    /recruitment.alpha: .*annual/,
  ],
  [
    "Student's t with bias correction",
    "basic",
    {
      biasCorrection: { process: true },
      [`${STOCK}.recruitment.deviations`]: { year: "iid", distribution: "student-t" },
    },
    /bias correction/,
  ],
  ["a table that stops short", "basic", { years: [1985, 2030] }, /weight.csv.*2025/],
  [
    "fish with nowhere to go",
    "regions",
    { "stocks.north.movement.mustLeave": { south: [2] } },
    /south with nowhere to go in season 2/,
  ],
  [
    "survival deviations out of reach",
    "regions",
    {
      "stocks.south.survival": {
        deviations: { year: "iid", age: "iid" },
        regions: { north: { deviations: { year: "iid", age: "iid" } } },
      },
    },
    /survival.regions.north: /,
  ],
  ["too many years", "basic", { years: [1, 1e6] }, /years: .*1000/],
  ["too many ages", "basic", { ages: 1e6 }, /ages: .*200/],
  ["too many bins", "growth", { lengths: { from: 1, to: 1e7, by: 1 } }, /lengths: .*2000/],
])("%s is refused", (_, name, changes, message) => {
  expect(() => model(name, changes)).toThrow(message);
});

test.each([
  [
    "M estimated without saying so",
    "basic",
    { [`${STOCK}.naturalMortality`]: { value: 0.2, deviations: { year: "iid" } } },
    /naturalMortality: .*estimate: false/,
  ],
  [
    "deviations by age over free ages",
    "basic",
    { [`${STOCK}.naturalMortality`]: { value: 0.2, estimate: [1, 2, 3, 4, 5, 6, 7, 8], deviations: { age: "iid" } } },
    /naturalMortality.*deviations/,
  ],
  [
    "a move that loses fish",
    "regions",
    { "stocks.north.movement.mustLeave": undefined },
    /lost.*presence|presence.*lost/s,
  ],
])("%s gets a warning", (_, name, changes, message) => {
  expect(warnings(name, changes)).toMatch(message);
  expect(warnings(name)).toBe("");
});

test.each(["stock", "regions", "growth"])("a damaged model file (%s) ends in a model or an input error", (name) => {
  const names = textOf(name).match(/[\w-]+\.csv/g);
  const files = filesIn(Object.fromEntries(names.map((each) => [each, filesOf(name)(each).content])));
  fuzz(textOf(name), (content) => resolveModel({ name: "model.yaml", content }, { files }));
});

test("text, or nothing, in place of a model gets a message", () => {
  expect(() => resolveModel("format: 1")).toThrow(/pass \{ name: "input.yaml", content: text \}/);
  expect(() => resolveModel(undefined)).toThrow(/must be a map of keys/);
});
