import { type Assessment, Prepared, type StoredAssessment } from "@wham-ts/assessment";
import { Random, type StoredFit } from "@wham-ts/laplace";
import type { PluginOptions } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { type RunOptions, runAll, type Task } from "@wham-ts/runner";
import { type Failure, succeeded, type Trends, trendsOf, type Verdict, valueOrFailure, verdictOf } from "./summary.js";

export interface JitterRun extends Verdict, Pick<Trends, "ssb" | "fbar"> {
  /** The fixed effects, on the link scale. */
  estimates: Record<string, number>;
}

/** Refits from scattered starts, which show whether a fit has found the best optimum. */
export interface Jitter {
  /** The seed of the random numbers. The same seed gives the same result. */
  seed: number;
  /** By how many standard errors the starts were scattered. */
  spread: number;
  /** The nll of the fit itself. */
  nll: number;
  /** The converged runs from the lowest nll, and then the others. A run with a steep gradient is no optimum, however low. */
  runs: ((JitterRun | Failure) & { replicate: number })[];
  /** How many runs converged. */
  converged: number;
  /** How many converged runs found the fit's own optimum. */
  same: number;
  /** How many converged runs found a lower nll than the fit's, which is then not the best optimum. */
  better: number;
}

/** How many starts `jitter` tries, and how widely it scatters them. */
export interface JitterOptions extends RunOptions {
  /** The seed of the scatter. By default 1. */
  readonly seed?: number;
  /** By default 10. */
  readonly replicates?: number;
  /** The starts are scattered by this many standard errors. By default 3. */
  readonly spread?: number;
}

/** Differences in nll below this are the same optimum. */
const SAME_OPTIMUM = 1e-3;
/** No start is moved further than this on the link scale, where a barely determined parameter would be lost. */
const FARTHEST = 3;

/** θ + spread · C z, with C Cᵀ the covariance. Without one, each parameter is given an error of 0.1. */
function scattered(
  { fixed, random: effects, uncertainty }: StoredFit,
  spread: number,
  units: ReadonlyMap<string, number>,
  random: Random,
): Map<string, number> {
  const entries = Object.entries(fixed);
  const unit = entries.map(([key]) => units.get(key) ?? 1);
  const shift = entries.map((_, j) => (uncertainty ? 0 : 0.1 * unit[j] * random.normal()));
  for (const direction of uncertainty?.directions ?? []) {
    const z = random.normal();
    for (let j = 0; j < shift.length; j++) shift[j] += z * direction[j];
  }
  const shrink = shift.map((each, j) => unit[j] * Math.max(-FARTHEST, Math.min(FARTHEST, (spread * each) / unit[j])));
  return new Map([...Object.entries(effects), ...entries.map(([key, value], j) => [key, value + shrink[j]] as const)]);
}

export const jitterTask: Task<StoredAssessment & { seed: number; spread: number }, number, JitterRun, PluginOptions> = {
  name: "jitter",
  prepare({ model, estimates, seed, spread }, options) {
    const prepared = new Prepared(model, options);
    const units = new Map(prepared.restore(estimates).fit.fixed.map(({ key, scale = 1 }) => [key, scale]));
    return (replicate) => {
      const run = prepared.fit({
        start: scattered(estimates, spread, units, new Random(seed).stream(replicate)),
        retry: false,
      });
      const { ssb, fbar } = run.derive(trendsOf);
      return { ...verdictOf(run), ssb: [...ssb], fbar: [...fbar], estimates: run.fit.toJSON().fixed };
    };
  },
};

/** Refits from scattered starts. A converged run with a lower nll means that the fit was not the optimum. */
export async function jitter(
  assessment: Assessment,
  { seed = 1, replicates = 10, spread = 3, ...options }: JitterOptions = {},
): Promise<Jitter> {
  const stored = assessment.toJSON();
  const { nll } = stored.estimates;
  const outcomes = await runAll(
    {
      task: jitterTask,
      shared: { ...stored, seed, spread },
      items: membersOf([1, replicates]),
      environment: assessment.options,
    },
    options,
  );
  const runs = outcomes.map((outcome, k) => ({ replicate: k + 1, ...valueOrFailure(outcome) }));
  const ranked = runs
    .filter(succeeded)
    .filter(({ converged }) => converged)
    .sort((a, b) => a.nll - b.nll);
  return {
    seed,
    spread,
    nll,
    runs: [...ranked, ...runs.filter(({ converged }) => !converged)],
    converged: ranked.length,
    same: ranked.filter((run) => Math.abs(run.nll - nll) <= SAME_OPTIMUM).length,
    better: ranked.filter((run) => run.nll < nll - SAME_OPTIMUM).length,
  };
}
