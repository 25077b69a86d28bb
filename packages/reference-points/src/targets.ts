// Levels of fishing that are defined by an equilibrium. Each is solved in log F, and differentiated implicitly.
import {
  bracketedMaximum,
  bracketedRoot,
  currentValue,
  div,
  dot,
  exp,
  log,
  max,
  mul,
  type Real,
  scale,
  sub,
  sum,
  sumRows,
  type Vector,
  valueAndSlope,
} from "@wham-ts/autodiff";
import { type Conditions, fishingAt, fullF, withFleetFactors } from "./conditions.js";
import { type Basis, type CatchMeasure, type Equilibrium, equilibria } from "./per-recruit.js";

/** Where there is no answer, why not. */
export interface NoAnswer {
  /** A clause for the user, without a capital or a full stop, such as "no fish spawn, even without fishing". */
  readonly reason: string;
}

/** An F, with the SSB and the yields that the stocks settle at under it. */
export interface ReferencePoint {
  /** The full F: that of all fleets together, at the age where it is greatest. */
  readonly f: Real;
  /** The conditions at that F. */
  readonly conditions: Conditions;
  /** The equilibrium SSB of all the stocks together. It is per recruit if no recruitment was given. */
  readonly ssb: Real;
  /** The landings, by fleet. */
  readonly yields: Vector;
  /** For each stock, with its sexes together: its recruitment, its SSB and their ratio. */
  readonly stocks: readonly { readonly recruitment: Real; readonly ssb: Real; readonly ssbPerRecruit: Real }[];
}

/** How per-recruit reference points scale and weight several stocks, and which yield they count. */
export interface PerRecruitOptions {
  /** By stock. By default 1, which gives results per recruit. */
  readonly recruitment?: Vector;
  /** Of the stocks, in the sum that defines F. By default their recruitments. */
  readonly weights?: Vector;
  /** The yield that Fmax and F0.1 are about. By default the landings. */
  readonly basis?: Basis;
}

const LEAST_F = 1e-4;
/** Beyond this hardly a selected fish survives the year, so no reference point is sought there. */
export const GREATEST_F = 20;
const RANGE = [Math.log(LEAST_F), Math.log(GREATEST_F)] as const;

/** By stock, the SSB that one recruit gives when no fleet fishes. */
export const unfishedSsbPerRecruit = (conditions: Conditions): Real[] =>
  equilibria(
    withFleetFactors(
      conditions,
      conditions.calendar.fleets.map(() => 0),
    ),
  ).map(({ ssbIn }) => ssbIn());

/** Finds F with `solve`, which is given the per-recruit quantities as a function of log F. */
function referencePoint(
  conditions: Conditions,
  recruitmentOf: (ssbPerRecruit: Real, stock: number) => Real,
  solve: (at: (logF: Real) => Equilibrium[]) => Real | NoAnswer,
): ReferencePoint | NoAnswer {
  if (!(currentValue(fullF(conditions)) > 0))
    return { reason: "F is 0 at every age, so there is no selectivity to work with" };
  const at = fishingAt(conditions);
  const logF = solve((x) => equilibria(at(exp(x))));
  if (typeof logF === "object" && "reason" in logF) return logF;
  const f = exp(logF);
  const solved = at(f);
  const each = equilibria(solved);
  const stocks = each.map(({ ssbIn }, s) => {
    const ssbPerRecruit = ssbIn();
    const recruitment = recruitmentOf(ssbPerRecruit, s);
    return { recruitment, ssbPerRecruit, ssb: mul(recruitment, ssbPerRecruit) };
  });
  const yields = sumRows(each.map((stock, s) => scale(stock.catches(), stocks[s].recruitment)));
  return { f, conditions: solved, ssb: sum(stocks.map(({ ssb }) => ssb)), yields, stocks };
}

function perRecruitPoint(
  conditions: Conditions,
  {
    recruitment = [...new Set(conditions.stocks.map(({ stock }, s) => stock ?? s))].map(() => 1),
    weights = recruitment,
  }: PerRecruitOptions,
  solve: (weighted: (logF: Real, quantity: (stock: Equilibrium) => Real) => Real, weights: Vector) => Real | NoAnswer,
): ReferencePoint | NoAnswer {
  return referencePoint(
    conditions,
    (_, s) => recruitment[s],
    (at) => solve((logF, quantity) => dot(weights, at(logF).map(quantity)), weights),
  );
}

const totalYield =
  (basis?: Basis) =>
  ({ catches }: Equilibrium): Real =>
    sum(catches(basis));

/** By fleet, another measure of a point's catch than its landings. */
export const catchesAt = ({ conditions, stocks }: ReferencePoint, measure: CatchMeasure): Vector =>
  sumRows(equilibria(conditions).map(({ catches }, s) => scale(catches(measure), stocks[s].recruitment)));

/** The part of a point's SSB that spawns in one region. */
export const ssbAt = ({ conditions, stocks }: ReferencePoint, region: number): Real =>
  sum(equilibria(conditions).map(({ ssbIn }, s) => mul(stocks[s].recruitment, ssbIn(region))));

