import { dot, type Vector } from "@wham-ts/autodiff";
import { conditionalModel } from "./conditional.js";
import type { ModelFunction } from "./context.js";
import type { Fit } from "./fit.js";
import { Problem } from "./problem.js";

/**
 * The means of derived quantities over the random effects, in place of their values at the mode: the epsilon method of
 * Thorson and Kristensen (2016). Each is the derivative at ε = 0 of the Laplace objective of J + ε g. `derive` must run
 * the whole model, observations included.
 */
export function posteriorMeans(fit: Fit, derive: ModelFunction<Vector>): number[] {
  const tilted = new Problem((context) => {
    const quantities = conditionalModel(fit, derive, context);
    const epsilons = quantities.map((_, k) => context.fixed({ name: "epsilon", at: { k } }, { start: 0 }));
    context.penalize("epsilon", dot(epsilons, quantities));
  });
  return Array.from(tilted.evaluate().gradient);
}
