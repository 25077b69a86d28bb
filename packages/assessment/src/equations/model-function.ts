import type { ModelFunction } from "@wham-ts/laplace";
import { formsOf, type Model, type PluginOptions } from "@wham-ts/model";
import { assess, type Manager, type Population, populationOf } from "./assess.js";
import { withInitialPeakAge } from "./initial-numbers.js";

export interface ModelFunctionOptions extends PluginOptions {
  /** False leaves the data out, which is quicker where only the population is wanted. */
  readonly observations?: boolean;
  readonly manage?: Manager;
}

/** The model as the engine sees it: one function of a context, which returns the population. */
export function modelFunction(model: Model, options: ModelFunctionOptions = {}): ModelFunction<Population> {
  const forms = formsOf(options);
  const whole = withInitialPeakAge(model, forms);
  return (context) => (options.observations === false ? populationOf : assess)(whole, forms, context, options.manage);
}