/** The F that leaves this percentage of the unfished spawning biomass per recruit. */
export function sprPoint(
  conditions: Conditions,
  percent: number,
  options: PerRecruitOptions = {},
): ReferencePoint | NoAnswer {
  if (!(percent > 0 && percent < 100))
    return { reason: `the percentage of spawning per recruit must be above 0 and below 100, not ${percent}` };
  return perRecruitPoint(conditions, options, (weighted, weights) => {
    const unfished = dot(weights, unfishedSsbPerRecruit(conditions));
    if (!Number.isFinite(currentValue(unfished)))
      return { reason: "spawning per recruit is not finite without fishing, as happens if M is 0 in the plus group" };
    if (!(currentValue(unfished) > 0)) return { reason: "no fish spawn, even without fishing" };
    const share = (logF: Real): Real =>
      div(
        weighted(logF, ({ ssbIn }) => ssbIn()),
        unfished,
      );
    const logF = bracketedRoot((x) => sub(log(share(x)), Math.log(percent / 100)), Math.log(1e-9), RANGE[1]);
    if (logF !== undefined) return logF;
    const left = (100 * currentValue(share(RANGE[1]))).toFixed(1);
    return {
      reason: `no F brings spawning per recruit down to ${percent}%: even F = ${GREATEST_F} leaves ${left}%, since fish spawn before they can be caught, or out of reach`,
    };
  });
}

/** The F at the peak of yield per recruit. The curve may rise again where F is so great that it takes the recruits before M does. */
export function fMaxPoint(conditions: Conditions, options: PerRecruitOptions = {}): ReferencePoint | NoAnswer {
  return perRecruitPoint(
    conditions,
    options,
    (weighted) =>
      bracketedMaximum((x) => weighted(x, totalYield(options.basis)), ...RANGE, { local: true }) ?? {
        reason: "yield per recruit rises with F, without a peak",
      },
  );
}

/** The F at which yield per recruit rises a tenth as fast as it does without fishing. */
export function f01Point(conditions: Conditions, options: PerRecruitOptions = {}): ReferencePoint | NoAnswer {
  return perRecruitPoint(conditions, options, (weighted) => {
    const slopeAt = (logF: Real): Real =>
      div(valueAndSlope((x) => weighted(x, totalYield(options.basis)), logF).slope, exp(logF));
    // Yield is proportional to an F this small, to rounding.
    const origin = div(weighted(-40, totalYield(options.basis)), Math.exp(-40));
    return (
      bracketedRoot((x) => sub(div(slopeAt(x), origin), 0.1), ...RANGE) ?? {
        reason: "yield per recruit never flattens to a tenth of its first slope",
      }
    );
  });
}

/**
 * Where a stock's recruitment drops at once to 0, total yield is smooth only between such edges. So its peak is the best
 * of the peaks between them and of the edges themselves. Also gives the stocks that are `gone` there.
 */
function peakAmongEdges(
  yieldAt: (logF: Real, gone: readonly number[]) => Real,
  edges: readonly { readonly stock: number; readonly logF: Real }[],
): { logF: Real; gone: readonly number[] } | undefined {
  const sorted = edges.toSorted((a, b) => currentValue(a.logF) - currentValue(b.logF));
  const bounds = [RANGE[0], ...sorted.map(({ logF }) => Math.max(RANGE[0], currentValue(logF))), RANGE[1]];
  const candidates = bounds.slice(1).flatMap((upper, k) => {
    const gone = sorted.slice(0, k).map(({ stock }) => stock);
    if (upper <= bounds[k] || !(currentValue(yieldAt(bounds[k], gone)) > 0)) return [];
    const peak = bracketedMaximum((x) => yieldAt(x, gone), bounds[k], upper);
    return [peak, sorted[k]?.logF ?? upper].flatMap((logF) =>
      logF === undefined
        ? []
        : [{ logF, gone, height: currentValue(yieldAt(logF, gone)), isEnd: logF !== peak && k === sorted.length }],
    );
  });
  const [best] = candidates.sort((a, b) => b.height - a.height);
  return best?.isEnd ? undefined : best;
}

/**
 * The F with the greatest total yield. Each stock's function gives its equilibrium recruitment from its spawning biomass
 * per recruit. A stock that cannot replace itself at some F yields nothing there. So does one whose spawning biomass per
 * recruit is below its `edge`, as under a hockey stick.
 */
export function msyPoint(
  conditions: Conditions,
  equilibrium: readonly ((ssbPerRecruit: Real) => Real)[],
  edges: readonly (Real | undefined)[] = [],
  basis: Basis = "landings",
): ReferencePoint | NoAnswer {
  let lost: readonly number[] = [];
  const recruitmentOf = (ssbPerRecruit: Real, s: number, gone = lost): Real =>
    gone.includes(s) ? 0 : max(equilibrium[s](ssbPerRecruit), 0);
  return referencePoint(conditions, recruitmentOf, (at) => {
    const unfished = unfishedSsbPerRecruit(conditions);
    const isAbove = (s: number): boolean => currentValue(unfished[s]) > currentValue(edges[s] ?? -Infinity);
    if (!unfished.some((phi, s) => isAbove(s) && currentValue(equilibrium[s](phi)) > 0)) {
      return { reason: "the stock cannot replace itself even without fishing, by its stock–recruit curve" };
    }
    const yieldAt = (logF: Real, gone = lost): Real =>
      sum(at(logF).map((stock, s) => mul(recruitmentOf(stock.ssbIn(), s, gone), totalYield(basis)(stock))));
    const reached = edges.flatMap((edge, stock) => {
      if (edge === undefined || currentValue(at(RANGE[1])[stock].ssbIn()) > currentValue(edge)) return [];
      const logF = isAbove(stock)
        ? bracketedRoot((x) => log(div(at(x)[stock].ssbIn(), edge)), -40, RANGE[1])
        : -Infinity;
      return logF === undefined ? [] : [{ stock, logF }];
    });
    const peak =
      reached.length > 0 ? peakAmongEdges(yieldAt, reached) : { logF: bracketedMaximum(yieldAt, ...RANGE), gone: [] };
    lost = peak?.gone ?? [];
    return peak?.logF ?? { reason: "yield rises with F, without a peak" };
  });
}
