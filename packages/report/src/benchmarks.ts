// What status is judged against, and what each threshold is called. The terminal, the advice sheet, the figures and the
// tables all take them from here.

import type {
  LogEstimate,
  ProjectionResult,
  ReferencePoints,
  Result,
  Series,
  Standing,
  Value,
} from "@wham-ts/assessment";
import type { Model } from "@wham-ts/model";
import { type GivenName, type GivenPoints, OVERFISHED_BELOW, yardsticksOf } from "@wham-ts/reference-points";
import { pointName } from "./advice-tables.js";
import { percent } from "./numbers.js";

export type BenchmarkKind = "given" | "spr" | "msy";

export const GIVEN_NAMES: Readonly<Record<GivenName, string>> = {
  ssbLimit: "SSB limit",
  ssbTrigger: "SSB trigger",
  ssbTarget: "SSB target",
  fbarTarget: "Fbar target",
  fbarLimit: "Fbar limit",
};

/** Each point that is given, with the quantity that it is of. */
export const givenPoints = (given: GivenPoints = {}) =>
  (Object.keys(GIVEN_NAMES) as GivenName[]).flatMap((key) => {
    const at = given[key];
    return at
      ? [{ key, at, text: GIVEN_NAMES[key], of: key.startsWith("ssb") ? ("ssb" as const) : ("fbar" as const) }]
      : [];
  });

/** Such as "½" or "40% of". */
export const shareText = (share: number): string =>
  share === 0.5 ? "½" : `${Number((100 * share).toPrecision(4))}% of`;

/** One side of a status: SSB or F. */
export interface Yardstick {
  /** What is measured, such as "Full F". */
  readonly quantity: string;
  /** What its ratio is to, such as "F40%". */
  readonly name: string;
  /** The ratio that marks overfished or overfishing, and that threshold in words. An SSB trigger alone sets none. */
  readonly threshold?: { readonly ratio: number; readonly name: string };
}

/** One set of reference points that status can be judged against. */
export interface Benchmark {
  readonly kind: BenchmarkKind;
  /** Such as `F40%`, or `the given points`. */
  readonly name: string;
  readonly ssb?: Yardstick;
  readonly f?: Yardstick;
}

/** The words and thresholds of one kind, whether or not it has an answer. */
export function benchmarkOf(referencePoints: ReferencePoints | undefined, kind: BenchmarkKind): Benchmark {
  const { given = {}, overfishedBelow = OVERFISHED_BELOW } = referencePoints ?? {};
  if (kind !== "given") {
    const [f, ssb] = ["F", "SSB"].map((quantity) => quantity + pointName({ referencePoints }, kind));
    return {
      kind,
      name: f,
      ssb: {
        quantity: "SSB",
        name: ssb,
        threshold: { ratio: overfishedBelow, name: `${shareText(overfishedBelow)} ${ssb}` },
      },
      f: { quantity: "Full F", name: f, threshold: { ratio: 1, name: f } },
    };
  }
  const { ssb, fbar, overfished, overfishing } = yardsticksOf(given, overfishedBelow);
  const least = given.ssbLimit ? "the SSB limit" : `${shareText(overfishedBelow)} the SSB target`;
  return {
    kind,
    name: "the given points",
    ssb: ssb
      ? {
          quantity: "SSB",
          name: GIVEN_NAMES[given.ssbTarget ? "ssbTarget" : given.ssbTrigger ? "ssbTrigger" : "ssbLimit"],
          threshold: overfished ? { ratio: overfished / ssb, name: least } : undefined,
        }
      : undefined,
    f:
      fbar && overfishing
        ? {
            quantity: "Fbar",
            name: GIVEN_NAMES[given.fbarTarget ? "fbarTarget" : "fbarLimit"],
            threshold: {
              ratio: overfishing / fbar,
              name: `the ${GIVEN_NAMES[given.fbarLimit ? "fbarLimit" : "fbarTarget"]}`,
            },
          }
        : undefined,
  };
}

/** The benchmarks that this result has a status against. Given points come first, and the advice sheet leads with them. */
export const benchmarksOf = ({ referencePoints, status, givenStatus }: Result): Benchmark[] =>
  (["given", "spr", "msy"] as const)
    .filter((kind) => (kind === "given" ? givenStatus : status?.[kind] && referencePoints?.[kind]?.static))
    .map((kind) => benchmarkOf(referencePoints, kind));

/** What a risk is quoted against: the given points if they set its threshold, and otherwise those of SPR. */
export function decidingOf(referencePoints: ReferencePoints | undefined, side: "ssb" | "f"): Benchmark {
  const given = benchmarkOf(referencePoints, "given");
  return given[side]?.threshold ? given : benchmarkOf(referencePoints, "spr");
}

