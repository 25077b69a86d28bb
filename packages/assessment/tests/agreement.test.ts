import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Problem, Random } from "@wham-ts/laplace";
import { disagreements } from "@wham-ts/tooling/agreement";
import { readJson } from "@wham-ts/tooling/command";
import { expectClose, shared, testWithSharedData } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { loadModel } from "../src/index.js";
import { modelFunction } from "../src/population.js";
import { fitOf, model } from "./examples.js";

const GROWTH = ["von-bertalanffy", "age-at-length", "length-weight", "nonparametric", "semiparametric"];
const CASES = [
  ...["basic", "stock", "regions"].map((name) => [`example-${name}`, name]),
  ...GROWTH.map((name) => [`growth-${name}`, `growth/${name}.yaml`]),
];
const expected = (name) => readJson(import.meta.dirname, "fixtures", `${name}.json`);

/** Along a random direction, by Richardson's extrapolation of central differences. */
function expectExactGradient(each, values = new Map()) {
  const problem = new Problem(modelFunction(each));
  const random = new Random(1);
  const direction = problem.fixed.map(() => random.normal());
  const at = (t) =>
    problem.evaluate(
      new Map([
        ...values,
        ...problem.fixed.map(({ key, start }, j) => [key, (values.get(key) ?? start) + 0.01 + t * direction[j]]),
      ]),
    );
  const difference = (h) => (at(h).nll - at(-h).nll) / (2 * h);
  const slope = at(0).gradient.reduce((sum, g, j) => sum + g * direction[j], 0);
  expectClose(slope, (4 * difference(5e-5) - difference(1e-4)) / 3, 1e-4);
}

test.each(CASES)("%s agrees with R WHAM, and its gradient with differences", (name, file) => {
  const { result, values } = fitOf(file);
  expect(disagreements(expected(name), result)).toEqual([]);
  expectExactGradient(model(file), values);
});

test("the comparison sees an SSB that is 1% off", () => {
  const { result } = fitOf("basic");
  const wrong = { ...result, ssb: { ...result.ssb, value: result.ssb.value.map((x) => 1.01 * x) } };
  expect(disagreements(expected("example-basic"), wrong)).toEqual([expect.stringMatching(/^ssb.value/)]);
});

testWithSharedData("the gradient of every other reference case agrees with differences", () => {
  const cases = join(shared, "cases");
  const names = readdirSync(cases).filter(
    (name) => existsSync(join(cases, name, "model.yaml")) && !CASES.some(([own]) => own === name),
  );
  expect(names.length).toBeGreaterThan(40);
  for (const name of names) {
    const files = (path) => ({ name: path, content: readFileSync(join(cases, name, path)) });
    expect(() => expectExactGradient(loadModel(files("model.yaml"), { files })), name).not.toThrow();
  }
});
