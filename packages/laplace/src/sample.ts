import { along, inner } from "./arrays.js";
import type { Fit } from "./fit.js";
import type { Values } from "./label.js";
import { type Potential, StepSizeTuner, transition } from "./nuts.js";
import type { Random } from "./random.js";

/** The random stream, length and tuning of one chain of draws from the posterior. */
export interface ChainOptions {
  /** The generator that it draws from. Give each chain its own. */
  readonly random: Random;
  /** How many iterations tune the step size and are then dropped. By default 300. */
  readonly warmup?: number;
  /** How many iterations are kept after the warm-up. By default 500. */
  readonly draws?: number;
  /** The mean acceptance that the step size is tuned to. By default 0.8; raise it against divergences. */
  readonly acceptance?: number;
  /** Told how many iterations are done, those of the warm-up included. */
  onIteration?(done: number, total: number): void;
}

/** One chain's draws after its warm-up, with counts of the steps that went wrong. */
export interface SampledChain {
  /** The fixed and random effects at each iteration, on the link scale. */
  readonly draws: readonly Values[];
  /** How many of the kept trajectories diverged. If there are any, the draws may miss part of the posterior. */
  readonly divergences: number;
  /** Trajectories that were cut off at 1,024 steps. */
  readonly truncations: number;
  /** The leapfrog step that the warm-up settled on, in units of about one posterior sd. */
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
    throw new RangeError(
      "Sampling needs a fit with standard errors. This one has none, so refit it until it converges.",
    );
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
