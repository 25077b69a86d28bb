import { currentValue, div, exp, log, type Real, sub, sum, sumRows, systemRoot, type Vector } from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { type Conditions, fishingByFleet, withFleetFactors } from "./conditions.js";
import { yieldsOf } from "./per-recruit.js";
import { GREATEST_F, type NoAnswer } from "./targets.js";

/** A catch or an F below this means no fishing. */
export const NO_FISHING = 1e-10;

/** Each fleet's catch in weight from these numbers of each stock. */
export function catchesOf({ calendar, stocks }: Conditions, numbers: readonly Numbers[]): Vector {
  return sumRows(stocks.map((stock, s) => yieldsOf(new StockYear(calendar, stock), stock, numbers[s])));
}

/** The conditions under which a catch is taken: a total, with the fleets keeping their shares of F, or one for each fleet. */
export function takingCatch(
  conditions: Conditions,
  numbers: readonly Numbers[],
  target: number | readonly number[],
): Conditions | NoAnswer {
  const fleets = [...conditions.calendar.fleets.keys()];
  const quotas = (
    typeof target === "number" ? [{ fleets, amount: target }] : fleets.map((f) => ({ fleets: [f], amount: target[f] }))
  ).filter(({ amount }) => amount >= NO_FISHING);
  const fishing = fishingByFleet(conditions);
  const levels = quotas.map((quota) => Math.max(...sumRows(quota.fleets.map((f) => fishing[f])).map(currentValue)));
  if (levels.some((level) => !(level > 0)))
    return { reason: "a fleet with a catch to take has no fishing to take a pattern from" };
  const at = (logF: Vector): Conditions => {
    const factorOf = (k: number): Real => (k < 0 ? 0 : div(exp(logF[k]), levels[k]));
    return withFleetFactors(
      conditions,
      fleets.map((f) => factorOf(quotas.findIndex((quota) => quota.fleets.includes(f)))),
    );
  };
  const taken = (logF: Vector): Real[] => {
    const catches = catchesOf(at(logF), numbers);
    return quotas.map((quota) => sum(quota.fleets.map((f) => catches[f])));
  };
  const logF = systemRoot(
    (x) => taken(x).map((amount, k) => sub(log(amount), Math.log(quotas[k].amount))),
    quotas.map(() => -3),
  );
  if (logF?.every((x) => currentValue(x) <= Math.log(GREATEST_F))) return at(logF);
  const [wanted, most] = [
    sum(quotas.map(({ amount }) => amount)),
    sum(taken(quotas.map(() => Math.log(GREATEST_F)))),
  ].map((x) => Number(currentValue(x).toPrecision(4)));
  return {
    reason: `a catch of ${wanted} is more than the stock can give${quotas.length > 1 ? " to these fleets" : ""}: even F = ${GREATEST_F} takes ${most}`,
  };
}
