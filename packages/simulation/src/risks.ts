// Risks over several years, as shares of the futures that draw the estimates too.
import { type Future, futureOf, type World } from "@wham-ts/assessment/advice";
import { currentValue } from "@wham-ts/autodiff";
import type { Model } from "@wham-ts/model";
import { fullF, OVERFISHED_BELOW, yardsticksOf } from "@wham-ts/reference-points";

/** A future, with the reference points of its own draw of the estimates, where they exist. */
export interface JudgedFuture extends Future {
  readonly fullF: number[];
  readonly points: Partial<Record<"spr" | "msy", { readonly f: number; readonly ssb: number }>>;
}

/** Each list is by projected year. What cannot be judged, for want of a given point, is left out. */
export interface Risks {
  overfishing?: number[];
  overfished?: number[];
  /** At or above the SSB target. */
  atTarget?: number[];
  /** In at least one of the years. */
  everOverfishing?: number;
  everOverfished?: number;
}

/** One for each of the model's projections. */
export function judgedFutures(model: Model, world: World): JudgedFuture[] {
  const found = (["spr", "msy"] as const).map((kind) => [kind, world.point(kind)] as const);
  const points = Object.fromEntries(found.filter(([, point]) => !("reason" in point)));
  return model.advice.projections.map((scenario) => {
    const projection = world.project(scenario);
    return {
      ...futureOf(model, projection),
      fullF: projection.projected.map((y) => currentValue(fullF(projection.conditions[y])) || 0),
      points,
    };
  });
}

/** An F that a rule sets at its reference point is not above it, though rounding may say so. */
const ROUNDING = 1 + 1e-9;

interface Judged {
  readonly f: readonly number[];
  readonly ssb: readonly number[];
  readonly mostF?: number;
  readonly leastSsb?: number;
  readonly target?: number;
}

function sharesOf(futures: readonly Judged[]): Risks {
  const [first] = futures;
  const share = (holds: (future: Judged) => boolean): number => futures.filter(holds).length / futures.length;
  const yearly = (holds: (future: Judged, y: number) => boolean): number[] =>
    first.ssb.map((_, y) => share((future) => holds(future, y)));
  const ever = (holds: (future: Judged, y: number) => boolean): number =>
    share((future) => future.ssb.some((_, y) => holds(future, y)));
  const overfishes = ({ f, mostF = Infinity }: Judged, y: number): boolean => f[y] > mostF * ROUNDING;
  const isOverfished = ({ ssb, leastSsb = 0 }: Judged, y: number): boolean => ssb[y] * ROUNDING < leastSsb;
  return {
    ...(first.mostF !== undefined && { overfishing: yearly(overfishes), everOverfishing: ever(overfishes) }),
    ...(first.leastSsb !== undefined && { overfished: yearly(isOverfished), everOverfished: ever(isOverfished) }),
    ...(first.target !== undefined && { atTarget: yearly(({ ssb, target = 0 }, y) => ssb[y] >= target) }),
  };
}

/** Against a computed point only if nearly every draw has one. */
export function risksOf(
  { given, overfishedBelow = OVERFISHED_BELOW }: Model["advice"]["settings"],
  futures: readonly JudgedFuture[],
): Partial<Record<"spr" | "msy" | "given", Risks>> {
  const against = (kind: "spr" | "msy"): Risks | undefined => {
    const judged = futures.flatMap(({ fullF: f, ssb, points: { [kind]: point } }) =>
      point ? [{ f, ssb, mostF: point.f, leastSsb: overfishedBelow * point.ssb, target: point.ssb }] : [],
    );
    return judged.length > 0.95 * futures.length ? sharesOf(judged) : undefined;
  };
  const { overfishing, overfished } = yardsticksOf(given ?? {}, overfishedBelow);
  const byGiven = futures.map(({ fbar, ssb }) => ({
    f: fbar,
    ssb,
    mostF: overfishing,
    leastSsb: overfished,
    target: given?.ssbTarget,
  }));
  return {
    spr: against("spr"),
    msy: against("msy"),
    given: given && futures.length > 0 ? sharesOf(byGiven) : undefined,
  };
}
