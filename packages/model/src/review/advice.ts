// What is asked of a fit: reference points, projections, catch options and harvest rules.

import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import type { AdviceFile, WrittenRule, WrittenScenario } from "../file/written.js";
import { groupBy, isMap, rounded, total } from "../lists.js";
import type { Specification } from "../model/model.js";
import { type Fleet, reportedCatches } from "../model/sources.js";
import { causeOf, greatest, times } from "./measures.js";

type Population = Pick<Specification, "fleets" | "covariates" | "years" | "ages">;

/** No fishery is planned at a greater F, or at a greater multiple of a reference point's. */
const [MOST_F, MOST_SHARE] = [2, 3];
/** How many times the recent catches a planned one may be, or they it. */
const FAR_CATCH = 6;

export function reviewPercentSpr(reader: Reader, path: KeyPath, percent: number | undefined): void {
  if (percent === undefined || percent >= 5) return;
  const meant = rounded(percent < 1 ? 100 * percent : 10 * percent);
  reader.warn(
    path,
    `is ${percent}, which leaves ${percent}% of the unfished spawners per recruit. It is a percentage: for F${meant}%, write ${meant}.`,
    { name: "implausible-spr" },
  );
}

export function reviewF(reader: Reader, path: KeyPath, f: number): void {
  if (f <= MOST_F) return;
  reader.warn(
    path,
    `is an F of ${f}, which takes nearly every fish that is selected. It is an instantaneous rate, such as 0.3, and neither a percentage nor a catch.`,
    { name: "implausible-f" },
  );
}

/** A multiple of a reference point's F. */
export function reviewShare(reader: Reader, path: KeyPath, share: number, point: string, remedy = ""): void {
  if (share <= MOST_SHARE) return;
  reader.warn(
    path,
    `is ${share}, which fishes at ${share} times ${point}. For ${share}% of that F, write ${rounded(share / 100)}.${remedy}`,
    { name: "implausible-f" },
  );
}

/** A fleet's catches in weight. */
export type Catches = Pick<Fleet, "name"> & { readonly totals: ReturnType<typeof reportedCatches> };

/** The mean of each fleet's last three catches, added up. */
const recentCatch = (fleets: readonly Catches[]): number => {
  const last = greatest(fleets.map(({ totals }) => totals[totals.length - 1]?.year ?? -Infinity));
  const recent = fleets.map(({ totals }) => totals.filter(({ year }) => year > last - 3).map(({ value }) => value));
  return total(recent.map((values) => (values.length > 0 ? total(values) / values.length : 0)));
};

/** A catch of 0 is a closure, and is meant. */
export function reviewCatch(reader: Reader, path: KeyPath, amount: number, fleets: readonly Catches[]): void {
  const recent = recentCatch(fleets);
  const ratio = amount / recent;
  if (!(amount > 0 && recent > 0) || (ratio < FAR_CATCH && ratio > 1 / FAR_CATCH)) return;
  reader.warn(
    path,
    `is ${amount}, ${times(ratio)} the recent catches of about ${rounded(recent)}. ${causeOf(ratio, "kg for tonnes")}`,
    { name: "implausible-catch" },
  );
}

/** Shares are scaled to add up to 1, which hides a slip in those that were meant to do so already. */
export function reviewSum(reader: Reader, path: KeyPath, shares: readonly number[]): void {
  const sum = total(shares);
  const positive = shares.filter((share) => share > 0);
  const areFractions = positive.every((share) => share < 1);
  const isMixed =
    positive.some((share) => share >= 10) &&
    positive.some((share) => Math.abs(greatest(shares) + 100 * share - 100) < 1e-6);
  const isOff = areFractions ? Math.abs(sum - 1) > 0.025 : sum > 80 && sum < 120 && Math.abs(sum - 100) > 2.5;
  if (positive.length > 1 && (isOff || isMixed))
    reader.warn(
      path,
      `add up to ${rounded(sum, 4)}, and are scaled to ${shares.map((share) => `${rounded((100 * share) / sum)}%`).join(", ")}. ${isMixed ? "Are percentages mixed with proportions?" : "Is one mistyped?"}`,
      { name: "odd-sum" },
    );
}

function reviewRule(reader: Reader, path: KeyPath, rule: WrittenRule, model: Population, percent: number): void {
  if (typeof rule === "string") return;
  const fleets = model.fleets.map((fleet) => ({ name: fleet.name, totals: reportedCatches(model, fleet) }));
  const { spr, msy, f, fbar, catch: amount, shares } = rule;
  const target = "The SPR target itself is referencePoints.percentSpr, and fishing: spr fishes at it.";
  if (spr !== undefined) reviewShare(reader, [...path, "spr"], spr, `F${percent}%`, ` ${target}`);
  if (spr !== undefined && path[0] === "projections" && percent !== 50 && Math.abs(100 * spr - percent) < 1e-9)
    reader.warn(
      [...path, "spr"],
      `is ${spr}, which fishes at ${spr} times F${percent}%, and not at F${percent}%. ${target}`,
      { name: "implausible-f" },
    );
  if (msy !== undefined) reviewShare(reader, [...path, "msy"], msy, "FMSY");
  if (f !== undefined) reviewF(reader, [...path, "f"], typeof f === "number" ? f : greatest(Object.values(f)));
  if (fbar !== undefined) reviewF(reader, [...path, "fbar"], fbar);
  if (typeof amount === "number") reviewCatch(reader, [...path, "catch"], amount, fleets);
  else
    for (const [name, own] of Object.entries(amount ?? {}))
      reviewCatch(
        reader,
        [...path, "catch", name],
        own,
        fleets.filter((fleet) => fleet.name === name),
      );
  if ((rule.pStar ?? 0) > 0.5)
    reader.warn(
      [...path, "pStar"],
      `is ${rule.pStar}, so overfishing is more likely than not. It is the chance of overfishing, and not of avoiding it.`,
      { name: "implausible-value" },
    );
  if ((rule.cv ?? 0) > 5)
    reader.warn([...path, "cv"], `is ${rule.cv}. If ${rule.cv}% is meant, write ${rounded((rule.cv ?? 0) / 100)}.`, {
      name: "implausible-cv",
    });
  if (shares) reviewSum(reader, [...path, "shares"], Object.values(shares));
}

