// Status and risks against the reference points that are given.
import { div, type Real } from "@wham-ts/autodiff";
import type { Model } from "@wham-ts/model";
import { chanceOf, GIVEN_FBAR, GIVEN_SSB, type GivenName, yardsticksOf } from "@wham-ts/reference-points";
import type { Draft } from "./draft.js";
import { settle, standing } from "./status.js";
import type { GivenStanding, LogEstimate, Value } from "./types.js";

type Settings = Model["advice"]["settings"];

export function givenStanding({ given }: Settings, ssb: Real, fbar: Real): Draft<GivenStanding<never>> | undefined {
  if (!given) return undefined;
  const base = yardsticksOf(given);
  return standing(base.ssb && div(ssb, base.ssb), base.fbar && div(fbar, base.fbar));
}

const chance = (side: "below" | "above", threshold: number | undefined, { value, logSe }: LogEstimate): Value =>
  // Nothing is above a threshold that it is 0 of, and 0 has no error of its log.
  threshold === undefined || value === null || (logSe === null && value > 0)
    ? null
    : chanceOf(side, threshold, value, logSe ?? 0);

/** For each point that is given, the chance that SSB is below it or that Fbar is above it. */
export function chancesOf(
  { given = {} }: Settings,
  ssb: LogEstimate,
  fbar: LogEstimate,
): Partial<Record<GivenName, Value>> {
  return Object.fromEntries([
    ...GIVEN_SSB.flatMap((name) => (given[name] ? [[name, chance("below", given[name], ssb)]] : [])),
    ...GIVEN_FBAR.flatMap((name) => (given[name] ? [[name, chance("above", given[name], fbar)]] : [])),
  ]);
}

/** Gives a reported standing its chances of being overfished and of overfishing, from this SSB and this Fbar. */
export function settleGiven(
  found: GivenStanding<unknown>,
  { given = {}, overfishedBelow }: Settings,
  ssb: LogEstimate,
  fbar: LogEstimate,
): void {
  const base = yardsticksOf(given, overfishedBelow);
  settle(found, { ssb: (base.overfished ?? 1) / (base.ssb ?? 1), f: (base.overfishing ?? 1) / (base.fbar ?? 1) });
  if (base.overfished) found.overfished = chance("below", base.overfished, ssb);
  else delete found.kobe;
  if (base.overfishing) found.overfishing = chance("above", base.overfishing, fbar);
}