/** The sentence that gives a benchmark's thresholds. It is empty if there are none. */
export function definitionOf({ ssb, f }: Pick<Benchmark, "ssb" | "f">): string {
  const parts = [
    ssb?.threshold && `overfished means an SSB below ${ssb.threshold.name}`,
    f?.threshold && `overfishing means ${f.quantity === "Fbar" ? "an Fbar" : "fishing"} above ${f.threshold.name}`,
  ].filter(Boolean);
  return parts.length > 0 ? `O${parts.join(", and ").slice(1)}.` : "";
}

/** The sentence that says what the computed reference points of one kind are. */
export function meaningOf(referencePoints: ReferencePoints | undefined, kind: "spr" | "msy"): string {
  const name = pointName({ referencePoints }, kind);
  const f =
    kind === "spr"
      ? `leaves ${name} of the unfished spawning biomass per recruit`
      : "gives the maximum sustainable yield";
  return `F${name} is the F that ${f}, and SSB${name} is the equilibrium SSB at that F.`;
}

/** The chance that the stock is overfished, whatever its F. There is none without standard errors. */
export const chanceOverfished = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishedOnly + kobe.both;
/** The chance of overfishing, whatever the SSB. There is none without standard errors. */
export const chanceOverfishing = ({ kobe }: Standing): number | undefined => kobe && kobe.overfishingOnly + kobe.both;
/** A chance as a percentage. One that has rounded to 1 is shown as ">99%", since no estimate is certain. */
export const chanceText = (chance: Value | undefined): string => percent(chance && Math.min(chance, 0.999));

/** The last year of a fit or of a projection against a benchmark, and the ratios of all its years. */
export interface Track extends Standing {
  readonly year: number;
  readonly firstYear: number;
  readonly ratios: { readonly ssb: Series; readonly f: Series };
  readonly overfished?: Value;
  readonly overfishing?: Value;
}

export function trackOf(
  { referencePoints }: Result,
  of: Result | ProjectionResult,
  kind: BenchmarkKind,
): Track | undefined {
  const [firstYear] = of.years;
  if (kind !== "given") {
    const status = of.status?.[kind];
    if (!status) return undefined;
    const ratios = { ssb: status.series.ssbRatio.value, f: status.series.fRatio.value };
    return {
      ...status,
      firstYear,
      ratios,
      overfished: chanceOverfished(status),
      overfishing: chanceOverfishing(status),
    };
  }
  const base = yardsticksOf(referencePoints?.given ?? {});
  const over = ({ value }: LogEstimate<Series>, point?: number): Series =>
    value.map((x) => (x === null || !point ? null : x / point));
  return (
    of.givenStatus && {
      ...of.givenStatus,
      firstYear,
      ratios: { ssb: over(of.ssb, base.ssb), f: over(of.fbar, base.fbar) },
    }
  );
}

/** A line of reference on a figure. An Fbar without a region is of them all together. */
export interface Level {
  readonly at: number;
  readonly text: string;
  readonly region?: string;
}

/** For the figures of SSB and of Fbar: the points that are given of each, or else the computed ones. */
export function levelsOf(result: Result): Record<"ssb" | "fbar", Level[]> {
  const { referencePoints } = result;
  const given = givenPoints(referencePoints?.given);
  const computed = benchmarksOf(result).find(({ kind }) => kind !== "given");
  const point = computed && computed.kind !== "given" ? referencePoints?.[computed.kind]?.static : undefined;
  const [ssb, { name = "", threshold = undefined } = {}] = [point?.ssb.value, computed?.ssb];
  const own = {
    ssb:
      ssb && threshold
        ? [
            { at: ssb, text: name },
            { at: threshold.ratio * ssb, text: threshold.name },
          ]
        : [],
    fbar: Object.entries(point?.regions ?? {}).flatMap(([region, { fbar }]) =>
      fbar.value ? [{ at: fbar.value, text: `Fbar at ${computed?.name}`, region }] : [],
    ),
  };
  const { ssbLimit, ssbTarget } = referencePoints?.given ?? {};
  const share = benchmarkOf(referencePoints, "given").ssb?.threshold;
  const [ofSsb, ofFbar] = (["ssb", "fbar"] as const).map((quantity) => given.filter(({ of }) => of === quantity));
  return {
    ssb:
      ofSsb.length === 0
        ? own.ssb
        : [...ofSsb, ...(share && ssbTarget && !ssbLimit ? [{ at: share.ratio * ssbTarget, text: share.name }] : [])],
    fbar: ofFbar.length === 0 ? own.fbar : [...ofFbar, ...(Object.keys(result.regions).length > 1 ? own.fbar : [])],
  };
}

/** For figures of several models: the least share below which one of them is overfished, and that in words. */
export function sharedThreshold(models: readonly Model[]): { ratio: number; text: string } {
  const shares = [...new Set(models.map(({ advice }) => advice.settings.overfishedBelow ?? OVERFISHED_BELOW))].sort(
    (a, b) => a - b,
  );
  const text =
    shares.length > 1
      ? `${shares.join(" or ")} (each model's own overfishedBelow)`
      : shares[0] === 0.5
        ? "½"
        : String(shares[0]);
  return { ratio: shares[0], text };
}
