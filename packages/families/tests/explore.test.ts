import { fitModel } from "@wham-ts/assessment";
import { hindcast, retrospective } from "@wham-ts/diagnostics";
import { inline } from "@wham-ts/runner";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { explore } from "../src/index.js";
import { cod, family, HOPELESS, MORTALITY, NO_LARVAE, SCATTER } from "./cod.js";

const choices = { m: MORTALITY, sd: SCATTER };

function memory() {
  const kept = new Map();
  return { open() {}, entries: () => kept, add: (id, result) => kept.set(id, result) };
}

/** A runner that keeps its jobs, and may change them first. */
function watching(change = (job) => job) {
  const jobs = [];
  const run = (batch, listener) => {
    jobs.push(...batch.items);
    return inline.run({ ...batch, items: batch.items.map(change) }, listener);
  };
  return { jobs, run };
}

test("each row is what its model gives by itself, and each effect the mean over its pairs", async () => {
  const { fits, result } = await explore(
    family({ choices, diagnostics: { retro: 2, hindcast: 1 }, advice: { spr: 0.75 } }),
  );
  for (const k of [0, 3]) {
    const alone = fitModel(fits[k].model);
    const { status, catchOptions } = alone.withAdvice({ catchOptions: { spr: [0.75] } }).result;
    const row = result.models[k];
    expectClose(
      [row.aic, row.mohnsRho.ssb, row.mase, row.status.fRatio.value, row.advisedCatch],
      [
        alone.result.aic,
        (await retrospective(alone, { peels: 2 })).mohnsRho.ssb,
        (await hindcast(alone, { peels: 1 })).mase,
        status.spr.fRatio.value,
        catchOptions[0].catch.value,
      ],
    );
  }
  const [a, b, c, d] = result.models.map(({ ssb }) => ssb.value);
  expectClose(
    result.effects.map(({ shifts }) => shifts[0].ratio),
    [Math.sqrt((c / a) * (d / b)), Math.sqrt((b / a) * (d / c))],
  );
  expect(result.effects[0].differences).toEqual(["Stock cod: changes natural mortality from 0.3 to 0.5."]);
});

test("AIC ranks within each group, and only the largest shows it", async () => {
  const data = { fewer: NO_LARVAE, all: {} };
  const grid = await explore(family({ choices: { data, m: MORTALITY } }));
  const aics = grid.fits.map(({ assessment }) => assessment.result.aic);
  const { models } = grid.result;
  expect(models.map(({ group, aic }) => [group, aic])).toEqual([
    ["A", aics[0]],
    ["A", aics[1]],
    ["B", null],
    ["B", null],
  ]);
  expectClose(models[2].deltaAic + models[3].deltaAic, Math.abs(aics[2] - aics[3]));
  const { result } = await explore(family({ design: "one-at-a-time", choices: { data, m: MORTALITY } }));
  expect(result.models.map(({ deltaAic }) => deltaAic !== null)).toEqual([true, false, true, true]);
  expect(result.models[0].choices).toEqual({ data: "all", m: "base" });
});

test("a bridge's parts add up to the whole change, even across a step that fails", async () => {
  const steps = { m: MORTALITY.low, free: HOPELESS, fewer: NO_LARVAE, heavy: cod({ weight: [0.2, 0.7, 1.2] }) };
  const { result } = await explore(family({ design: "cumulative", choices: { steps } }));
  expect(result.models.map(({ converged }) => converged)).toEqual([true, true, false, true, true]);
  expect(result.effects.map(({ against }) => against)).toEqual(["base", "m", "m", "fewer"]);
  const [first, last] = [result.models[0], result.models[4]];
  const sumOf = (m) => result.effects.reduce((sum, { shifts }) => sum + (shifts[m]?.part ?? 0), 0);
  expectClose([sumOf(0), sumOf(3)], [last.ssb.value / first.ssb.value - 1, last.advisedCatch / first.advisedCatch - 1]);
});

test("a model that fails from its own start is tried from its nearest neighbour's estimates", async () => {
  const grid = family({ choices });
  const runner = watching((job) => (job.model.name.includes("high-wild") && !job.start ? { ...job, model: {} } : job));
  const { fits, result } = await explore(grid, { runner });
  expect(result.models.map(({ startedFrom }) => startedFrom)).toEqual([undefined, undefined, undefined, "low-wild"]);
  expect(runner.jobs[4].start).toEqual([...fits[1].assessment.values]);
  expectClose(fits[3].assessment.result.nll, fitModel(grid.members[3].model).result.nll, 1e-6);
});

test("a stopped run resumes, and an edited family runs only what is new", async () => {
  const keys = { choices: { m: MORTALITY }, diagnostics: { retro: 1 }, ensemble: { catchOptions: { spr: [1] } } };
  const [store, stop] = [memory(), new AbortController()];
  const onProgress = (done, _, stage) => stage === "peels" && done === 1 && stop.abort();
  await expect(explore(family(keys), { store, signal: stop.signal, onProgress })).rejects.toThrow("abort");
  const kindsRun = async (own) => {
    const runner = watching();
    const { result } = await explore(family(own), { store, runner });
    expect(result).toEqual((await explore(family(own))).result);
    return runner.jobs.map(({ kind }) => kind).join();
  };
  expect(await kindsRun(keys)).toBe("refit,advice,advice,advice,advice");
  expect(await kindsRun({ ...keys, name: "Renamed" })).toBe("");
  const m = { small: MORTALITY.low, high: cod({ naturalMortality: 0.6 }) };
  expect(await kindsRun({ ...keys, choices: { m }, ensemble: undefined })).toBe("fit,refit");
});
