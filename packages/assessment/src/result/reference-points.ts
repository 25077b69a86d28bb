import type { Vector } from "@wham-ts/autodiff";
import { currentValue, div, dot, type Real, sum } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { hasMultiplier, hasRetention, spawningRegionsOf } from "@wham-ts/model";
import { byName, describeRuns, isMap, mapValues, positions } from "@wham-ts/model/lists";
import {
  asReported,
  catchesAt,
  type NoAnswer,
  perRecruit,
  type ReferencePoint,
  ssbAt,
  unfishedSsbPerRecruit,
} from "@wham-ts/reference-points";
import type { Equilibrium, Kind } from "../advice/equilibrium.js";
import { fbarByFleet, fbarIn } from "../advice/totals.js";
import type { Draft } from "./draft.js";
import type { PointResult, ReferencePointResult, ReferencePoints } from "./types.js";

/** One kind of reference point under the prevailing conditions, and under those of each of some years. */
export interface Solved {
  readonly prevailing?: ReferencePoint;
  readonly annual: readonly (ReferencePoint | undefined)[];
  readonly reasons: string[];
}

export function solveAll(
  kind: Kind,
  prevailing: Equilibrium | undefined,
  annual: readonly (Equilibrium | undefined)[],
  years: readonly number[],
): Solved {
  const answer = (solution: ReferencePoint | NoAnswer | undefined): ReferencePoint | undefined =>
    solution && "reason" in solution ? undefined : solution;
  const reasonOf = (solution: ReferencePoint | NoAnswer | undefined): string | undefined =>
    solution && "reason" in solution ? solution.reason : undefined;
  const [now, ...each] = [prevailing, ...annual].map((equilibrium) => equilibrium?.solve(kind));
  const yearly = [...new Set(each.map(reasonOf))]
    .filter(Boolean)
    .map((reason) => `In ${describeRuns(years.filter((_, k) => reasonOf(each[k]) === reason))}, ${reason}.`);
  return {
    prevailing: answer(now),
    annual: each.map(answer),
    reasons: [...(reasonOf(now) ? [`Under the prevailing conditions, ${reasonOf(now)}.`] : []), ...yearly],
  };
}

function pointResult(
  model: Model,
  points: readonly (ReferencePoint | undefined)[],
  isSeries: boolean,
): Draft<PointResult<unknown>> {
  const unfished = points.map((point) => point && unfishedSsbPerRecruit(point.conditions));
  const of = (quantity: (point: ReferencePoint, k: number) => Real | undefined) => {
    const values = points.map((point, k) => (point && quantity(point, k)) ?? null);
    return logEstimate(isSeries ? values : values[0]);
  };
  const reported = (quantity: (yields: Vector) => Real) =>
    hasMultiplier(model) ? of(({ conditions, yields }) => quantity(asReported(conditions, yields))) : undefined;
  const parts = hasRetention(model)
    ? points.map((point) => point && { discards: catchesAt(point, "discards"), dead: catchesAt(point, "dead") })
    : undefined;
  const discarded = (quantity: (byFleet: Vector) => Real) =>
    parts && {
      discards: of((_point, k) => quantity(parts[k]?.discards ?? [])),
      deadCatch: of((_point, k) => quantity(parts[k]?.dead ?? [])),
    };
  const spawnsIn = (r: number): boolean =>
    model.stocks.some(({ spawningRegions }) => spawningRegions) &&
    model.stocks.some((stock) => spawningRegionsOf(stock).includes(r));
  return {
    f: of(({ f }) => f),
    fbar: of(({ conditions }) => fbarIn(model, conditions)),
    ssb: of(({ ssb }) => ssb),
    yield: of(({ yields }) => sum(yields)),
    reportedYield: reported((yields) => sum(yields)),
    ...discarded(sum),
    stocks: byName(model.stocks, (_, s) => ({
      ssb: of(({ stocks }) => stocks[s].ssb),
      recruitment: of(({ stocks }) => stocks[s].recruitment),
      ssbPerRecruit: of(({ stocks }) => stocks[s].ssbPerRecruit),
      unfishedSsbPerRecruit: of((_point, k) => unfished[k]?.[s]),
    })),
    fleets: byName(model.fleets, (_, f) => ({
      yield: of(({ yields }) => yields[f]),
      reportedYield: reported((yields) => yields[f]),
      ...discarded((byFleet) => byFleet[f]),
      fbar: of(({ conditions }) => fbarByFleet(model, conditions)[f]),
    })),
    regions: Object.fromEntries(
      model.regions.map((name, r) => [
        name,
        {
          fbar: of(({ conditions }) => fbarIn(model, conditions, r)),
          ssb: spawnsIn(r) ? of((point) => ssbAt(point, r)) : undefined,
        },
      ]),
    ),
  };
}

export function referencePointResult(
  model: Model,
  { prevailing, annual, reasons }: Solved,
): Draft<ReferencePointResult> {
  return {
    static: prevailing && pointResult(model, [prevailing], false),
    annual: annual.some(Boolean) ? pointResult(model, annual, true) : undefined,
    reasons: reasons.length > 0 ? reasons : undefined,
  };
}

/** The same conditions, or any part of them, in plain numbers: for curves that need no errors. */
function plain<T>(x: T): T {
  if (Array.isArray(x)) return x.map(plain) as T;
  if (!isMap(x)) return x;
  return ("node" in x ? currentValue(x as unknown as Real) : mapValues(x, plain)) as T;
}

/** SPR and yield per recruit for F from 0 to 2, or as far beyond the SPR point as that is. */
export function perRecruitCurve(
  model: Model,
  { conditions, stocks, f: target }: ReferencePoint,
): Draft<ReferencePoints["perRecruit"]> {
  const raw = model.advice.settings.stockWeights ?? stocks.map(({ recruitment }) => currentValue(recruitment));
  const weights = raw.map((weight) => div(weight, sum(raw)));
  const fixed = plain(conditions);
  const top = Math.max(2, Math.ceil(2 * currentValue(target)));
  const f = positions(41).map((k) => Number((top * (k / 40) ** 2).toPrecision(6)));
  const table = f.map((each) => perRecruit(fixed, each, model.advice.settings.basis));
  const ssb = table.map((row) =>
    dot(
      weights,
      row.map((stock) => stock.ssb),
    ),
  );
  return {
    f,
    spr: ssb.map((each) => div(each, ssb[0])),
    yield: table.map((row) =>
      dot(
        weights,
        row.map(({ yields }) => sum(yields)),
      ),
    ),
  };
}
