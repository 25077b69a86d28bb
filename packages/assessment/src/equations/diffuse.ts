import type { Real } from "@wham-ts/autodiff";
import type { Context, Label, ScalarDistribution } from "@wham-ts/laplace";

/** No density at all. Nothing can be drawn from it, so a simulation must keep such a state as it is. */
const flat = (start: number): ScalarDistribution => ({
  mean: start,
  sd: Infinity,
  logDensity: () => 0,
  draw: () => start,
  residual: () => Number.NaN,
});

/** The log of a first year's state, of which nothing is assumed. */
export const diffuseState = (context: Context, label: Label, start: number): Real =>
  context.latent(label, flat(Math.log(start)), { start: Math.log(start), link: "log" });
