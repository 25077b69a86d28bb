import {
  add,
  addScaled,
  column,
  dot,
  exp,
  identity,
  leftDivide,
  type Matrix,
  mul,
  neg,
  type Real,
  scale,
  sum,
  sumRows,
  times,
  transpose,
  unitVector,
  type Vector,
} from "@wham-ts/autodiff";
import { type Calendar, partOfYear } from "./calendar.js";
import type { Timing } from "./movement.js";
import { Passage } from "./passage.js";

/** Numbers by age (rows) and region. The last age is a plus group. */
export type Numbers = Matrix;

/** The biology and the fishing of a stock, or of one of its sexes, in one year or on average. */
export interface StockConditions {
  /** The region in which it spawns and recruits, unless `spawningRegions` or `recruitShares` say otherwise. */
  readonly home: number;
  /** The regions whose fish count in its SSB. By default only `home`. */
  readonly spawningRegions?: readonly number[];
  /** By region, the share of the recruits that settles there. */
  readonly recruitShares?: Vector;
  /** The share of the stock's recruits that is of this sex. By default 1. */
  readonly sexShare?: Real;
  /** All mortality but fishing, by region (rows) and age. */
  readonly mortality: Matrix;
  /** The F that kills, by fleet (rows) and age. */
  readonly fishing: Matrix;
  /**
   * How its fish move. The matrices are by age and then season, and `undefined` where none move. See
   * `MovementForm.matrix`.
   */
  readonly movement?: { readonly timing: Timing; readonly matrices: readonly (readonly (Matrix | undefined)[])[] };
  /** When it spawns, as a fraction of the year from 1 January. */
  readonly spawningTime: number;
  /**
   * By age, the shares of the year's F and of its other mortality that act before spawning. If given, they are used in
   * place of `spawningTime`, and no fish move before they spawn.
   */
  readonly beforeSpawning?: { readonly fishing: Vector; readonly mortality: Vector };
  /** The share of the fish that is mature, by age. */
  readonly maturity: Vector;
  /** The weight of one fish at spawning, by age. */
  readonly weight: Vector;
}

/** What one year does to a stock. Each method takes the numbers on 1 January. */
export class StockYear {
  private readonly passages: readonly Passage[];

  constructor(
    private readonly calendar: Calendar,
    /** The stock's rates in this year. */
    readonly conditions: StockConditions,
  ) {
    const { mortality, fishing, movement } = conditions;
    this.passages = mortality[0].map(
      (_, a) =>
        new Passage(calendar, {
          mortality: column(mortality, a),
          fishing: column(fishing, a),
          timing: movement?.timing,
          movement: movement?.matrices[a],
        }),
    );
  }

  /** The same conditions over some seasons only, from the start of one to the start of another, with some `extra` mortality. */
  during(from: number, to: number, extra: Real = 0): StockYear {
    const { home, mortality, fishing, movement } = this.conditions;
    return new StockYear(partOfYear(this.calendar, from, to), {
      home,
      fishing,
      mortality: mortality.map((row) => row.map((rate) => add(rate, extra))),
      movement: movement && { ...movement, matrices: movement.matrices.map((bySeason) => bySeason.slice(from, to)) },
      spawningTime: 0,
      maturity: [],
      weight: [],
    });
  }

  /** Given fish of one age by region, how many are alive in each region at the end. `age` is a position, from 0. */
  survivors(age: number, fish: Vector): Vector {
    return this.passages[age].survivors(fish);
  }

  /** Given fish of one age by region, how many each fleet catches. `rates` by fleet are by default the F that kills. */
  caught(age: number, fish: Vector, rates?: Vector): Vector {
    return this.passages[age].caught(fish, rates);
  }

  /** Next year's numbers, a year older, with their shares of the stock's `recruits`. */
  next(numbers: Numbers, recruits: Real = 0): Numbers {
    const alive = numbers.map((fish, a) => this.survivors(a, fish));
    return [this.settled(recruits), ...alive.slice(0, -2), sumRows(alive.slice(-2))];
  }

  /** Numbers by fleet (rows) and age. Other `rates` than the F that kills give a part of the catch, such as the landings. */
  catchAtAge(numbers: Numbers, rates?: Matrix): Matrix {
    return transpose(numbers.map((fish, a) => this.caught(a, fish, rates && column(rates, a))));
  }

  /** The fish-years that each fleet (rows) has of each age: its catch at age, per unit of its F at that age. */
  exposure(numbers: Numbers): Matrix {
    const ones = this.calendar.fleets.map(() => 1);
    return transpose(numbers.map((fish, a) => this.passages[a].caught(fish, ones)));
  }

  /** By age, in one region at a fraction of the year. */
  numbersAt(numbers: Numbers, time: number, region: number): Vector {
    return numbers.map((fish, a) => this.passages[a].aliveAt(fish, time)[region]);
  }

  /** By age, the fish that are alive when they spawn, mature or not: in one spawning region, or by default in all. */
  atSpawning(numbers: Numbers, region?: number): Vector {
    const { spawningTime, beforeSpawning: shares, home, spawningRegions = [home] } = this.conditions;
    if (region === undefined) return sumRows(spawningRegions.map((each) => this.atSpawning(numbers, each)));
    if (!spawningRegions.includes(region)) return numbers.map(() => 0);
    if (!shares) return this.numbersAt(numbers, spawningTime, region);
    const { fishing, mortality } = this.conditions;
    const here = fishing.filter((_, f) => this.calendar.fleets[f].region === region);
    return numbers.map((fish, a) =>
      mul(
        fish[region],
        exp(neg(dot([shares.fishing[a], shares.mortality[a]], [sum(column(here, a)), mortality[region][a]]))),
      ),
    );
  }

  /** The weight of the mature fish when they spawn: in one spawning region, or by default in all of them. */
  spawningBiomass(numbers: Numbers, region?: number): Real {
    const { maturity, weight } = this.conditions;
    return dot(this.atSpawning(numbers, region), times(maturity, weight));
  }

  /** The numbers that one recruit of the stock a year leads to. `arrival`, by age and region, multiplies the fish that reach each. */
  equilibrium(arrival?: Matrix): Numbers {
    const last = this.passages.length - 1;
    const onward = (fish: Vector, a: number): Vector => {
      const alive = this.passages[a].survivors(fish);
      return arrival ? times(alive, arrival[Math.min(a + 1, last)]) : alive;
    };
    const numbers = [this.settled(1)];
    for (let a = 0; a < last; a++) numbers.push(onward(numbers[a], a));
    // The plus group is v (I − S)⁻¹. Without movement, only the nurseries' rows of S matter.
    const one = identity(this.calendar.regions);
    const staying = one.map((fish, r) =>
      this.conditions.movement || numbers[0][r] !== 0 ? onward(fish, last) : fish.map(() => 0),
    );
    numbers[last] = column(leftDivide(transpose(addScaled(one, -1, staying)), transpose([numbers[last]])), 0);
    return numbers;
  }

  private settled(recruits: Real): Vector {
    const { home, recruitShares = unitVector(this.calendar.regions, home), sexShare = 1 } = this.conditions;
    return scale(recruitShares, mul(sexShare, recruits));
  }
}
