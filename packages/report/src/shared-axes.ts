// The labels of figures that show several models, which must not be true of the first model alone.
import type { Model } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { amount, axesOf } from "./sections/view.js";
import { fbarAgesText, isFemaleSsb } from "./terms.js";
import { namedUnits } from "./units.js";

interface Named {
  readonly name: string;
  readonly model: Model;
}

/** What follows the F in the name of the SPR reference point: such as `40%`, or `X%SPR` where the models' targets differ. */
export const sprName = (percents: readonly number[]): string =>
  new Set(percents).size === 1 ? `${percents[0]}%` : "X%SPR";

/** A sentence that says which models have which value of something. Nothing if all that have a value agree. */
function difference(models: readonly Named[], subject: string, of: (model: Model) => string | undefined) {
  const kinds = [...groupBy(models, ({ model }) => of(model))].filter(([kind]) => kind !== undefined);
  const each = kinds.map(([kind, own]) => `${kind} (${own.map(({ name }) => name).join(", ")})`);
  return kinds.length > 1 ? `${subject} ${each.join(" or ")}.` : undefined;
}

/**
 * The first model's axes, with a general label wherever the models differ; and in `unlike`, a sentence on each difference.
 * `withPoints` are the models whose SPR reference points are shown.
 */
export function sharedAxes(
  models: readonly Named[],
  withPoints = models,
): { axes: ReturnType<typeof axesOf>; unlike: string[] } {
  const found = {
    biomass: difference(models, "Biomass and catch are in", ({ units }) => units.biomass),
    numbers: difference(models, "Numbers of fish are in", (model) => namedUnits(model).numbers),
    spawners: difference(models, "SSB is that of", (model) => (isFemaleSsb(model) ? "the females" : "both sexes")),
    fbar: difference(models, "Fbar is the mean F at", fbarAgesText),
    recruits: difference(models, "Recruits are of", ({ ages }) => `age ${ages[0]}`),
    spr: difference(withPoints, "The SPR reference points are at", ({ advice }) => `${advice.settings.percentSpr}%`),
  };
  const [{ model }] = models;
  const own = "each model's own units";
  const units = {
    ...model.units,
    ...(found.biomass && { biomass: own }),
    ...((found.numbers ?? found.biomass) && { numbers: own }),
  };
  const axes = axesOf({ ...model, units, sexes: found.spawners ? undefined : model.sexes });
  const fbar = found.fbar && amount("Mean F at each model's own ages (per year)");
  return {
    axes: fbar ? { ...axes, fbar, regionFbar: fbar } : axes,
    unlike: Object.values(found).filter((line) => line !== undefined),
  };
}
