import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, rowsOf, total } from "../../assessment/tests/examples.js";
import { fit, known, recruiting, simulated, unfitted, WEIGHT } from "../../assessment/tests/small-stock.js";
import { plainResiduals } from "../src/index.js";

const find = (assessment, term, place) =>
  plainResiduals(assessment).find(
    (each) => each.term === term && Object.entries(place).every(([key, x]) => each[key] === x),
  );

test("a total's is on the log scale, about the median, and in its scaled sd", () => {
  const file = simulated({ biasCorrection: { observation: true }, indices: { i: { sdScale: 2 } } });
  const assessment = fit(file);
  const sd = 2 * Math.sqrt(Math.log(1 + 0.15 ** 2));
  const residual = Math.log(file.indices.i.data.value[5] / assessment.result.indices.i.predictedIndex[5]) + sd ** 2 / 2;
  const found = find(assessment, "indices.i.index", { year: 2000 });
  expectClose([found.residual, found.standardized], [residual, residual / sd]);
});

test("a proportion's is Pearson's, among the ages that take part", () => {
  const file = simulated();
  const assessment = fit(file, {
    selectivity: { i: { form: "age-specific", value: [0, 0.5, 1, 1, 1, 1], estimate: [2] } },
  });
  const row = file.indices.i.ageComposition.data[5];
  const [observed, p] = [row[2] / total(row.slice(1)), assessment.result.indices.i.predictedAgeComposition[5][2]];
  const found = find(assessment, "indices.i.ageComposition", { year: 2000, age: 3 });
  expectClose([found.residual, found.standardized], [observed - p, (observed - p) / Math.sqrt((p * (1 - p)) / 150)]);
  expect(find(assessment, "indices.i.ageComposition", { age: 1 })).toBeUndefined();
});

test("a length's is against its own bin", () => {
  const { result } = fitOf("growth");
  const found = find(fitOf("growth"), "indices.spring.lengthComposition", { year: 2010, length: result.lengths[7] });
  expectClose(found.predicted, result.indices.spring.predictedLengthComposition[2010][7]);
});

test("a covariate's is its distance from the state of its year", () => {
  const [year, value, sd] = rowsOf("stock", "temperature.csv")[9];
  const { years, state } = fitOf("stock").result.covariates.temperature;
  const found = find(fitOf("stock"), "covariates.temperature.observations", { year });
  const residual = value - state.value[year - years[0]];
  expectClose([found.residual, found.standardized], [residual, residual / sd]);
});

test("an observed weight's is against that of its year and age", () => {
  const deviations = { year: "iid", age: "iid", sd: 0.1 };
  const weight = { model: "by-age", value: WEIGHT, estimate: false, deviations };
  const assessment = fit(simulated(), {
    stocks: { s: { weight } },
    indices: { i: { observedWeight: { data: WEIGHT, cv: 0.2 } } },
  });
  const found = find(assessment, "indices.i.observedWeight", { year: 2000, age: 3 });
  expectClose(found.residual, Math.log(WEIGHT[2] / assessment.result.indices.i.weight[5][2]));
});

test("an age at length is against its own year, bin and age", () => {
  const { model, result } = fitOf("growth");
  const { year, length, n, amounts } = model.indices[0].ageAtLength.observations[7];
  const a = amounts.indexOf(Math.max(...amounts));
  const found = find(fitOf("growth"), "indices.spring.ageAtLength", { year, length, age: result.ages[0] + a });
  const p = result.indices.spring.predictedAgeAtLength[year][result.lengths.indexOf(length)][a];
  expectClose([found.n, found.observed, found.predicted], [n, amounts[a] / total(amounts), p]);
});

test("a known covariate has no residuals", () => {
  const assessment = unfitted(simulated(), {
    covariates: known(),
    ...recruiting({ effects: [{ covariate: "t", lag: 0 }] }),
  });
  expect(new Set(plainResiduals(assessment).map(({ term }) => term.split(".")[0]))).toEqual(
    new Set(["fleets", "indices"]),
  );
});

test("an age that the model can have none of has no residual, but a length bin has", () => {
  const { model, result } = fitOf("growth");
  const emptied = structuredClone(result);
  emptied.indices.spring.predictedLengthComposition[2010][7] = 0;
  emptied.fleets.fishery.predictedAgeComposition = result.fleets.fishery.predictedAgeComposition.map((row) =>
    row?.with(1, 0),
  );
  const own = { model, result: emptied };
  expect(find(own, "indices.spring.lengthComposition", { year: 2010, length: result.lengths[7] }).predicted).toBe(0);
  expect(
    [fitOf("growth"), own].map((each) =>
      Boolean(find(each, "fleets.fishery.ageComposition", { age: result.ages[0] + 1 })),
    ),
  ).toEqual([true, false]);
});
