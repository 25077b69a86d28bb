import { type Assessment, fitModel } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import type { Model, PluginOptions } from "@wham-ts/model";
import type { Batch, Task } from "@wham-ts/runner";

/** What a worker needs in order to fit a changed model from a fit's estimates. */
export interface Start {
  readonly model: Model;
  readonly values: readonly (readonly [string, number])[];
}

export type RefitTask<Item, Result> = Task<Start, Item, Result, PluginOptions>;

export function refits<Item, Result>(
  task: RefitTask<Item, Result>,
  { model, values, options }: Assessment,
  items: readonly Item[],
): Batch<Start, Item, Result, PluginOptions> {
  return { task, shared: { model, values: [...values] }, items, environment: options };
}

export const refit = (model: Model, { values }: Start, options: PluginOptions): Assessment =>
  fitModel(model, { ...options, start: new Map(values) });

/** A peel must leave enough years to fit. */
export function checkPeels({ years }: Model, peels: number, what = "The retrospective analysis"): void {
  const most = years[1] - years[0] - 2;
  if (!Number.isInteger(peels) || peels < 1 || peels > most)
    throw new InputError({
      message: `${what} would drop ${peels} years, but a model of ${years.join("–")} can lose only 1 to ${most}. Ask for fewer.`,
    });
}
