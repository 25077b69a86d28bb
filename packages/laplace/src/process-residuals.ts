import { along } from "./arrays.js";
import { run } from "./context.js";
import type { Fit } from "./fit.js";
import type { Label } from "./label.js";
import type { Random } from "./random.js";

/** The residual of one random effect, from a draw of them all. Under a right model it is standard normal. */
export interface ProcessResidual {
  /** The label of the random effect. */
  readonly label: Label;
  /** The term of the objective that its density belongs to. */
  readonly term: string;
  /** Its drawn value as a standard normal score, under its distribution given the effects declared before it. */
  readonly residual: number;
}

/**
 * The standardised innovations of one joint draw of the random effects from their posterior. Unlike those of the
 * estimates, which are shrunken, they are independent and standard normal if the model is right.
 */
export function processResiduals(fit: Fit, random: Random): ProcessResidual[] {
  const { objective, optimum } = fit;
  const { theta, u } = optimum.point;
  if (!objective.assume(theta, u)) return [];
  const draw = along(u, 1, objective.factor.correlate(u.map(() => random.normal())));
  const drawn = new Map(fit.random.map(({ key, scale = 1 }, i) => [key, draw[i] * scale]));
  const residuals: ProcessResidual[] = [];
  run(fit.model, {
    fixed: ({ key, start }) => drawn.get(key) ?? fit.values.get(key) ?? start,
    latent({ key, label, start }, distribution, { term = label.name }) {
      const value = drawn.get(key);
      if (value !== undefined) residuals.push({ label, term, residual: distribution.residual(value) });
      return value ?? fit.values.get(key) ?? start;
    },
  });
  return residuals;
}
