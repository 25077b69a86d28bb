import {
  add,
  currentValue,
  div,
  exp,
  log,
  type Matrix,
  type Real,
  sub,
  sum,
  sumRows,
  systemRoot,
  type Vector,
} from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { type Conditions, fishingByFleet, fullF, withFleetFactors } from "./conditions.js";
import { type Basis, type CatchMeasure, yieldsOf } from "./per-recruit.js";
import { GREATEST_F, type NoAnswer } from "./targets.js";

/** A catch or an F below this means no fishing. */
export const NO_FISHING = 1e-10;

/** Each fleet's true catch in weight from these numbers of each stock or sex. By default it is the landings. */
export function catchesOf(
  { calendar, stocks }: Conditions,
  numbers: readonly Numbers[],
  measure?: CatchMeasure,
): Vector {
  return sumRows(stocks.map((stock, s) => yieldsOf(new StockYear(calendar, stock), stock, numbers[s], measure)));
}

/** The fleets' true catches as they are reported, and so as they count against a quota. */
export const asReported = ({ catchMultipliers }: Conditions, catches: Vector): Vector =>
  catchMultipliers ? catches.map((amount, f) => div(amount, catchMultipliers[f])) : catches;

/** What counts against each fleet's quota: its landings as they are reported, and whatever discards the basis adds. */
export function quotasTaken(
  conditions: Conditions,
  catches: (measure: Basis) => Vector,
  basis: Basis = "landings",
): Vector {
  if (!conditions.catchMultipliers) return catches(basis);
  const landings = catches("landings");
  const reported = asReported(conditions, landings);
  return basis === "landings" ? reported : catches(basis).map((all, f) => add(reported[f], sub(all, landings[f])));
}

const takenUnder = (conditions: Conditions, numbers: readonly Numbers[], basis?: Basis): Vector =>
  quotasTaken(conditions, (measure) => catchesOf(conditions, numbers, measure), basis);

const isUnknown = ({ calendar }: Conditions, target: number | readonly number[]): boolean =>
  calendar.fleets.some((_, f) => Number.isNaN(typeof target === "number" ? target : (target[f] ?? Number.NaN)));

/** The conditions under which a reported catch is taken: a total, with the fleets keeping their shares of F, or one for each fleet. */
export function takingCatch(
  conditions: Conditions,
  numbers: readonly Numbers[],
  target: number | readonly number[],
  basis: Basis = "landings",
): Conditions | NoAnswer {
  if (isUnknown(conditions, target)) return { reason: "a catch to take is missing, or is not a number" };
  const fleets = [...conditions.calendar.fleets.keys()];
  const quotas = (
    typeof target === "number" ? [{ fleets, amount: target }] : fleets.map((f) => ({ fleets: [f], amount: target[f] }))
  ).filter(({ amount }) => amount >= NO_FISHING);
  const fishing = fishingByFleet(conditions);
  const levels = quotas.map((quota) => Math.max(...sumRows(quota.fleets.map((f) => fishing[f])).map(currentValue)));
  if (levels.some((level) => !(level > 0)))
    return {
      reason: "a fleet is given a catch, but its F is 0 at every age, so it has no selectivity to take it with",
    };
  const lands = (f: number): boolean =>
    conditions.stocks.some(({ sorting }) => sorting?.landed[f].some((rate) => currentValue(rate) > 0) ?? true);
  if (basis === "landings" && quotas.some((quota) => !quota.fleets.some(lands)))
    return { reason: "a fleet with a catch to land discards all that it catches" };
  const at = (logF: Vector): Conditions => {
    const factorOf = (k: number): Real => (k < 0 ? 0 : div(exp(logF[k]), levels[k]));
    return withFleetFactors(
      conditions,
      fleets.map((f) => factorOf(quotas.findIndex((quota) => quota.fleets.includes(f)))),
    );
  };
  const taken = (logF: Vector): Real[] => {
    const catches = takenUnder(at(logF), numbers, basis);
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
  // With a catch for each fleet, the total may be within reach while one fleet's part of it is not.
  if (quotas.length > 1 && most >= wanted)
    return {
      reason: `the catch of at least one fleet is more than the stock can give to that fleet, even at F = ${GREATEST_F}`,
    };
  return {
    reason: `a catch of ${wanted} is more than the stock can give${quotas.length > 1 ? " to these fleets" : ""}${most >= 0 ? `: even F = ${GREATEST_F} takes ${most}` : ""}`,
  };
}

/** In a simulation, a catch that would need more than this full F is not taken. */
const HARDEST_FISHING = 10;

/**
 * Like `takingCatch`, in plain numbers, for a stock that may be too small. Fleets that cannot take their catch fish at
 * a full F of 10, and a fleet whose F is 0 does not fish. If a catch is missing or NaN, every F is NaN.
 */
export function takingMost(
  conditions: Conditions,
  numbers: readonly Numbers[],
  target: number | readonly number[],
  basis: Basis = "landings",
): Conditions {
  const fishing = fishingByFleet(conditions);
  if (isUnknown(conditions, target))
    return withFleetFactors(conditions, new Array<number>(fishing.length).fill(Number.NaN));
  const hardest = (rows: Matrix): number => {
    const level = Math.max(...sumRows(rows).map(currentValue));
    return level > 0 ? HARDEST_FISHING / level : 0;
  };
  if (typeof target === "number") {
    const exact = takingCatch(conditions, numbers, target, basis);
    const isWithin = !("reason" in exact) && currentValue(fullF(exact)) <= HARDEST_FISHING;
    return isWithin ? exact : withFleetFactors(conditions, new Array<number>(fishing.length).fill(hardest(fishing)));
  }
  // Catch rises ever more slowly with F, so scaling each fleet's F by its shortfall closes in from below.
  const most = fishing.map((row, f) => (target[f] < NO_FISHING ? 0 : hardest([row])));
  let factors = most.map((factor) => factor / 1000);
  for (let pass = 0, change = 1; pass < 500 && change > 1e-8; pass++) {
    const taken = takenUnder(withFleetFactors(conditions, factors), numbers, basis).map(currentValue);
    const next = factors.map((factor, f) =>
      taken[f] > 0 ? Math.min(most[f], (factor * target[f]) / taken[f]) : most[f],
    );
    change = Math.max(...next.map((factor, f) => Math.abs(factor / factors[f] - 1) || 0));
    factors = next;
  }
  return withFleetFactors(conditions, factors);
}
