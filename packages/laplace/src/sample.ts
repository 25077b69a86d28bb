import { along, inner } from "./arrays.js";
import type { Fit } from "./fit.js";
import type { Values } from "./label.js";
import { type Potential, StepSizeTuner, transition } from "./nuts.js";
import type { Random } from "./random.js";

/** The random stream, length and tuning of one chain of draws from the posterior. */
export interface ChainOptions {
  readonly random: Random;
  /** By default 300 of warm-up and then 500 draws. */
  readonly warmup?: number;
  readonly draws?: number;
  /** The mean acceptance that the step size is tuned to. By default 0.8; raise it against divergences. */
  readonly acceptance?: number;
  /** Told how many iterations are done, those of the warm-up included. */
  onIteration?(done: number, total: number): void;
}

/** One chain's draws after its warm-up, with counts of the steps that went wrong. */
export interface SampledChain {
  readonly draws: readonly Values[];
  readonly divergences: number;
  /** Trajectories that were cut off at 1,024 steps. */
  readonly truncations: number;
  readonly stepSize: number;
}

/**
 * One chain from the joint posterior of the fixed and random effects. The priors are flat on the link scale, and
 * parameters at a limit stay there. It moves in coordinates that the fitted Hessians make nearly standard normal.
 */
export function sampleChain(
  fit: Fit,
  { random, warmup = 300, draws = 500, acceptance = 0.8, onIteration }: ChainOptions,
): SampledChain {
  const { objective } = fit;
  const { point } = fit.optimum;
  const directions = fit.jointUncertainty()?.directions;
  if (!directions || !objective.assume(point.theta, point.u))
    throw new RangeError("Sampling needs a fit with standard errors");
  const p = directions.length;

  function effectsAt(z: Float64Array): { theta: Float64Array; u: Float64Array } {
    const theta = point.theta.slice();
    const u = along(point.u, 1, objective.factor.correlate(z.subarray(p)));
    directions?.forEach((direction, k) => {
      along(theta, z[k], direction.theta, theta);
      along(u, z[k], direction.u, u);
    });
    return { theta, u };
  }
  const potential: Potential = (z) => {
    const { theta, u } = effectsAt(z);
    const energy = objective.jointAt(theta, u);
    const slope = objective.jointGradient();
    const gradient = new Float64Array(z.length);
    for (let k = 0; k < p; k++) gradient[k] = inner(directions[k].theta, slope.theta) + inner(directions[k].u, slope.u);
    objective.factor.whiten(slope.u, gradient.subarray(p));
    return { z, energy, gradient };
  };

  const size = p + point.u.length;
  const scattered = potential(Float64Array.from({ length: size }, () => random.normal()));
  let position = Number.isFinite(scattered.energy) ? scattered : potential(new Float64Array(size));
  const tuner = new StepSizeTuner(0.5 * size ** -0.25, acceptance);
  const kept: Values[] = [];
  let [divergences, truncations] = [0, 0];
  for (let iteration = 0; iteration < warmup + draws; iteration++) {
    const move = transition(potential, position, iteration < warmup ? tuner.current : tuner.settled, random);
    position = move.position;
    if (iteration < warmup) tuner.learn(move.acceptance);
    else {
      kept.push(fit.valuesOf(effectsAt(position.z)));
      divergences += Number(move.divergent);
      truncations += Number(move.truncated);
    }
    onIteration?.(iteration + 1, warmup + draws);
  }
  return { draws: kept, divergences, truncations, stepSize: tuner.settled };
}
