// The settings of a closed-loop study, in which shares and percentages stand side by side.

import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { rounded } from "../lists.js";
import { type Catches, reviewCatch, reviewF, reviewPercentSpr, reviewShare } from "./advice.js";

interface HarvestRule {
  readonly spr?: number;
  readonly share?: number;
  readonly hockeyStick?: { readonly limit?: number; readonly trigger?: number };
  readonly f?: number;
  readonly catch?: number;
  readonly maxChange?: number;
}

interface Settings {
  readonly percentSpr?: number;
  readonly implementationError?: number;
  readonly lag?: number;
  readonly harvestRules?: Readonly<Record<string, HarvestRule>>;
}

/** `histories` are the catches of each operating model. */
export function reviewStudy(reader: Reader, settings: Settings, histories: readonly (readonly Catches[])[]): void {
  const proportion = (
    path: KeyPath,
    value: number | undefined,
    most: number,
    meaning: string,
    name = "implausible-value",
  ): void => {
    if (value !== undefined && value > most)
      reader.warn(
        path,
        `is ${value}, but it is ${meaning}.${value <= 200 ? ` If ${value}% is meant, write ${rounded(value / 100)}.` : ""}`,
        { name },
      );
  };
  const { percentSpr, implementationError, lag = 0, harvestRules = {} } = settings;
  reviewPercentSpr(reader, ["percentSpr"], percentSpr);
  proportion(["implementationError"], implementationError, 1, "a CV", "implausible-cv");
  if (lag >= 6)
    reader.warn(["lag"], `is ${lag}, which means ${lag} years, and not months. Give the lag in whole years.`, {
      name: "implausible-time",
    });
  // Catches that are all the same are placeholders for simulated ones.
  const real = histories.filter((fleets) =>
    fleets.some(({ totals }) => totals.some(({ value }) => value !== totals[0].value)),
  );
  for (const [name, rule] of Object.entries(harvestRules)) {
    const at = (...keys: string[]): KeyPath => ["harvestRules", name, ...keys];
    reviewPercentSpr(reader, at("spr"), rule.spr);
    reviewShare(reader, at("share"), rule.share ?? 1, `F${rule.spr}%`);
    reviewF(reader, at("f"), rule.f ?? 0);
    for (const fleets of real) reviewCatch(reader, at("catch"), rule.catch ?? 0, fleets);
    proportion(at("maxChange"), rule.maxChange, 2, "a proportion of the last advice");
    for (const key of ["limit", "trigger"] as const)
      proportion(at("hockeyStick", key), rule.hockeyStick?.[key], 3, "a multiple of the reference point's SSB");
  }
}
