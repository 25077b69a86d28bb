import { add, div, log, mul, pow, type Real, sqrt, square, sub, sum, type Vector } from "@wham-ts/autodiff";
import { type Chain, normal, type Random, type ScalarDistribution } from "@wham-ts/laplace";
import { type CompositionLikelihood, NO_CHAIN, positiveOf, type Sample, total } from "./composition.js";
import { amongZeros, dropZeros, type ZeroRule } from "./zeros.js";

function logRatios(x: Vector): Real[] {
  const last = log(x[x.length - 1]);
  return x.slice(0, -1).map((each) => sub(log(each), last));
}

/** The log-ratios to the last positive category: normal with one sd, and correlated by ρ^distance. */
export class LogRatios {
  private readonly expected: Vector;

  constructor(
    private readonly sample: Sample,
    private readonly positive: readonly number[],
    expected: Vector,
    private readonly sd: Real,
    private readonly rho: Real = 0,
  ) {
    this.expected = logRatios(expected);
  }

  chain(): Chain {
    return {
      values: logRatios(this.positive.map((k) => this.sample.proportions[k])) as number[],
      positions: this.positive.slice(0, -1),
      logDensities: (values) => values.map((x, j) => this.given(values, j).logDensity(x)),
    };
  }

  /** The density of the proportions, each multiplied by `share` in the Jacobian. */
  logDensity(share: number): Real {
    const { values, logDensities } = this.chain();
    return sum([
      ...logDensities(values),
      -total(this.positive.map((k) => Math.log(share * this.sample.proportions[k]))),
    ]);
  }

  draw(random: Random): number[] {
    const ratios: number[] = [];
    while (ratios.length < this.expected.length) ratios.push(this.given(ratios, ratios.length).draw(random));
    const top = Math.max(0, ...ratios);
    return amongZeros(
      this.sample.proportions.length,
      this.positive,
      [...ratios, 0].map((x) => Math.exp(x - top)),
    );
  }

  private given(earlier: Vector, j: number): ScalarDistribution {
    const { expected, positive, sample, sd, rho } = this;
    if (j === 0 || rho === 0) return normal(expected[j], sd);
    const r = pow(rho, sample.positions[positive[j]] - sample.positions[positive[j - 1]]);
    return normal(add(expected[j], mul(r, sub(earlier[j - 1], expected[j - 1]))), mul(sd, sqrt(sub(1, square(r)))));
  }
}

type Parameters = { readonly sd: Real; readonly rho?: Real };

/** `sd` is that of a sample of one. */
export function logisticNormal(zeros: ZeroRule): CompositionLikelihood<"sd"> {
  function ratiosOf(sample: Sample, expected: Vector, { sd, rho }: Parameters): LogRatios | undefined {
    const positive = positiveOf(sample);
    return positive.length < 2
      ? undefined
      : new LogRatios(sample, positive, zeros(expected, positive), div(sd, Math.sqrt(sample.n)), rho);
  }
  return {
    family: "proportions",
    parameters: { sd: { link: "log", start: 1 } },
    starts: (meanSampleSize) => ({ sd: Math.sqrt(meanSampleSize) }),
    // R WHAM takes the Jacobian at the proportions from before ages were omitted. That adds a constant, which is kept.
    logDensity: (sample, expected, parameters) =>
      ratiosOf(sample, expected, parameters)?.logDensity(sample.keptShare) ?? 0,
    draw: (random, sample, p, parameters) => ratiosOf(sample, p, parameters)?.draw(random) ?? [...sample.proportions],
    chain: (sample, expected, parameters) => ratiosOf(sample, expected, parameters)?.chain() ?? NO_CHAIN,
  };
}

export const correlatedLogisticNormal: CompositionLikelihood<"sd" | "rho"> = {
  ...logisticNormal(dropZeros),
  parameters: { sd: { link: "log", start: 1 }, rho: { link: { lower: 0, upper: 1 }, start: 0.5 } },
};
