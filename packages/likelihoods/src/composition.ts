import { add, currentValue, normalize, type Real, type Vector } from "@wham-ts/autodiff";
import type { Chain, Distribution, ParameterDeclaration, Random } from "@wham-ts/laplace";

/** Amounts by age or length, on any scale, and the size of the sample behind them. */
export interface Composition {
  /** The sample size. It need not be whole, and some likelihoods of proportions ignore it. */
  readonly n: number;
  /** The amount in each category, omitted ones included. Only their proportions matter. */
  readonly amounts: readonly number[];
}

/** A composition as a likelihood sees it: over the categories that are kept. */
export interface Sample {
  /** The sample size, which is not reduced when categories are omitted. It need not be whole. */
  readonly n: number;
  /** The observed proportion in each kept category. They sum to 1. */
  readonly proportions: readonly number[];
  /** Where each kept category lies among all the categories, from 0. */
  readonly positions: readonly number[];
  /** The share of the amounts that was in the kept categories. */
  readonly keptShare: number;
}

/** How compositions vary about their prediction. The density and the draw stand side by side, so that they agree. */
export interface CompositionLikelihood<Name extends string = string> {
  /** AIC compares only likelihoods of one family, since the others are densities of other things. */
  readonly family: string;
  /** Its own parameters by name, such as a concentration. Each has a link, and may have a start. */
  readonly parameters: Readonly<Record<Name, ParameterDeclaration>>;
  /** Starting values that depend on the mean sample size. They replace those in `parameters`. */
  starts?(meanSampleSize: number): Partial<Record<Name, number>>;
  /**
   * The log density of the sample. `expected` has the predicted amount in each kept category, on any scale: `normalize`
   * makes proportions of them.
   */
  logDensity(sample: Sample, expected: Vector, parameters: Readonly<Record<Name, Real>>): Real;
  /** Draws amounts, on any scale, for the sample's categories. `p` has their predicted proportions, which sum to 1. */
  draw(random: Random, sample: Sample, p: readonly number[], parameters: Readonly<Record<Name, number>>): number[];
  /** For one-step-ahead residuals. Its positions count the sample's categories. */
  chain?(sample: Sample, expected: Vector, parameters: Readonly<Record<Name, Real>>): Chain;
}

/** A proportion below this is a zero. */
export const NEGLIGIBLE = 1e-15;
/** Keeps a predicted proportion of 0 out of logarithms and powers, and is too small to change any other. */
export const TINY = 1e-100;

export const total = (x: readonly number[]): number => x.reduce((a, b) => a + b, 0);
export const positiveOf = ({ proportions }: Sample): number[] =>
  [...proportions.keys()].filter((k) => proportions[k] > NEGLIGIBLE);

function sampleOf({ n, amounts }: Composition, positions: readonly number[]): Sample {
  const kept = positions.map((k) => amounts[k]);
  const keptTotal = total(kept);
  return { n, positions, proportions: kept.map((x) => x / keptTotal || 0), keptShare: keptTotal / total(amounts) || 0 };
}

/** The distribution of a composition. Only the `kept` categories take part, by default all; the others are drawn as 0. */
export function composition<Name extends string>(
  likelihood: CompositionLikelihood<Name>,
  expected: Vector,
  parameters: Readonly<Record<Name, Real>>,
  kept: readonly number[] = [...expected.keys()],
): Distribution<Composition> {
  const amounts = kept.map((k) => expected[k]);
  const distribution: Distribution<Composition> = {
    logDensity(x) {
      const sample = sampleOf(x, kept);
      return sample.keptShare > 0 ? likelihood.logDensity(sample, amounts, parameters) : 0;
    },
    draw(random, like) {
      const plain = Object.fromEntries(
        Object.entries<Real>(parameters).map(([name, value]) => [name, currentValue(value)]),
      );
      const drawn = likelihood.draw(
        random,
        sampleOf(like, kept),
        normalize(amounts).map(currentValue),
        plain as Record<Name, number>,
      );
      const all = expected.map(() => 0);
      const drawnTotal = total(drawn);
      for (let k = 0; k < kept.length; k++) all[kept[k]] = drawn[k] / drawnTotal || 0;
      return { n: like.n, amounts: all };
    },
  };
  const chainOf = likelihood.chain?.bind(likelihood);
  if (!chainOf) return distribution;
  return {
    ...distribution,
    chain(x) {
      const sample = sampleOf(x, kept);
      const chain = sample.keptShare > 0 ? chainOf(sample, amounts, parameters) : NO_CHAIN;
      return { ...chain, positions: chain.positions.map((k) => kept[k]) };
    },
  };
}

export const NO_CHAIN: Chain = { values: [], positions: [], logDensities: () => [] };

/** For each category but the last, the sum over those after it. */
export function laterSums(x: Vector): Real[] {
  const sums: Real[] = [];
  for (let k = x.length - 2; k >= 0; k--) sums[k] = add(x[k + 1], sums[k + 1] ?? 0);
  return sums;
}
