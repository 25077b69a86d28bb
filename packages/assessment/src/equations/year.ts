// One stock's year, as a function from the states so far to the next. Fitting, projecting and simulating all take this step.
import { exp, mul, type Real, type Vector } from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { normal } from "@wham-ts/laplace";
import type { AnnualRecruitment, Stock } from "@wham-ts/model";
import type { Conditions, FishedStock } from "@wham-ts/reference-points";
import { initialNumbers } from "./initial-numbers.js";
import { naturalValue } from "./parameters.js";
import type { StockRecruit } from "./recruitment.js";
import type { Scope } from "./scope.js";
import { biasCorrectionOf, type Cells, drawRow, type Group, groupsOf } from "./year-classes.js";

/** What carries a stock from year to year, apart from each year's conditions. */
export interface LifeCycle {
  readonly scope: Scope;
  /** The stock's position. */
  readonly s: number;
  readonly stock: Stock;
  readonly curve: StockRecruit | undefined;
  readonly groups: readonly Group[];
}

export function lifeCycleOf(scope: Scope, s: number, curve: StockRecruit | undefined): LifeCycle {
  const stock = scope.model.stocks[s];
  return { scope, s, stock, curve, groups: groupsOf(scope, stock) };
}

/** A stock on 1 January. */
export interface Census {
  readonly numbers: Numbers;
  /** The same, as predicted from the year before. */
  readonly predicted: Numbers;
  /** By group, the deviations that next year's follow from. */
  readonly rows: readonly (Vector | undefined)[];
}

/** A census, with what acts on it during the year. */
export interface State extends Census {
  readonly year: StockYear;
  ssb(): Real;
}

/** What some conditions do to one fish is worked out once, however many futures share them. */
const YEARS = new WeakMap<FishedStock, StockYear>();

export function under({ s }: LifeCycle, { numbers, predicted, rows }: Census, { calendar, stocks }: Conditions): State {
  const year = YEARS.get(stocks[s]) ?? new StockYear(calendar, stocks[s]);
  YEARS.set(stocks[s], year);
  let ssb: Real | undefined;
  return { numbers, predicted, rows, year, ssb: () => (ssb ??= year.spawningBiomass(numbers)) };
}

export function firstState(life: LifeCycle, conditions: Conditions): State {
  const { scope, s, stock } = life;
  const numbers = initialNumbers(scope, s, conditions);
  const predicted =
    stock.initialNumbers.model === "random"
      ? numbers.with(0, numbers[0].with(stock.home, naturalValue(scope.context, stock.initialNumbers.mean)))
      : numbers;
  return under(life, { numbers, predicted, rows: [] }, conditions);
}

/** How a projection departs from the fitted processes. */
export interface Departures {
  /** A deviation to use in place of the process, or `undefined` to let it go on. */
  deviation?(group: Group, a: number): Real | undefined;
  /** Replaces the predicted recruitment. Deviations that go on then have their predictions as medians, at every age. */
  readonly recruitment?: Real;
  readonly forecast?: AnnualRecruitment["forecast"];
}

/** The recruits that a curve gives in a year, from the SSB of the year of their birth. */
export const recruitsOf = (
  { model }: Scope,
  { form, parameters }: StockRecruit,
  y: number,
  ssbIn: (y: number) => Real,
): Real => form.recruits(form.constant ? 0 : ssbIn(Math.max(0, y - model.ages[0])), parameters(y));

/** Fish of age 0 are born of the same year's spawners, and so depend on that year's fishing. */
export const hasNewborn = ({ scope, curve }: LifeCycle): boolean =>
  scope.model.ages[0] === 0 && curve !== undefined && !curve.form.constant;

function annualRecruits(
  { context, years }: Scope,
  { numbers, forecast: own }: AnnualRecruitment,
  y: number,
  { forecast = own }: Departures,
): Real {
  if (!forecast || years[y] <= forecast.after) return naturalValue(context, numbers, y - 1);
  if (forecast.sd === 0) return Math.exp(forecast.mean);
  const label = { name: numbers.path, at: { year: years[y] } };
  return exp(context.latent(label, normal(forecast.mean, forecast.sd), { start: forecast.mean }));
}

/** The survivors of the year before grow a year older, the recruits join them, and each group of ages deviates. */
export function nextState(
  life: LifeCycle,
  past: readonly State[],
  conditions: Conditions,
  departures: Departures = {},
): State {
  const { scope, stock, curve, groups } = life;
  const { presence, home, recruitment } = stock;
  const [y, before] = [past.length, past[past.length - 1]];

  const predicted = before.year
    .next(before.numbers)
    .map((fish, a) => fish.map((n, r) => (presence[r].includes(a) ? n : 0)));
  if (recruitment.model === "annual")
    predicted[0][home] = departures.recruitment ?? annualRecruits(scope, recruitment, y, departures);
  const numbers = predicted.map((fish) => [...fish]);

  // The recruits are set last, so their parents are all counted by then, even if those are of this year.
  const ssbIn = (each: number): Real => (past[each] ?? under(life, { numbers, predicted, rows: [] }, conditions)).ssb();
  const recruits = (): Real =>
    departures.recruitment ?? (curve ? recruitsOf(scope, curve, y, ssbIn) : before.numbers[0][home]);

  const rows = groups.map((group, g) => {
    const { region, ages } = group;
    const fixed = ages.map((a) => departures.deviation?.(group, a) ?? group.given?.(y, a));
    const goesOn = fixed[0] === undefined;
    const toMedian = (a: number): Real =>
      goesOn && departures.recruitment !== undefined
        ? exp(biasCorrectionOf(scope, stock, group, y, ages.indexOf(a)))
        : 1;
    const cells: Cells = {
      predict(a) {
        if (a === 0) predicted[0][region] = recruits();
        return mul(predicted[a][region], toMedian(a));
      },
      set(a, n) {
        numbers[a][region] = n;
      },
    };
    if (goesOn) return drawRow(scope, stock, group, y, before.rows[g], cells);
    ages.forEach((a, k) => void cells.set(a, mul(cells.predict(a), exp(fixed[k] ?? 0))));
    return before.rows[g];
  });
  return under(life, { numbers, predicted, rows }, conditions);
}
