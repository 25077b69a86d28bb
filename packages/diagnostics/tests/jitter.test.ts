import { Prepared } from "@wham-ts/assessment";
import { average, expectClose, variance } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";
import { fitOf, range } from "../../assessment/tests/examples.js";
import { fit, known, recruiting, simulated, unfitted, WARMING } from "../../assessment/tests/small-stock.js";
import { scripted } from "../../runner/tests/scripted.js";
import { jitter } from "../src/index.js";
import { jitterTask } from "../src/jitter.js";

test("jitter finds the optimum again", async () => {
  expect(await jitter(fitOf("regions"), { replicates: 3 })).toMatchObject({ converged: 3, same: 3, better: 0 });
});

test("runs are ranked, and counted as the same optimum or a better one", async () => {
  const { nll } = fitOf("basic").fit;
  const ends = [
    [3, true],
    [0.0005, true],
    [-9, false],
    [-2, true],
    [-0.0005, true],
    [0.002, true],
    [-0.002, true],
  ];
  const runner = scripted((_, k) => ({ nll: nll + ends[k][0], converged: ends[k][1] }));
  const found = await jitter(fitOf("basic"), { replicates: 7, runner });
  expect(found).toMatchObject({ converged: 6, same: 2, better: 2 });
  expect(found.runs.map(({ replicate }) => replicate)).toEqual([4, 7, 5, 2, 6, 1, 3]);
});

test("the starts are scattered by so many standard errors", () => {
  const assessment = fit(simulated());
  const key = "stocks.s.recruitment.mean";
  const starts = [];
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(({ start }) => starts.push(start.get(key)) && assessment);
  const run = jitterTask.prepare({ ...assessment.toJSON(), seed: 1, spread: 2 }, {});
  for (const replicate of range(1, 200)) run(replicate);
  vi.restoreAllMocks();
  const { value, logSe } = assessment.result.parameters[key];
  expectClose([average(starts), Math.sqrt(variance(starts)) / logSe], [Math.log(value), 2], 0.12);
  expect(Math.abs(average(starts) - Math.log(value))).toBeLessThan(logSe);
});

test.each([
  [2, 0.2],
  [1000, 3],
])("without errors, a spread of %d moves each start by about %d of its own unit", (spread, size) => {
  const assessment = unfitted(simulated(), {
    covariates: known(WARMING.map((x) => 1e4 * x)),
    ...recruiting({ effects: [{ covariate: "t", lag: 0, value: 0 }] }),
  });
  const [mean, slope] = ["mean", "effects.t"].map((name) =>
    assessment.fit.fixed.find(({ key }) => key === `stocks.s.recruitment.${name}`),
  );
  const starts = [];
  const stub = { fit: assessment.fit, derive: () => ({ ssb: [], fbar: [] }) };
  vi.spyOn(Prepared.prototype, "fit").mockImplementation(({ start }) => starts.push(start) && stub);
  const run = jitterTask.prepare({ ...assessment.toJSON(), seed: 1, spread }, {});
  for (const replicate of range(1, 200)) run(replicate);
  vi.restoreAllMocks();
  expect(slope.scale).toBeLessThan(1e-3);
  for (const { key, start, scale = 1 } of [mean, slope])
    expectClose(Math.sqrt(average(starts.map((each) => ((each.get(key) - start) / scale) ** 2))), size, 0.12, 0);
});
