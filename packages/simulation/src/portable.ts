import type { Model, PluginOptions } from "@wham-ts/model";
import type { Truth } from "./simulate.js";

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
