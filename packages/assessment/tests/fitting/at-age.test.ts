import { expect, test } from "vitest";
import { fitModel } from "../../src/index.js";
import { rowsOf } from "../examples.js";
import { whiting, whitingFit } from "../whiting.js";

const times = (file, factor) =>
  Object.fromEntries(rowsOf("whiting/model.yaml", file).map(([year, ...row]) => [year, row.map((x) => factor * x)]));

test("a catchability by age keeps its ages when its default bound is widened", () => {
  const { result } = fitModel(whiting({ "indices.spring.numbersAtAge.data": times("spring.csv", 1.5e5) }));
  const usual = whitingFit().result.indices.spring.catchabilityAtAge[0];
  expect(result.nll).toBeCloseTo(whitingFit().fit.nll, 5);
  for (const [k, q] of result.indices.spring.catchabilityAtAge[0].entries())
    expect(q / usual[k] / 1.5e5).toBeCloseTo(1, 3);
});

test.each([1e-4, 1e4])("numbers at age that are %d times as large are fitted from the default starts", (factor) => {
  const { result } = fitModel(
    whiting({
      "fleets.trawl.numbersAtAge.data": times("catch.csv", factor),
      "stocks.whiting.recruitment.mean": undefined,
      "indices.spring.catchability.value": undefined,
    }),
  );
  expect(result.converged).toBe(true);
  expect(result.ssb.value[5] / whitingFit().result.ssb.value[5] / factor).toBeCloseTo(1, 3);
});
