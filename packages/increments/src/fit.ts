import { mul, scale } from "@wham-ts/autodiff";
import { InputError, writeCsv } from "@wham-ts/formats";
import { estimate, type Fit, Problem, StartError } from "@wham-ts/laplace";
import { type Fish, yearsOf } from "./data.js";
import {
  type Fitted,
  incrementModel,
  type ParameterName,
  type Parameters,
  VARIANTS,
  type Variant,
  type Widths,
} from "./model.js";
import { startsFor } from "./starts.js";

type Value = number | null;
type Estimates = { value: Value[]; se: Value[] };

/** A fit of the otolith increment model, with its index of growth by year. */
export interface IncrementFit {
  variant: Variant;
  widths: Widths;
  converged: boolean;
  start: Parameters;
  nllAtStart: number;
  nll: number;
  fixedEffects: number;
  randomEffects: number;
  /** Its sample size is the number of fish, so it is `null` if they are too few for the variant. */
  aicc: Value;
  maxGradient: number;
  /** How often the search was begun again, after it had ended where the gradient was steep. */
  restarts: number;
  /** Parameters that ran to a limit, such as an sd of 0. They have no standard error. */
  atLimit: string[];
  parameters: Partial<Record<ParameterName, { value: Value; se: Value }>>;
  /** The index. A positive value means faster growth of a young fish. */
  yearEffects?: Estimates & { firstYear: number };
  /** In the order of the fish. */
  fishEffectsOnK?: Estimates;
  fishEffectsOnW?: Estimates;
  /** By fish and year. */
  expected: Value[][];
}

/** Which form of the increment model is fitted, and from where the search starts. */
export interface IncrementOptions {
  /** By default `full` and `predicted`. */
  readonly variant?: Variant;
  readonly widths?: Widths;
  /** By default they are taken from the data. */
  readonly start?: Partial<Parameters>;
}

/**
 * A fish with a high K and a low W fits almost as well as the reverse. Where those two modes meet, the Laplace objective
 * falls without end, and a search that is drawn there stops with a low nll and an enormous gradient. That is no fit, so
 * it is begun again from elsewhere. These change the starts.
 */
const RESTARTS: readonly Partial<Parameters>[] = [
  {},
  { logSdK: 0.5, logSdW: 0.5 },
  { logSdIncrement: 1, betaW: -0.05 },
  { logSdK: -2, logSdW: -1.5 },
  { logSdK: 1, logSdIncrement: 0.5, betaK: 0.05 },
];
const ITERATIONS = 120;

function search(
  problem: Problem<Fitted>,
  start: Parameters,
): { fit: Fit<Fitted>; nllAtStart: number; restarts: number } {
  let best: Fit<Fitted> | undefined;
  let [nllAtStart, restarts] = [Number.NaN, -1];
  for (const changes of RESTARTS) {
    restarts++;
    try {
      const moved = Object.entries(changes).map(
        ([name, change]) => [name, start[name as ParameterName] + change] as const,
      );
      const fit = problem.fit({ start: new Map(moved), retry: false, iterations: ITERATIONS });
      if (!best) nllAtStart = fit.start.nll;
      if (!best || fit.converged || fit.maxGradient < best.maxGradient) best = fit;
      if (fit.converged) break;
    } catch (error) {
      if (!(error instanceof StartError)) throw error;
    }
  }
  if (!best)
    throw new InputError({
      message:
        "The increments cannot be fitted from any start. Check that they are widths of single years, in one unit.",
    });
  return { fit: best, nllAtStart, restarts };
}

/** Estimates an index of growth by year from the widths of otolith increments. */
export function fitIncrements(
  fish: readonly Fish[],
  { variant = "full", widths = "predicted", start: given }: IncrementOptions = {},
): IncrementFit {
  const start = { ...startsFor(fish), ...given };
  const problem = new Problem((context) => incrementModel(fish, variant, widths, start, context));
  const { fit, nllAtStart, restarts } = search(problem, start);
  const [logK, betaK, betaW] = ["logK", "betaK", "betaW"].map((name) => fit.values.get(name) ?? 0);
  // Negating both β and every year's effect changes nothing, so the sign is chosen by its meaning.
  const sign = betaW + (betaK * Math.exp(logK)) / Math.expm1(Math.exp(logK)) < 0 ? -1 : 1;
  const report = fit.report((context) => {
    const { parameters, yearEffects, fishEffectsOnK, fishEffectsOnW, expected } = problem.model(context);
    return {
      parameters: Object.fromEntries(
        Object.entries(parameters).map(([name, value]) => [
          name,
          estimate(name.startsWith("beta") ? mul(sign, value) : value),
        ]),
      ),
      yearEffects: yearEffects && estimate(scale(yearEffects, sign)),
      fishEffectsOnK: fishEffectsOnK && estimate(fishEffectsOnK),
      fishEffectsOnW: fishEffectsOnW && estimate(fishEffectsOnW),
      expected,
    };
  }) as Pick<IncrementFit, "parameters" | "yearEffects" | "fishEffectsOnK" | "fishEffectsOnW" | "expected">;
  if (report.yearEffects) report.yearEffects.firstYear = yearsOf(fish)[0];
  const [p, n] = [fit.fixed.length, fish.length];
  return {
    variant,
    widths,
    converged: fit.converged,
    start,
    nllAtStart,
    nll: fit.nll,
    fixedEffects: p,
    randomEffects: fit.random.length,
    aicc: n > p + 1 ? fit.aic + (2 * p * (p + 1)) / (n - p - 1) : null,
    maxGradient: fit.maxGradient,
    restarts,
    atLimit: fit.findings.flatMap((finding) => ("parameter" in finding ? [finding.parameter.name] : [])),
    ...report,
  };
}

/** Fits all six variants of the increment model: the converged ones from the lowest AICc, and then the others. */
export function rankVariants(fish: readonly Fish[], options: Omit<IncrementOptions, "variant"> = {}): IncrementFit[] {
  const fits = (Object.keys(VARIANTS) as Variant[]).map((variant) => fitIncrements(fish, { ...options, variant }));
  return fits.sort(
    (a, b) => Number(b.converged) - Number(a.converged) || (a.aicc ?? Infinity) - (b.aicc ?? Infinity) || a.nll - b.nll,
  );
}

/** The index as a covariate's data for a model file. Years in which no increment formed are left out. */
export function indexCsv(fish: readonly Fish[], { yearEffects }: IncrementFit): string | undefined {
  if (!yearEffects || yearEffects.se.includes(null)) return undefined;
  const isSampled = (year: number): boolean =>
    fish.some(({ firstYear, increments }) => year >= firstYear && year < firstYear + increments.length);
  const rows = yearEffects.value.map((value, t) => [yearEffects.firstYear + t, value, yearEffects.se[t]] as const);
  return writeCsv([["year", "value", "sd"], ...rows.filter(([year]) => isSampled(year))]);
}
