import { currentValue, div, mul, type Real, sum } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import { byName } from "@wham-ts/model/lists";
import { fullF, kobe, type ReferencePoint, ssbAt, type Thresholds } from "@wham-ts/reference-points";
import { fbarIn, totalSsb } from "../advice/totals.js";
import type { Trajectory } from "../equations/assess.js";
import type { Draft } from "./draft.js";
import type { Solved } from "./reference-points.js";
import { over, type Span } from "./trajectory.js";
import type { LogEstimate, Standing, Status } from "./types.js";

/** The prevailing points that status is judged against, where they exist. */
export type Benchmarks = Partial<Record<"spr" | "msy", ReferencePoint>>;

/** The error of the ratios' product gives their covariance. `settle` turns it into that, and removes it. */
type Unsettled = Standing & { product?: LogEstimate };

function ratio(x: Real, reference: Real): Real | undefined {
  return currentValue(reference) > 0 ? div(x, reference) : undefined;
}

export function standing(ssbRatio: Real | undefined, fRatio: Real | undefined): Draft<Unsettled> {
  const [ssb, f, product] = [
    ssbRatio,
    fRatio,
    ssbRatio === undefined || fRatio === undefined ? undefined : mul(ssbRatio, fRatio),
  ].map((x) => (x === undefined ? x : logEstimate(x)));
  return { ssbRatio: ssb, fRatio: f, product };
}

/** Gives a reported standing its correlation and its Kobe probabilities, if it has standard errors. */
export function settle(standing: Unsettled, thresholds: Thresholds): void {
  const { ssbRatio, fRatio, product } = standing;
  delete standing.product;
  const [ssb, f, a, b, both] = [ssbRatio?.value, fRatio?.value, ssbRatio?.logSe, fRatio?.logSe, product?.logSe];
  if (
    typeof ssb !== "number" ||
    typeof f !== "number" ||
    typeof a !== "number" ||
    typeof b !== "number" ||
    typeof both !== "number"
  )
    return;
  const correlation =
    Math.min(a, b) > 1e-7 ? Math.max(-1, Math.min(1, (both ** 2 - a ** 2 - b ** 2) / (2 * a * b))) : 0;
  Object.assign(standing, { correlation, kobe: kobe({ ssb, f, ssbLogSe: a, fLogSe: b, correlation }, thresholds) });
}

export function settleStatus(status: Status | undefined, thresholds: Thresholds): void {
  if (status)
    for (const each of [status, ...Object.values(status.stocks), ...Object.values(status.regions)])
      settle(each, thresholds);
}

/** Of the last year that the trajectory reached, and of each year of the span. `annual` are those years' own points. */
export function statusResult(
  trajectory: Trajectory,
  span: Span,
  prevailing: ReferencePoint,
  annual: Solved["annual"],
): Draft<Status> {
  const { conditions, histories, biology } = trajectory;
  const { model, years } = biology.scope;
  const last = conditions.length - 1;
  const inRegion = (r: number): Real | undefined =>
    ratio(fbarIn(model, conditions[last], r), fbarIn(model, prevailing.conditions, r));
  const ofStocks = (stocks: readonly number[]): Real | undefined =>
    ratio(sum(stocks.map((s) => histories[s].ssb(last))), sum(stocks.map((s) => prevailing.stocks[s].ssb)));
  const against = (pointIn: (y: number) => ReferencePoint | undefined) => {
    const series = (f: (y: number, point: ReferencePoint) => Real | undefined) =>
      logEstimate(
        over(trajectory, span, (y) => {
          const point = pointIn(y);
          return (point && f(y, point)) ?? null;
        }),
      );
    return {
      ssbRatio: series((y, { ssb }) => ratio(totalSsb(trajectory, y), ssb)),
      fRatio: series((y, { f }) => ratio(fullF(conditions[y]), f)),
    };
  };
  const all = [...model.stocks.keys()];
  const spawningIn = (r: number): Real | undefined =>
    model.stocks.some(({ spawningRegions }) => spawningRegions)
      ? ratio(sum(histories.map((history) => history.ssb(last, r))), ssbAt(prevailing, r))
      : ofStocks(all.filter((s) => model.stocks[s].home === r));
  return {
    year: years[last],
    ...standing(ofStocks(all), ratio(fullF(conditions[last]), prevailing.f)),
    stocks: byName(model.stocks, ({ home }, s) => standing(ofStocks([s]), inRegion(home))),
    regions: Object.fromEntries(model.regions.map((name, r) => [name, standing(spawningIn(r), inRegion(r))])),
    series: against(() => prevailing),
    annual: annual.some(Boolean) ? against((y) => annual[y - span.years[0]]) : undefined,
  };
}
