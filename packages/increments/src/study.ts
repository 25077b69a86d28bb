import { Random, type Spread, spreadOf } from "@wham-ts/laplace";
import { failuresOf, replicated, type StudyOptions, type Task, valuesOf } from "@wham-ts/runner";
import { fitIncrements } from "./fit.js";
import type { Widths } from "./model.js";
import { type Design, SIMULATED_YEARS, simulateOtoliths } from "./simulate.js";

const TRUTHS = {
  K: "logK",
  W: "logWInfinity",
  sdIncrement: "logSdIncrement",
  sdK: "logSdK",
  sdW: "logSdW",
  betaK: "betaK",
  betaW: "betaW",
} as const;
type Name = keyof typeof TRUTHS;

interface Replicate {
  converged: boolean;
  rSquared: number;
  indexErrors: number[];
  errors: Record<Name, number>;
}

/** How well the index and the parameters were recovered under one sampling design. */
export interface IncrementScenario {
  /** The name that its design was given under. */
  name: string;
  /** What was simulated. */
  design: Design;
  /** How many of its replicates converged. Only those count in the measures below. */
  converged: number;
  /** Of a regression of the true index on the estimated one, through the origin. The thesis's mark is 0.77. */
  rSquared: Spread;
  /** The error of the estimated index in each year, from year 0 to 150. It is `null` if no replicate converged. */
  rootMeanSquareError: (number | null)[];
  /** For each parameter, its estimate ÷ its truth − 1. For the two β it is the estimate less the truth. */
  errors: Record<Name, Spread>;
}

/** The outcome of fitting simulated otoliths under several sampling designs. */
export interface IncrementStudy {
  /** The seed of the draws. A replicate has the same random stream under every design. */
  seed: number;
  /** How many data sets were simulated under each design. */
  replicates: number;
  /** The widths that the fits used. By default `observed`, which is how the otoliths are simulated. */
  widths: Widths;
  /**
   * The messages of the errors that stopped replicates, with how many each stopped. A fit that did not converge is not
   * one.
   */
  failures: Record<string, number>;
  /** One for each design, in the order given. */
  scenarios: IncrementScenario[];
}

const inner = (x: readonly number[], y: readonly number[]): number =>
  x.reduce((total, each, t) => total + each * y[t], 0);

/** One replicate of `incrementStudy`, as a task that a worker can serve. */
export const incrementTask: Task<
  { seed: number; widths: Widths },
  { design: Design; replicate: number },
  Replicate,
  unknown
> = {
  name: "increments",
  prepare:
    ({ seed, widths }) =>
    ({ design, replicate }) => {
      const { fish, index } = simulateOtoliths(design, new Random(seed).stream(replicate));
      const fit = fitIncrements(fish, {
        widths,
        start: { logK: Math.log(design.K), logWInfinity: Math.log(design.W) },
      });
      const estimated = (fit.yearEffects?.value ?? []).map((value) => value ?? 0);
      // The sign with the smaller error.
      const sign = inner(estimated, index) < 0 ? -1 : 1;
      const errors = Object.entries(TRUTHS).map(([name, key]) => {
        const [value, truth] = [fit.parameters[key]?.value ?? Number.NaN, design[name as Name]];
        return [name, key.startsWith("log") ? Math.exp(value) / truth - 1 : sign * value - truth];
      });
      const rSquared = inner(estimated, index) ** 2 / (inner(estimated, estimated) * inner(index, index)) || 0;
      return {
        converged: fit.converged,
        rSquared,
        indexErrors: index.map((truth, t) => sign * estimated[t] - truth),
        errors: Object.fromEntries(errors),
      };
    },
};

/** Simulates otoliths and fits the full model to them, to see how well the index is recovered. */
export async function incrementStudy(
  designs: Readonly<Record<string, Design>>,
  { seed = 1, replicates = 100, widths = "observed", ...options }: StudyOptions & { readonly widths?: Widths } = {},
): Promise<IncrementStudy> {
  const entries = Object.entries(designs);
  const items = Array.from({ length: replicates }, (_, k) =>
    entries.map(([, design]) => ({ design, replicate: k + 1 })),
  ).flat();
  const outcomes = await replicated(
    { task: incrementTask, shared: { seed, widths }, items, environment: undefined },
    options,
  );
  const scenarios = entries.map(([name, design], s): IncrementScenario => {
    const good = valuesOf(outcomes.filter((_, k) => k % entries.length === s)).filter(({ converged }) => converged);
    const errorsIn = (t: number): number[] => good.map(({ indexErrors }) => indexErrors[t]);
    return {
      name,
      design,
      converged: good.length,
      rSquared: spreadOf(good.map(({ rSquared }) => rSquared)),
      rootMeanSquareError: Array.from({ length: SIMULATED_YEARS + 1 }, (_, t) =>
        good.length > 0 ? Math.sqrt(inner(errorsIn(t), errorsIn(t)) / good.length) : null,
      ),
      errors: Object.fromEntries(
        Object.keys(TRUTHS).map((key) => [key, spreadOf(good.map(({ errors }) => errors[key as Name]))]),
      ) as Record<Name, Spread>,
    };
  });
  return { seed, replicates, widths, failures: failuresOf(outcomes), scenarios };
}
