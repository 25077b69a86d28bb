// What a family's quantities are called. Each F says its kind, and a catch says if it is the reported one.

import type { Ensemble, Exploration, Measure } from "@wham-ts/families";
import { hasMultiplier, hasRetention } from "@wham-ts/model";
import { sprName } from "../shared-axes.js";
import { BASES, catchWord, sentences } from "../terms.js";

export const DESIGN_NAMES = {
  crossed: "every combination of the choices",
  "one-at-a-time": "one change at a time",
  cumulative: "a bridge of steps",
} as const;

/** Such as `40%`, or `X%SPR` where the models' targets differ. */
export function targetOf({ fits }: Exploration): string {
  return sprName(fits.map(({ model }) => model.advice.settings.percentSpr));
}

export const catchName = ({ fits }: Exploration): string =>
  catchWord(
    fits.some(({ model }) => hasRetention(model)),
    fits.some(({ model }) => hasMultiplier(model)),
  );

/** What the catches of an ensemble's options are. */
export const quotaName = (exploration: Exploration, { basis }: Ensemble): string =>
  basis ? BASES[basis].replace(/^./, (first) => first.toUpperCase()) : catchName(exploration);

/** For the end of a caption: the unit of biomass and catch, if every model names the same. */
export function unitSentence({ fits }: Exploration): string | undefined {
  const [unit, ...others] = new Set(fits.map(({ model }) => model.units.biomass));
  return unit && others.length === 0 ? `SSB and catch are in ${unit}.` : undefined;
}

export const hasRegions = ({ fits }: Exploration): boolean => fits.some(({ model }) => model.regions.length > 1);

export const fullFName = (exploration: Exploration): string =>
  hasRegions(exploration) ? "Full F, summed over regions" : "Full F";

export function ruleName(exploration: Exploration, kind: string, value: number | string): string {
  if (kind === "catch") return `catch = ${value}`;
  if (kind === "fbar") return `Fbar = ${value}`;
  if (kind === "f") return `full F = ${value}`;
  return `${Number(value) === 1 ? "" : `${value} × `}F${kind === "spr" ? targetOf(exploration) : "MSY"}`;
}

export function measureName(exploration: Exploration, { quantity, region, year }: Measure): string {
  return {
    ssb: `SSB ${year}`,
    ssbRatio: "SSB ratio",
    fullFRatio: "Full F ratio",
    fbarRatio: `Fbar ratio in ${region}`,
    advisedCatch: `${catchName(exploration)}${year ? ` ${year}` : " advised"}`,
  }[quantity];
}

/** What the ratios and the advised catch are. */
export function measureNote(exploration: Exploration): string {
  const { advice, measures } = exploration.result;
  const year = measures.find(({ quantity }) => quantity === "ssbRatio")?.year;
  return sentences(
    `Each ratio is the estimate for ${year ?? "the model's last year"}, divided by the model's own reference point at F${targetOf(exploration)}.`,
    `The catch is the advised one, at ${ruleName(exploration, advice.kind, advice.value)}${year ? "" : " in each model's year of advice"}.`,
    exploration.fits.some(({ model }) => model.advice.settings.given) &&
      "The status against given points is in each model's own report.",
    unitSentence(exploration),
  );
}

/** Such as "+4.2%". */
export function change(share: number | null | undefined): string {
  if (typeof share !== "number") return "–";
  const size = Math.abs(100 * share).toFixed(1);
  return `${size === "0.0" ? "" : share > 0 ? "+" : "-"}${size}%`;
}