/** No stock gives catches of 30 times its reference SSB, or is assessed with catches of a 300th of it. */
function reviewGivenSsb(reader: Reader, given: Readonly<Record<string, number | undefined>>, model: Population): void {
  const catches = model.fleets.flatMap((fleet) => reportedCatches(model, fleet));
  const yearly = [...groupBy(catches, ({ year }) => year).values()].map((each) =>
    total(each.map(({ value }) => value)),
  );
  if (yearly.length === 0 || model.fleets.some(({ inNumbers }) => inNumbers)) return;
  const usual = total(yearly) / yearly.length;
  const [key, point = 0] =
    Object.entries(given).find(
      ([name, x = usual]) => name.startsWith("ssb") && (x < usual / 30 || x > 300 * greatest(yearly)),
    ) ?? [];
  if (key)
    reader.warn(
      ["referencePoints", "given", key],
      `is ${point}, ${times(point / usual)} the mean catch of ${rounded(usual)}. Give the points in the units of the catch.`,
      { name: "implausible-value" },
    );
}

function reviewRho(reader: Reader, path: KeyPath, { mohnsRho }: WrittenScenario): void {
  const rho = typeof mohnsRho === "object" ? greatest(Object.values(mohnsRho)) : mohnsRho;
  if (typeof rho === "number" && rho >= 5)
    reader.warn(
      [...path, "mohnsRho"],
      `is ${rho}, which divides the stock by ${rounded(1 + rho)}. If ${rho}% is meant, write ${rounded(rho / 100)}.`,
      { name: "implausible-value" },
    );
}

/** Values further outside a covariate's data than those are wide. */
function reviewCovariates(reader: Reader, path: KeyPath, written: unknown, { covariates }: Population): void {
  for (const { name, observations, centre } of isMap(written) ? covariates : []) {
    const values = observations.map(({ value }) => value + (centre?.value ?? 0));
    const [low, high] = [-greatest(values.map((value) => -value)), greatest(values)];
    const given = [(written as Record<string, unknown>)[name]].flat().filter((value) => typeof value === "number");
    const far = given.find((value) => value > 2 * high - low || value < 2 * low - high);
    if (far !== undefined && high > low)
      reader.warn(
        [...path, name],
        `has ${far}, far outside the data, which run from ${rounded(low)} to ${rounded(high)}. Give it in the units of the data${centre ? ", and not as a difference from their centre" : ""}.`,
        { name: "implausible-value" },
      );
  }
}

/** `percent` is the SPR target, which the messages name. */
export function reviewAdvice(reader: Reader, file: AdviceFile, model: Population, percent: number): void {
  const { referencePoints = {}, projections = {}, catchOptions = {} } = file;
  reviewPercentSpr(reader, ["referencePoints", "percentSpr"], referencePoints.percentSpr);
  reviewSum(reader, ["referencePoints", "stockWeights"], Object.values(referencePoints.stockWeights ?? {}));
  reviewCovariates(reader, ["referencePoints", "covariates"], referencePoints.covariates, model);
  for (const key of ["fbarTarget", "fbarLimit"] as const)
    reviewF(reader, ["referencePoints", "given", key], referencePoints.given?.[key] ?? 0);
  reviewGivenSsb(reader, referencePoints.given ?? {}, model);
  const reviewRules = (path: KeyPath, fishing: WrittenRule | WrittenRule[] = []): void => {
    if (!Array.isArray(fishing)) reviewRule(reader, path, fishing, model, percent);
    else for (const [k, rule] of fishing.entries()) reviewRule(reader, [...path, k], rule, model, percent);
  };
  reviewRules(["catchOptions", "interim"], catchOptions.interim);
  reviewRule(reader, ["catchOptions"], { cv: catchOptions.cv }, model, percent);
  reviewRho(reader, ["catchOptions"], catchOptions);
  for (const [name, scenario] of Object.entries(projections)) {
    const { fishing, covariates } = scenario;
    reviewRules(["projections", name, "fishing"], fishing);
    reviewRho(reader, ["projections", name], scenario);
    reviewCovariates(reader, ["projections", name, "covariates"], covariates, model);
  }
  // A table of options may well start low, so each list is judged by its greatest.
  for (const kind of ["f", "fbar", "catch", "spr", "msy", "pStar"] as const) {
    const options = catchOptions[kind] ?? [];
    if (options.length > 0) reviewRule(reader, ["catchOptions"], { [kind]: greatest(options) }, model, percent);
  }
  reviewCovariates(reader, ["catchOptions", "covariates"], catchOptions.covariates, model);
}
