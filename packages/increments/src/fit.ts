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
  /** Which effects the model had. */
  variant: Variant;
  /** Whether each year started from the `predicted` width or the `observed` one. */
  widths: Widths;
  /** Whether the greatest gradient is below 1e-4, and the Hessian positive definite but for parameters at a limit. */
  converged: boolean;
  /** The starting values of the first search, for all seven parameters, whether or not the variant has them. */
  start: Parameters;
  /** The nll where the first search began. */
  nllAtStart: number;
  /** The marginal negative log-likelihood, by the Laplace approximation. It depends on the unit of the increments. */
  nll: number;
  /** How many parameters were estimated. */
  fixedEffects: number;
  /** How many effects of fish and of years were integrated out. */
  randomEffects: number;
  /**
   * AIC corrected for a small sample, whose size is the number of fish. It is `null` unless there are at least two more
   * fish than parameters.
   */
  aicc: Value;
  /** The greatest absolute slope of the nll in a parameter, where the search ended. */
  maxGradient: number;
  /** How often the search was begun again from other starts, because it had not converged. */
  restarts: number;
  /**
   * The parameters that ran to a limit, such as an sd of 0, or that the data do not inform. They have no standard
   * error.
   */
  atLimit: string[];
  /** The estimates of the variant's parameters, with their standard errors. Those named `log…` are natural logs. */
  parameters: Partial<Record<ParameterName, { value: Value; se: Value }>>;
  /**
   * The index, by year from `firstYear`, which is the year before the earliest increment. A positive value means faster
   * growth of a young fish. It is absent if the variant has no year effects.
   */
  yearEffects?: Estimates & { firstYear: number };
  /** Each fish's departure from log K, in the order of the fish. It is absent if the variant has none. */
  fishEffectsOnK?: Estimates;
  /** Each fish's departure from log W, in the order of the fish. It is absent if the variant has none. */
  fishEffectsOnW?: Estimates;
  /** The fitted increments, by fish and then in the order of its own increments. */
  expected: Value[][];
}

/** Which form of the increment model is fitted, and from where the search starts. */
export interface IncrementOptions {
  /** Which effects the model has. By default `full`. */
  readonly variant?: Variant;
  /** Whether each year starts from the `predicted` width, which is the default, or the `observed` one. */
  readonly widths?: Widths;
  /** Starting values for any of the parameters. The others are taken from the data. */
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

/**
 * Fits all six variants of the increment model. The converged ones come first, from the lowest AICc. Those with too many
 * parameters to have an AICc follow them, from the lowest AIC.
 */
export function rankVariants(fish: readonly Fish[], options: Omit<IncrementOptions, "variant"> = {}): IncrementFit[] {
  const fits = (Object.keys(VARIANTS) as Variant[]).map((variant) => fitIncrements(fish, { ...options, variant }));
  const aic = ({ nll, fixedEffects }: IncrementFit): number => 2 * (nll + fixedEffects);
  return fits.sort(
    (a, b) =>
      Number(b.converged) - Number(a.converged) || (a.aicc ?? Infinity) - (b.aicc ?? Infinity) || aic(a) - aic(b),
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
