// Von Bertalanffy growth of an otolith, whose rate K and asymptotic width W vary by fish and by year (Lee's thesis, chapter 3).
import { add, exp, mul, neg, type Real, sub, type Vector } from "@wham-ts/autodiff";
import { type Context, normal } from "@wham-ts/laplace";
import { type Fish, yearsOf } from "./data.js";

const ALWAYS = ["logK", "logWInfinity", "logSdIncrement"] as const;

/** The parameters that each variant has beyond the three that all have. A term that is left out is 0. */
export const VARIANTS = {
  full: ["betaK", "betaW", "logSdK", "logSdW"],
  constant: [],
  individual: ["logSdK", "logSdW"],
  year: ["betaK", "betaW"],
  "no-year-on-k": ["betaW", "logSdK", "logSdW"],
  "constant-k": ["betaW", "logSdW"],
} as const;

/** The name of a form of the increment model, which says what effects it has. */
export type Variant = keyof typeof VARIANTS;
export type ParameterName = (typeof ALWAYS)[number] | (typeof VARIANTS.full)[number];
export type Parameters = Readonly<Record<ParameterName, number>>;
/** Whether an increment's error is real growth, which carries on in the `observed` width, or only one of measurement. */
export type Widths = "observed" | "predicted";

export interface Growth {
  readonly rate: Real;
  readonly asymptote: Real;
}

/** Inner increments are seldom measured, so the width before the first comes from the curve. */
export const widthAtAge = (age: number, { rate, asymptote }: Growth): Real =>
  mul(asymptote, sub(1, exp(mul(-age, rate))));
export const expectedIncrement = (width: Real, { rate, asymptote }: Growth): Real =>
  mul(sub(1, exp(neg(rate))), sub(asymptote, width));

export interface Fitted {
  readonly parameters: Partial<Record<ParameterName, Real>>;
  readonly yearEffects?: Vector;
  readonly fishEffectsOnK?: Vector;
  readonly fishEffectsOnW?: Vector;
  /** By fish and year. */
  readonly expected: readonly Vector[];
}

export function incrementModel(
  fish: readonly Fish[],
  variant: Variant,
  widths: Widths,
  start: Parameters,
  context: Context,
): Fitted {
  const isVariance = (name: ParameterName): boolean => !(ALWAYS as readonly string[]).includes(name);
  const parameters: Fitted["parameters"] = Object.fromEntries(
    [...ALWAYS, ...VARIANTS[variant]].map((name) => [
      name,
      context.fixed(name, { start: start[name], variance: isVariance(name) }),
    ]),
  );
  const { logK = 0, logWInfinity = 0, betaK = 0, betaW = 0, logSdIncrement = 0, logSdK, logSdW } = parameters;
  const byFish = (name: string, logSd: Real | undefined): Vector | undefined =>
    logSd === undefined
      ? undefined
      : fish.map((_, i) => context.latent({ name, at: { fish: i } }, normal(0, exp(logSd))));
  const [fishEffectsOnK, fishEffectsOnW] = [byFish("fishEffectOnK", logSdK), byFish("fishEffectOnW", logSdW)];
  const years = yearsOf(fish);
  const yearEffects =
    parameters.betaW === undefined
      ? undefined
      : years.map((year) => context.latent({ name: "yearEffect", at: { year } }, normal(0, 1)));
  const inYear = years.map((_, t) => ({
    rate: exp(mul(betaK, yearEffects?.[t] ?? 0)),
    asymptote: exp(mul(betaW, yearEffects?.[t] ?? 0)),
  }));
  const sd = exp(logSdIncrement);

  const expected = fish.map(({ firstYear, firstAge, increments }, i) => {
    const [rate, asymptote] = [
      exp(add(logK, fishEffectsOnK?.[i] ?? 0)),
      exp(add(logWInfinity, fishEffectsOnW?.[i] ?? 0)),
    ];
    const growth = (year: number): Growth => ({
      rate: mul(rate, inYear[year - years[0]].rate),
      asymptote: mul(asymptote, inYear[year - years[0]].asymptote),
    });
    let width = widthAtAge(firstAge - 1, growth(firstYear - 1));
    return increments.map((observed, k) => {
      const mean = expectedIncrement(width, growth(firstYear + k));
      context.observe({ name: "increment", at: { fish: i, year: firstYear + k } }, observed, normal(mean, sd));
      width = add(width, widths === "observed" ? observed : mean);
      return mean;
    });
  });
  return { parameters, yearEffects, fishEffectsOnK, fishEffectsOnW, expected };
}
