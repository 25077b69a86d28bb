import { along } from "./arrays.js";
import type { Fit } from "./fit.js";
import type { Values } from "./label.js";
import type { Random } from "./random.js";

/**
 * Gives draws of all the effects, fixed and random, from the normal with their estimates and their joint covariance.
 * Parameters at a limit, and directions that the data do not determine, stay where they are. A fit without standard errors
 * gives nothing. Use the draws before anything else is asked of the fit.
 */
export function jointDraws(fit: Fit): ((random: Random) => Values) | undefined {
  const { objective, optimum } = fit;
  const directions = fit.jointUncertainty()?.directions;
  const { point } = optimum;
  if (!directions || !objective.assume(point.theta, point.u)) return undefined;
  return (random) => {
    const theta = point.theta.slice();
    const u = along(point.u, 1, objective.factor.correlate(point.u.map(() => random.normal())));
    for (const direction of directions) {
      const z = random.normal();
      along(theta, z, direction.theta, theta);
      along(u, z, direction.u, u);
    }
    return fit.valuesOf({ theta, u });
  };
}
