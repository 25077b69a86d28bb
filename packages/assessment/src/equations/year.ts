// One stock's year, as a function from the states so far to the next. Fitting, projecting and simulating all take this step.
import { exp, type Matrix, mul, type Real, scale, sum, unitVector, type Vector } from "@wham-ts/autodiff";
import { bySex, type Numbers, nextOfBothSexes, StockYear } from "@wham-ts/dynamics";
import { normal } from "@wham-ts/laplace";
import type { AnnualRecruitment, Stock } from "@wham-ts/model";
import type { Conditions, FishedStock } from "@wham-ts/reference-points";
import { sexesOf } from "./conditions.js";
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

/** A stock on 1 January, with both its sexes together. */
export interface Census {
  readonly numbers: Numbers;
  /** The same, as predicted from the year before. */
  readonly predicted: Numbers;
  /** In all regions, and their prediction. */
  readonly recruits: Real;
  readonly predictedRecruits: Real;
  /** Of each cell, if there are two sexes. */
  readonly femaleShares?: Matrix;
  /** By group, the deviations that next year's follow from. */
  readonly rows: readonly (Vector | undefined)[];
}

/** One sex of a stock in one year. With one sex it is the stock. */
export interface Fish {
  readonly numbers: Numbers;
  readonly conditions: FishedStock;
  readonly year: StockYear;
}

/** A census, with what acts on it during the year. */
export interface State extends Census {
  /** The females, and then any males. */
  readonly sexes: readonly Fish[];
  /** In all its spawning regions, or in one. */
  ssb(region?: number): Real;
}

const YEAR = Symbol("year");

/**
 * What some conditions do to one fish is worked out once, however many futures share them. It is kept with them, where
 * a spread does not copy it. A WeakMap would keep every simulated year until the next full collection.
 */
function yearOf({ calendar }: Conditions, conditions: FishedStock & { readonly [YEAR]?: StockYear }): StockYear {
  if (conditions[YEAR]) return conditions[YEAR];
  const year = new StockYear(calendar, conditions);
  Object.defineProperty(conditions, YEAR, { value: year });
  return year;
}

export function under({ s }: LifeCycle, census: Census, all: Conditions): State {
  const { numbers, femaleShares } = census;
  const split = femaleShares ? bySex({ numbers, femaleShares }) : [numbers];
  const sexes = sexesOf(all, s).map(
    (conditions, x): Fish => ({ numbers: split[x], conditions, year: yearOf(all, conditions) }),
  );
  const ssbIn = (region?: number): Real =>
    sum(sexes.map((fish) => (fish.conditions.spawns === false ? 0 : fish.year.spawningBiomass(fish.numbers, region))));
  let whole: Real | undefined;
  const ssb: State["ssb"] = (region) => {
    if (region !== undefined) return ssbIn(region);
    whole ??= ssbIn();
    return whole;
  };
  return { ...census, sexes, ssb };
}

/** The first age by region, for so many recruits. */
const settled = ({ s, stock }: LifeCycle, { calendar, stocks }: Conditions, recruits: Real): Real[] =>
  scale(stocks[s].recruitShares ?? unitVector(calendar.regions, stock.home), recruits);

/** The same shares of females, with that of the year's recruits at the first age. */
const withRecruits = ({ s }: LifeCycle, { stocks }: Conditions, femaleShares: Matrix | undefined): Matrix | undefined =>
  femaleShares?.with(
    0,
    femaleShares[0].map(() => stocks[s].sexShare ?? 1),
  );

export function firstState(life: LifeCycle, conditions: Conditions): State {
  const { scope, s, stock } = life;
  const { recruits, numbers, femaleShares } = initialNumbers(scope, s, conditions);
  const predictedRecruits =
    stock.initialNumbers.model === "random" ? naturalValue(scope.context, stock.initialNumbers.mean) : recruits;
  const census = {
    recruits,
    predictedRecruits,
    numbers: numbers.with(0, settled(life, conditions, recruits)),
    predicted: numbers.with(0, settled(life, conditions, predictedRecruits)),
    femaleShares: withRecruits(life, conditions, femaleShares),
    rows: [],
  };
  return under(life, census, conditions);
}

/** A year's survivors, a year older. */
function survivorsOf({
  sexes: [females, males],
  numbers,
  femaleShares,
}: State): Pick<Census, "numbers" | "femaleShares"> {
  return femaleShares
    ? nextOfBothSexes(females.year, males.year, { numbers, femaleShares })
    : { numbers: females.year.next(numbers) };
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
  const { presence, recruitment } = stock;
  const [y, before] = [past.length, past[past.length - 1]];

  const survivors = survivorsOf(before);
  const predicted = survivors.numbers.map((fish, a) => fish.map((n, r) => (presence[r].includes(a) ? n : 0)));
  const numbers = predicted.map((fish) => [...fish]);
  const femaleShares = withRecruits(life, conditions, survivors.femaleShares);
  let predictedRecruits =
    recruitment.model === "annual" ? (departures.recruitment ?? annualRecruits(scope, recruitment, y, departures)) : 0;
  let recruits = predictedRecruits;
  const stateWith = (rows: Census["rows"]): State =>
    under(
      life,
      {
        recruits,
        predictedRecruits,
        numbers: numbers.with(0, settled(life, conditions, recruits)),
        predicted: predicted.with(0, settled(life, conditions, predictedRecruits)),
        femaleShares,
        rows,
      },
      conditions,
    );

  // The recruits are set last, so their parents are all counted by then, even if those are of this year.
  const ssbIn = (each: number): Real => (past[each] ?? stateWith([])).ssb();
  const expectedRecruits = (): Real =>
    departures.recruitment ?? (curve ? recruitsOf(scope, curve, y, ssbIn) : before.recruits);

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
        if (a === 0) predictedRecruits = expectedRecruits();
        return mul(a === 0 ? predictedRecruits : predicted[a][region], toMedian(a));
      },
      set(a, n) {
        if (a === 0) recruits = n;
        else numbers[a][region] = n;
      },
    };
    if (goesOn) return drawRow(scope, stock, group, y, before.rows[g], cells);
    ages.forEach((a, k) => void cells.set(a, mul(cells.predict(a), exp(fixed[k] ?? 0))));
    return before.rows[g];
  });
  return stateWith(rows);
}
