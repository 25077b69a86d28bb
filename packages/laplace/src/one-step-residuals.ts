import { currentValue, mul, neg, type Real, valueAndSlope } from "@wham-ts/autodiff";
import { conditionalModel } from "./conditional.js";
import type { Context } from "./context.js";
import type { Chain } from "./distribution.js";
import type { Fit } from "./fit.js";
import { traceJoint } from "./joint.js";
import type { Label } from "./label.js";
import { HALF_LOG_TWO_PI } from "./normal.js";
import { Objective } from "./objective.js";
import { inUnits } from "./units.js";

/** A one-step-ahead residual. Under a right model these are independent and standard normal. */
export interface Residual {
  /** The label of its observation. */
  readonly label: Label;
  /** Which element of the observation it belongs to. */
  readonly position: number;
  /** NaN if there is none, and then `reason` says why. */
  readonly residual: number;
  /** Why there is no residual. It is absent if there is one. */
  readonly reason?: string;
  /** The mean of the normal density that gave the residual, on the scale of the chain: a log, for a lognormal. */
  readonly prediction?: number;
}

const NO_CHAIN = 'its distribution has no "chain", which gives the density of one number at a time';
const NO_MODE = "the random effects have no most likely value when only the earlier observations are in";

type Score = Pick<Residual, "residual" | "prediction">;

/** The order in which one-step-ahead residuals take the observations, each given those before it. */
export interface ResidualOptions {
  /** Each block of observations is conditioned on all those of lower blocks. By default there is one. */
  block?(label: Label): number;
  /** The order within a block. Ties, and by default all, keep the order in which they were observed. */
  rank?(label: Label): number;
  /** Told how many of the residuals are done. */
  onProgress?(done: number, total: number): void;
}

/** The residual of the normal density whose negative log is `height`, and whose slope is `slope`, at the observation x. */
function offModeResidual(x: number, height: number, slope: number): Score {
  if (slope === 0) return { residual: 0, prediction: x };
  // Lambert's W(z) = eᵛ, where v + eᵛ = log z.
  const logZ = 2 * (Math.log(Math.abs(slope)) + height - HALF_LOG_TWO_PI);
  let v = logZ > 1 ? Math.log(logZ) : logZ;
  for (let k = 0; k < 20; k++) v -= (v + Math.exp(v) - logZ) / (1 + Math.exp(v));
  return { residual: Math.sign(slope) * Math.exp(v / 2), prediction: x - Math.exp(v) / slope };
}

/** The residuals of a chain whose densities involve no random effect. */
function directResiduals({ values, logDensities }: Chain): Score[] {
  return values.map((x, k) => {
    const { value, slope } = valueAndSlope((each) => neg(logDensities([...values.slice(0, k), each])[k]), x);
    return offModeResidual(x, currentValue(value), currentValue(slope));
  });
}

/** One scalar observation, or a whole one without a chain. `weight` and `value` are places among the fixed effects. */
interface Switch {
  readonly label: Label;
  readonly weight: number;
  readonly value?: number;
  /** Its place among the residuals. */
  readonly slot: number;
}

/** Makes each observation, and a weight of 1 on its density, the fixed effects of a model of their own. */
function switchableModel(fit: Fit, context: Context, switches: Switch[], residuals: Residual[]): void {
  let count = 0;
  const input = (start: number): Real => context.fixed(String(count++), { start });
  conditionalModel(fit, fit.model, context, (name, observed, distribution) => {
    const label = name as Label;
    const chain = distribution.chain?.(observed);
    if (!chain) {
      const slot = residuals.push({ label, position: 0, residual: Number.NaN, reason: NO_CHAIN }) - 1;
      switches.push({ label, weight: count, slot });
      context.penalize("data", mul(input(1), neg(distribution.logDensity(observed))));
    } else if (chain.logDensities(chain.values).every((density) => typeof density === "number")) {
      residuals.push(...directResiduals(chain).map((score, k) => ({ label, position: chain.positions[k], ...score })));
    } else {
      const first = count;
      chain.logDensities(chain.values.map(input)).forEach((density, k) => {
        const slot = residuals.push({ label, position: chain.positions[k], residual: Number.NaN }) - 1;
        switches.push({ label, weight: count, value: first + k, slot });
        context.penalize("data", mul(input(1), neg(density)));
      });
    }
    return observed;
  });
}

/**
 * One-step-ahead residuals (Thygesen et al. 2017): each observation against its distribution given those before it.
 * With part of the data the random effects can have several modes, so each block starts from the full fit's mode and
 * loses its observations one at a time, from the last.
 */
export function oneStepResiduals(
  fit: Fit,
  { block = () => 0, rank = () => 0, onProgress }: ResidualOptions = {},
): Residual[] {
  const switches: Switch[] = [];
  const residuals: Residual[] = [];
  const objective = new Objective(traceJoint((context) => switchableModel(fit, context, switches, residuals)));
  const [all, mode] = [inUnits(objective.fixed), inUnits(objective.random)];
  const steps = switches.filter(({ value }) => value !== undefined).sort((a, b) => rank(a.label) - rank(b.label));
  let done = 0;
  for (const current of new Set(steps.map(({ label }) => block(label)))) {
    const theta = all.slice();
    for (const { label, weight } of switches) if (block(label) > current) theta[weight] = 0;
    let point = objective.at(theta, mode);
    let u: Float64Array = mode;
    for (const { weight, value = 0, slot } of steps.filter((step) => block(step.label) === current).reverse()) {
      const slope = point ? objective.gradient()[value] : Number.NaN;
      const included = point?.nll ?? Number.NaN;
      u = point?.u ?? u;
      theta[weight] = 0;
      point = objective.at(theta, u);
      residuals[slot] = {
        ...residuals[slot],
        ...offModeResidual(theta[value], included - (point?.nll ?? Number.NaN), slope),
      };
      onProgress?.(++done, steps.length);
    }
  }
  return residuals
    .map((each) => (Number.isNaN(each.residual) ? { reason: NO_MODE, ...each } : each))
    .sort((a, b) => block(a.label) - block(b.label) || rank(a.label) - rank(b.label));
}
