import { withInitialPeakAge } from "@wham-ts/assessment/population";
import type { Model, PluginOptions } from "@wham-ts/model";
import { formsOf } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import type { Truth } from "./simulate.js";
import type { Study } from "./study.js";

/** A truth as JSON, for a worker. */
export interface PortableTruth {
  readonly model: Model;
  readonly values: readonly (readonly [string, number])[];
}

/** Comments and warnings do not change a study, so they are left behind. */
export const bare = (model: Model): Model => ({ ...model, warnings: [], origin: { settings: {} } });
export const packed = ({ model, values }: Truth): PortableTruth => ({
  model: bare(model),
  values: [...(values ?? [])],
});
export const unpacked = ({ model, values }: PortableTruth, options: PluginOptions): Required<Truth> => ({
  model,
  values: new Map(values),
  options,
});

/** With what its starting values settle, so that every model made from it keeps that. */
export const pinned = (model: Model, options: PluginOptions = {}): Model => withInitialPeakAge(model, formsOf(options));

/** The same study with each of its models changed. */
export function withModels(study: Study, change: (model: Model) => Model): Study {
  return {
    ...study,
    operatingModels: mapValues(study.operatingModels, (truth) => ({ ...truth, model: change(truth.model) })),
    estimationModels: mapValues(study.estimationModels, (choice) =>
      typeof choice === "string" ? choice : change(choice),
    ),
  };
}
