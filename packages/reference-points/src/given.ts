// Reference points that a council has set, and the rules of advice that go with them.
import { bracketedRoot, currentValue, div, mul, type Real, sub } from "@wham-ts/autodiff";
import { OVERFISHED_BELOW } from "./status.js";

/** The names of the reference points of SSB that may be given instead of estimated. */
export const GIVEN_SSB = ["ssbLimit", "ssbTrigger", "ssbTarget"] as const;
/** The names of the reference points of Fbar that may be given instead of estimated. */
export const GIVEN_FBAR = ["fbarTarget", "fbarLimit"] as const;
/** The name of any reference point that may be given. */
export type GivenName = (typeof GIVEN_SSB)[number] | (typeof GIVEN_FBAR)[number];
/** Reference points that were agreed elsewhere, and so are taken as known. */
export type GivenPoints = Readonly<Partial<Record<GivenName, number>>>;

/** What status is judged by. Each is absent if nothing that is given says it. */
export interface Yardsticks {
  /** What SSB is divided by: `ssbTarget`, or else `ssbTrigger`, or else `ssbLimit`. */
  readonly ssb?: number;
  /** What Fbar is divided by: `fbarTarget`, or else `fbarLimit`. */
  readonly fbar?: number;
  /** The SSB below which the stock is overfished: `ssbLimit`, or else a share of `ssbTarget`. */
  readonly overfished?: number;
  /** The Fbar above which there is overfishing: `fbarLimit`, or else `fbarTarget`. */
  readonly overfishing?: number;
}

/** A limit, where one is given, decides the status. Otherwise the target does, and for SSB a share of it. */
export function yardsticksOf(given: GivenPoints, overfishedBelow: number = OVERFISHED_BELOW): Yardsticks {
  const { ssbLimit, ssbTrigger, ssbTarget, fbarTarget, fbarLimit } = given;
  return {
    ssb: ssbTarget ?? ssbTrigger ?? ssbLimit,
    fbar: fbarTarget ?? fbarLimit,
    overfished: ssbLimit ?? (ssbTarget && overfishedBelow * ssbTarget),
    overfishing: fbarLimit ?? fbarTarget,
  };
}

/**
 * The Fbar of ICES's advice rule: the target, cut in proportion where the SSB is below the trigger. If the SSB that it
 * leaves, `ssbAfter`, would be below the limit, it is lowered until that is not so, to 0 if need be.
 */
export function icesFbar(
  { fbarTarget, ssbTrigger, ssbLimit }: GivenPoints & { readonly fbarTarget: number; readonly ssbTrigger: number },
  ssb: Real,
  ssbAfter: (fbar: Real) => Real,
): Real {
  const fbar = currentValue(ssb) < ssbTrigger ? mul(fbarTarget, div(ssb, ssbTrigger)) : fbarTarget;
  if (ssbLimit === undefined || !(currentValue(ssbAfter(fbar)) < ssbLimit)) return fbar;
  return bracketedRoot((each) => sub(div(ssbAfter(each), ssbLimit), 1), 0, currentValue(fbar)) ?? 0;
}
