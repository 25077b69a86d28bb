import { currentValue, log, type Real, sub } from "@wham-ts/autodiff";
import type { Numbers, StockYear } from "@wham-ts/dynamics";
import type { Stock } from "@wham-ts/model";
import type { Conditions, NoAnswer } from "@wham-ts/reference-points";
import type { StockRecruit } from "./recruitment.js";
import {
  type Departures,
  type Fish,
  firstState,
  hasNewborn,
  type LifeCycle,
  nextState,
  recruitsOf,
  type State,
  under,
} from "./year.js";
import type { Group } from "./year-classes.js";

/** One stock's states, year after year. It never changes: a further year makes another. */
export class History {
  readonly stock: Stock;
  readonly curve: StockRecruit | undefined;
  readonly groups: readonly Group[];
  /** On 1 January, by year, of both sexes together. */
  readonly numbers: Numbers[];
  /** The same, as predicted from the year before. */
  readonly predicted: Numbers[];
  /** With two sexes, those of the females. */
  readonly years: StockYear[];

  constructor(
    readonly life: LifeCycle,
    readonly states: readonly State[] = [],
  ) {
    this.stock = life.stock;
    this.curve = life.curve;
    this.groups = life.groups;
    this.numbers = states.map(({ numbers }) => numbers);
    this.predicted = states.map(({ predicted }) => predicted);
    this.years = states.map(({ sexes }) => sexes[0].year);
  }

  recruitment(y: number): Real {
    return this.states[y].recruits;
  }

  /** In all its spawning regions, or in one. */
  ssb(y: number, region?: number): Real {
    return this.states[y].ssb(region);
  }

  /** log N − log P, which is 0 in the first year. */
  deviation(y: number, a: number, region: number): Real {
    const { recruits, predictedRecruits, numbers, predicted } = this.states[y];
    if (y === 0) return 0;
    return a === 0
      ? sub(log(recruits), log(predictedRecruits))
      : sub(log(numbers[a][region]), log(predicted[a][region]));
  }

  /** The recruitment that a curve predicts for a later year than the first. */
  expectedRecruitment(y: number, curve: StockRecruit | undefined = this.curve): Real {
    if (!curve) return this.recruitment(this.stock.recruitment.model === "annual" ? y : y - 1);
    return recruitsOf(this.life.scope, curve, y, (each) => this.ssb(each));
  }
}

/** The fish of a year, in the order of its conditions: the females of every stock, and then any males. */
export const fishIn = (histories: readonly History[], y: number): Fish[] =>
  histories[0].states[y].sexes.flatMap((_, x) => histories.map(({ states }) => states[y].sexes[x]));

/** Every stock a year on, under these conditions. `departures` are by stock. */
export const aYearOn = (
  histories: readonly History[],
  conditions: Conditions,
  departures: readonly Departures[] = [],
): History[] =>
  histories.map(({ life, states }, s) => {
    const state =
      states.length === 0 ? firstState(life, conditions) : nextState(life, states, conditions, departures[s]);
    return new History(life, [...states, state]);
  });

/** The stocks to the end of a year, and the conditions that they had in it. */
export interface Year {
  readonly histories: History[];
  readonly conditions: Conditions;
}

/** Fish of age 0 and the fishing on their parents are brought to agree to this share, within so many passes. */
const NEWBORN = { tolerance: 1e-11, passes: 50 };

/** The same, where a rule sets the year's fishing once it has seen the year's numbers under the `usual` fishing. */
export function aManagedYearOn(
  histories: readonly History[],
  usual: Conditions,
  rule: (seen: readonly History[]) => Conditions | NoAnswer,
  departures?: readonly Departures[],
): Year | NoAnswer {
  const y = histories[0].states.length;
  let seen = aYearOn(histories, usual, departures);
  for (let pass = 1; ; pass++) {
    const conditions = rule(seen);
    if ("reason" in conditions) return conditions;
    if (y === 0 || !histories.some(({ life }) => hasNewborn(life))) {
      const fished = seen.map(
        ({ life, states }) => new History(life, states.with(y, under(life, states[y], conditions))),
      );
      return { histories: fished, conditions };
    }
    const next = aYearOn(histories, conditions, departures);
    const changes = next.map((each, s) =>
      Math.abs(currentValue(each.recruitment(y)) / currentValue(seen[s].recruitment(y)) - 1),
    );
    // The first pass may agree in value by chance, and not yet in its derivatives.
    if (pass === NEWBORN.passes || (pass > 3 && !changes.some((change) => change > NEWBORN.tolerance)))
      return { histories: next, conditions };
    seen = next;
  }
}
