import { kobe } from "@wham-ts/reference-points";
import type { Assessment, Result } from "wham/browser";
import { totalCatches } from "../catches.js";
import type { Plan } from "../types.js";

type Value = number | null;

export interface OutlookYear {
  readonly year: number;
  readonly projected: boolean;
  readonly ssb: Value;
  readonly lower: Value;
  readonly upper: Value;
  readonly f: Value;
  readonly fbar: Value;
  /** As reported. */
  readonly catch: Value;
  /** Of simulated futures, where that is far from the path. */
  readonly medianSsb?: Value;
  readonly medianCatch?: Value;
  readonly overfished?: Value;
  readonly overfishing?: Value;
}

/** The recent past and the planned years, with the SPR reference points that the risks are measured against. */
export interface Outlook {
  readonly years: readonly OutlookYear[];
  readonly reference?: {
    readonly name: string;
    readonly f: Value;
    readonly ssb: Value;
    readonly overfishedBelow: number;
  };
  readonly reason?: string;
  /** What its catch and its F are called. */
  readonly names: { readonly catch: string; readonly f: string; readonly fbar: string };
}

const PAST_YEARS = 20;

function yearsOf(
  { years, ssb, fullF, fbar }: Pick<Result, "years" | "ssb" | "fullF" | "fbar">,
  catches: readonly Value[],
  projected: boolean,
): OutlookYear[] {
  return ssb.value.map((value, y) => {
    const logSe = ssb.logSe[y];
    const end = (z: number): Value => (value === null || logSe === null ? null : value * Math.exp(z * logSe));
    return {
      year: years[0] + y,
      projected,
      ssb: value,
      lower: end(-1.96),
      upper: end(1.96),
      f: fullF.value[y],
      fbar: fbar.value[y],
      catch: catches[y],
    };
  });
}

/** One year more than the plan is projected, to show the SSB that its last catch leaves. */
export function outlook(assessment: Assessment, { by, values }: Plan): Outlook {
  const { result } = assessment;
  const fishing = [...values, values[values.length - 1]].map((value) => ({ [by]: value }));
  const { projections, referencePoints } = assessment.advise({
    ...(result.referencePoints ? {} : { referencePoints: {} }),
    projections: { plan: { years: fishing.length, fishing } },
  });
  const plan = projections?.plan;
  const ratios = plan?.status?.spr?.series;
  const risks = (y: number): Pick<OutlookYear, "overfished" | "overfishing"> => {
    const [ssb, ssbLogSe] = [ratios?.ssbRatio.value[y], ratios?.ssbRatio.logSe[y]];
    if (typeof ssb !== "number" || typeof ssbLogSe !== "number") return {};
    const f = ratios?.fRatio.value[y] ?? 0;
    const chances = kobe(
      { ssb, ssbLogSe, f, fLogSe: ratios?.fRatio.logSe[y] ?? 0, correlation: 0 },
      { ssb: assessment.model.advice.settings.overfishedBelow },
    );
    return { overfished: chances.overfishedOnly + chances.both, overfishing: chances.overfishingOnly + chances.both };
  };
  const future = plan
    ? yearsOf(plan, plan.catch.value, true).map((year, y) => ({
        ...year,
        ...risks(y),
        medianSsb: plan.median?.ssb[y],
        medianCatch: plan.median?.catch[y],
      }))
    : [];
  const point = referencePoints?.spr.static;
  return {
    years: [...yearsOf(result, totalCatches(result), false).slice(-PAST_YEARS), ...future],
    reference: point && {
      name: `${referencePoints.percentSpr}%`,
      f: point.f.value,
      ssb: point.ssb.value,
      overfishedBelow: referencePoints.overfishedBelow ?? 0.5,
    },
    reason: plan?.reason,
    names: {
      catch: plan?.trueCatch ? "Reported catch" : "Catch",
      f: Object.keys(result.regions).length > 1 ? "Full F, summed over regions" : "Full F",
      fbar: Object.keys(result.regions).length > 1 ? "Fbar, summed over regions" : "Fbar",
    },
  };
}
