import { add, currentValue, div, exp, log, min, mul, neg, pow, type Real, sub } from "@wham-ts/autodiff";
import type { Link, ParameterDeclaration } from "@wham-ts/laplace";

type Values<Name extends string> = Readonly<Record<Name, Real>>;

/** A stock–recruit curve in terms of the unfished stock. */
export interface Productivity {
  /** The share of unfished recruitment that a fifth of the unfished SSB gives. */
  readonly steepness: Real;
  /** R₀: the recruitment at which the stock settles without fishing. */
  readonly unfishedRecruitment: Real;
}

/** Expected recruits as a function of SSB. A plugin adds one under `recruitment`. */
export interface StockRecruitCurve<Name extends string = string> {
  /** Its parameters by name. Each has a link, and may have a start. */
  readonly parameters: Readonly<Record<Name, ParameterDeclaration>>;
  /** The recruits that are expected from this SSB, before any deviation. */
  recruits(ssb: Real, parameters: Values<Name>): Real;
  /** True if `recruits` ignores the SSB, which then need not be worked out. */
  readonly constant?: boolean;
  /**
   * The ways in which a covariate may act, such as `limiting`. Each names the parameters that are multiplied by exp(x +
   * c), where x is the covariate's term and c is the number given.
   */
  readonly effects?: Readonly<Record<string, Partial<Record<Name, number>>>>;
  /** The recruitment at which a stock replaces itself. It may be negative. Without it there is no MSY. */
  equilibrium?(ssbPerRecruit: Real, parameters: Values<Name>): Real;
  /** The spawning biomass per recruit below which that recruitment drops at once to 0, for a curve with such an edge. */
  edge?(parameters: Values<Name>): Real;
  /** Lets the curve be written with steepness and unfished recruitment. */
  readonly steepness?: {
    readonly link: Link;
    parameters(productivity: Productivity, unfishedSsbPerRecruit: Real): Values<Name>;
  };
}

const mean: StockRecruitCurve<"mean"> = {
  parameters: { mean: { link: "log", start: Math.exp(10) } },
  constant: true,
  recruits: (_ssb, parameters) => parameters.mean,
  effects: { controlling: { mean: 0 } },
};

const bevertonHolt: StockRecruitCurve<"alpha" | "beta"> = {
  parameters: { alpha: { link: "log", start: 1 }, beta: { link: "log", start: 1 } },
  recruits: (ssb, { alpha, beta }) => div(mul(alpha, ssb), add(1, mul(beta, ssb))),
  effects: { controlling: { alpha: 0 }, limiting: { beta: 0 }, masking: { alpha: 0, beta: 0 } },
  equilibrium: (phi, { alpha, beta }) => div(sub(alpha, div(1, phi)), beta),
  steepness: {
    link: { lower: 0.2, upper: 1 },
    parameters({ steepness: h, unfishedRecruitment }, phi) {
      const scale = mul(sub(1, h), phi);
      return { alpha: div(mul(4, h), scale), beta: div(sub(mul(5, h), 1), mul(scale, unfishedRecruitment)) };
    },
  },
};

const ricker: StockRecruitCurve<"alpha" | "beta"> = {
  parameters: { alpha: { link: "log", start: 1 }, beta: { link: "log", start: Math.exp(-10) } },
  recruits: (ssb, { alpha, beta }) => mul(mul(alpha, ssb), exp(neg(mul(beta, ssb)))),
  // Masking adds 1 + x to log β, as in R WHAM. The 1 only rescales β.
  effects: { controlling: { alpha: 0 }, masking: { beta: 1 } },
  equilibrium: (phi, { alpha, beta }) => div(log(mul(alpha, phi)), mul(beta, phi)),
  steepness: {
    link: { lower: 0.2, upper: 20 },
    parameters({ steepness, unfishedRecruitment }, phi) {
      const compensation = pow(mul(5, steepness), 1.25);
      return { alpha: div(compensation, phi), beta: div(log(compensation), mul(phi, unfishedRecruitment)) };
    },
  },
};

const hockeyStick: StockRecruitCurve<"plateau" | "breakpoint"> = {
  parameters: { plateau: { link: "log", start: Math.exp(10) }, breakpoint: { link: "log", start: Math.exp(10) } },
  recruits: (ssb, { plateau, breakpoint }) => mul(plateau, min(1, div(ssb, breakpoint))),
  effects: { controlling: { plateau: 0 } },
  equilibrium: (_phi, { plateau }) => plateau,
  edge: ({ plateau, breakpoint }) => div(breakpoint, plateau),
};

/** The built-in stock–recruit curves, by their names in a model file. */
export const stockRecruitCurves: Readonly<Record<string, StockRecruitCurve>> = {
  mean,
  "beverton-holt": bevertonHolt,
  ricker,
  "hockey-stick": hockeyStick,
};

/**
 * A curve's steepness and unfished recruitment, if it has an equilibrium. The recruitment is negative for a stock that
 * cannot replace itself, and the steepness then means nothing.
 */
export function productivityOf(
  curve: StockRecruitCurve,
  parameters: Values<string>,
  unfishedSsbPerRecruit: Real,
): Productivity | undefined {
  const unfishedRecruitment = curve.equilibrium?.(unfishedSsbPerRecruit, parameters);
  const isBelowEdge = curve.edge && currentValue(unfishedSsbPerRecruit) < currentValue(curve.edge(parameters));
  if (unfishedRecruitment === undefined || isBelowEdge) return undefined;
  const fifth = mul(0.2, mul(unfishedRecruitment, unfishedSsbPerRecruit));
  return { unfishedRecruitment, steepness: div(curve.recruits(fifth, parameters), unfishedRecruitment) };
}
