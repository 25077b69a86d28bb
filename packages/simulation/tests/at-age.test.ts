import { exportModel, filesIn, observationsOf, resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { range, total } from "../../assessment/tests/examples.js";
import { whiting, whitingFit } from "../../assessment/tests/whiting.js";
import { loadStudy, mse, selfTest, simulate } from "../src/index.js";

const mean = (x) => total(x) / x.length;
const gappy = Object.fromEntries(range(2007, 2024).map((year) => [year, [1, null, 1, 1, 1]]));
const linked = {
  "indices.spring.numbersAtAge": { data: gappy, correlation: "ar1", rho: 0.8, variance: { dispersion: 0.2, power: 2 } },
  scannedTags: { steel: { data: range(2008, 2020).map((year) => [year, 3, 1000, year + 1, 40, 1]) } },
};

test("first states with no density are kept, and the steps are drawn from them", () => {
  const [kept, drawn] = [false, true].map((processes) => simulate(whitingFit(), { processes }).population);
  expect(drawn.histories[0].numbers[0]).toEqual(kept.histories[0].numbers[0]);
  expect(drawn.fishing.atAge(0)).toEqual(kept.fishing.atAge(0));
  expect(drawn.fishing.atAge(1)).not.toEqual(kept.fishing.atAge(1));
});

test("the observed cells are drawn from their own covariance, whatever the gaps between them", () => {
  const truth = { model: whiting(linked) };
  const logs = range(1, 60).map((replicate) =>
    simulate(truth, { replicate, processes: false }).model.indices[0].numbersAtAge.observations.map(({ value }) =>
      Math.log(value),
    ),
  );
  expect(logs[0]).toHaveLength(18 * 4);
  const centre = logs[0].map((_, k) => mean(logs.map((row) => row[k])));
  const moment = (a, b) =>
    mean(
      logs.flatMap((row) =>
        range(0, 17).map((y) => (row[4 * y + a] - centre[4 * y + a]) * (row[4 * y + b] - centre[4 * y + b])),
      ),
    );
  expect(moment(1, 1) / Math.log(1.2)).toBeCloseTo(1, 1);
  expect(moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1))).toBeCloseTo(0.64, 1);
});

test("simulated data are written out as they are, with their gaps and their counts of 0", () => {
  const { model } = simulate({ model: whiting(linked), values: whitingFit().values }, { processes: false });
  const counts = model.scannedTags[0].observations.map(({ value }) => value);
  expect([counts.length, counts.includes(0)]).toEqual([13, true]);
  const folder = exportModel(model);
  const again = resolveModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
  expect(observationsOf(again)).toEqual(observationsOf(model));
  expect(again.indices[0].numbersAtAge.variance.gaps).toEqual(model.indices[0].numbersAtAge.variance.gaps);
  expect(folder["spring-numbers.csv"]).toMatch(/^year,1,2,3,4,5\s/);
});

test("a self-test recovers SSB", async () => {
  const { converged, series } = await selfTest(whitingFit(), { replicates: 8, conditional: false });
  expect(converged).toBeGreaterThanOrEqual(7);
  expect(Math.abs(series.ssb.overall.median)).toBeLessThan(0.03);
});

test("a closed loop takes its quotas with a walk of F, and its assessments follow the stock", async () => {
  const study = {
    format: 1,
    replicates: 1,
    years: 6,
    interval: 2,
    operatingModels: { truth: { fit: "fit" } },
    harvestRules: { rule: { spr: 40 } },
  };
  const loops = [];
  await mse(loadStudy(study, { fit: whitingFit }), { onReplicate: (_, loop) => loops.push(loop) });
  const [{ assessments, catch: catches, ssb }] = loops;
  expect(assessments).toHaveLength(3);
  for (const { year, advice, ssb: seen, failed } of assessments) {
    expect(failed).toBe(false);
    expect(catches[year - 2006] / advice).toBeCloseTo(1, 6);
    expect(Math.abs(Math.log(seen / ssb[year - 2007]))).toBeLessThan(0.3);
  }
});
