import { modelFunction } from "@wham-ts/assessment/population";
import { InputError } from "@wham-ts/formats";
import { evaluate } from "@wham-ts/laplace";
import { formsUsed } from "./plugin-identity.js";
import type { SavedFit } from "./stored.js";

/** Far above rounding, and far below any change that could matter. */
const SAME_OBJECTIVE = 1e-4;

/** Throws if a stored fit lacks a plugin, or if its plugins no longer give the objective that it was fitted with. */
export function checkPlugins({ assessment, model, result }: SavedFit, folder: string): void {
  evaluate(modelFunction(model, assessment.options), assessment.values);
  const used = Object.keys(formsUsed(assessment.options, JSON.stringify(model)) ?? {});
  if (used.length === 0 || !result.converged || result.jointNll === null) return;
  if (!(Math.abs(assessment.fit.likelihood().jointNll - result.jointNll) <= SAME_OBJECTIVE))
    throw new InputError({
      file: folder,
      message: `was fitted with another version of the plugin for ${used.join(" or ")}: this one gives another likelihood. Fit the model again, or load the plugin as it was.`,
    });
}
