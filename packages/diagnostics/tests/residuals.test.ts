import { Prepared } from "@wham-ts/assessment";
import { modelFunction } from "@wham-ts/assessment/population";
import { simulate as draw, keyOf, Random } from "@wham-ts/laplace";
import { labelOf, withObservations } from "@wham-ts/model";
import { average, variance } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, model, range } from "../../assessment/tests/examples.js";
import { residuals } from "../src/index.js";

test("with a CV of 0.8 and bias correction, residuals of simulated data are standard normal", () => {
  const noisy = model("basic", {
    biasCorrection: { process: true, observation: true },
    ...Object.fromEntries(["spring", "autumn"].map((name) => [`indices.${name}.data`, { value: 1, cv: 0.8 }])),
  });
  const found = range(1, 6).flatMap((seed) => {
    const { values, observations } = draw(modelFunction(noisy), {
      random: new Random(seed),
      values: fitOf("basic").values,
    });
    const drawn = withObservations(noisy, (list, term) =>
      list.map((each) => {
        const value = observations.get(keyOf(labelOf(term, each)));
        return { ...each, ...(typeof value === "number" ? { value } : value) };
      }),
    );
    const { fleets, indices } = residuals(new Prepared(drawn).fit({ start: values, iterations: 0, retry: false }));
    return [fleets.trawl.catch, indices.spring.index, indices.autumn.index].flat();
  });
  expect(Math.abs(average(found))).toBeLessThan(3 / Math.sqrt(found.length));
  expect(Math.abs(variance(found) - 1)).toBeLessThan(3 * Math.sqrt(2 / found.length));
});

test("lengths and ages at length get residuals of about the right size", () => {
  const { lengthComposition, ageAtLength } = residuals(fitOf("growth")).indices.spring;
  for (const table of [lengthComposition, Object.values(ageAtLength).flatMap(Object.values)]) {
    const values = table.flat().filter((x) => x !== null);
    expect(values.length).toBeGreaterThan(200);
    expect(Math.abs(variance(values) - 1)).toBeLessThan(0.6);
  }
});
