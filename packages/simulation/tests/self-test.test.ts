import { fitModel } from "@wham-ts/assessment";
import { resolveModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, model } from "../../assessment/tests/examples.js";
import { design, fit, known, recruiting, simulated } from "../../assessment/tests/small-stock.js";
import { scripted } from "../../runner/tests/scripted.js";
import { selfTest, simulate } from "../src/index.js";
import { selfTestTask } from "../src/self-test.js";

test("an unconditional self-test recovers SSB, and its intervals cover", async () => {
  const { converged, series } = await selfTest(fitOf("basic"), { replicates: 40, conditional: false });
  expect(converged).toBeGreaterThan(37);
  expect(Math.abs(series.ssb.overall.median)).toBeLessThan(0.03);
  expect(series.ssb.overall.coverage).toBeGreaterThan(0.88);
  expect(series.ssb.overall.coverage).toBeLessThan(0.99);
});

test("a cross-test with too high an M overestimates SSB", async () => {
  const fitted = model("basic", { "stocks.groundfish.naturalMortality": 0.4 });
  expect((await selfTest(fitOf("basic"), { replicates: 2, fitted })).series.ssb.overall.median).toBeGreaterThan(0.15);
});

test("a replicate's errors are those of its own refit, against the truth", async () => {
  const truth = fit(simulated());
  const { series, parameters } = await selfTest(truth, { replicates: 1, seed: 4 });
  const { result } = fitModel(simulate(truth, { seed: 4, processes: false }).model);
  const errors = result.ssb.value.map((each, y) => each / truth.result.ssb.value[y] - 1);
  expectClose(
    series.ssb.byYear.map(({ median }) => median),
    errors,
    1e-4,
  );
  expect(series.ssb.byYear.map(({ coverage }) => coverage)).toEqual(
    errors.map((error, y) => Number(Math.abs(Math.log1p(error)) < 1.96 * result.ssb.logSe[y])),
  );
  const [found, real] = [result, truth.result].map((each) => each.parameters["selectivity.f"]);
  const miss = found.value[0] - real.value[0];
  const { truth: given, median, coverage } = parameters["selectivity.f (midpoint)"];
  expectClose(
    [given, median, coverage],
    [real.value[0], miss / real.value[0], Number(Math.abs(miss) < 1.96 * found.se[0])],
    1e-4,
  );
});

test.each([
  [{ ages: 5, years: [1996, 2024] }, /has the years 1996–2024.*has the ages 1–5/s],
  [
    { indices: [{ ...resolveModel(design()).indices[0], name: "j", path: "indices.j" }] },
    /fits indices.j.index, which the operating model does not produce/,
  ],
  [{ lengths: { from: 10, to: 50, by: 10 } }, /different length bins/],
])("a model that does not suit the truth is refused (%#)", async (change, message) => {
  const truth = resolveModel(design());
  const other = { ...truth, ...change, ages: [1, change.ages ?? 6] };
  await expect(selfTest({ model: truth }, { fitted: other })).rejects.toThrow(message);
});

test("a parameter whose truth is 0 has a plain difference for its error, and one that is known has none", async () => {
  const change = {
    covariates: known(),
    ...recruiting({ effects: [{ covariate: "t", lag: 0, value: 0 }] }),
    selectivity: { i: { estimate: ["midpoint"] } },
  };
  const truth = { model: resolveModel(design(change)) };
  const { parameters } = await selfTest(truth, { replicates: 1, conditional: false });
  const path = "stocks.s.recruitment.effects.t";
  const { value, se } = fitModel(simulate(truth).model).result.parameters[path];
  const { truth: given, median, coverage } = parameters[path];
  expectClose([given, median, coverage], [0, value, Number(Math.abs(value) < 1.96 * se)], 1e-4);
  expect(Object.keys(parameters).filter((key) => key.startsWith("selectivity.i"))).toEqual([
    "selectivity.i (midpoint)",
  ]);
});

test("only the replicates that converged count, each with its own errors and intervals", async () => {
  const runner = scripted((replicate) => {
    const miss = [replicate / 10, replicate === 1];
    const series = new Array(30).fill(miss);
    return {
      converged: replicate < 4,
      series: { ssb: series, fbar: series, recruitment: series },
      parameters: { q: { truth: replicate, miss } },
    };
  });
  const found = await selfTest({ model: resolveModel(design()) }, { replicates: 5, runner });
  const accuracy = { median: 0.2, coverage: 1 / 3 };
  expect(found).toMatchObject({
    converged: 3,
    series: { fbar: { overall: accuracy } },
    parameters: { q: { truth: 2, ...accuracy } },
  });
});

test("a cross-test is stored apart from the self-test, and from another cross-test", () => {
  const [truth, other] = [0.25, 0.3].map((naturalMortality) =>
    resolveModel(design({ stocks: { s: { naturalMortality } } })),
  );
  const identities = [undefined, truth, other].map((fitted) =>
    JSON.stringify(selfTestTask.identity({ truth: { model: truth }, fitted })),
  );
  expect(new Set(identities).size).toBe(3);
});
