import {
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
  sum,
  sumRows,
  times,
  transpose,
  unitVector,
  type Vector,
} from "@wham-ts/autodiff";
import type { Calendar } from "./calendar.js";
import type { Timing } from "./movement.js";
import { Passage } from "./passage.js";

/** Numbers by age (rows) and region. The last age is a plus group. */
export type Numbers = Matrix;

/** A stock's biology and fishing in one year, or on average. */
export interface StockConditions {
  /** The region in which it spawns and recruits. */
  readonly home: number;
  /** All mortality but fishing, by region (rows) and age. */
  readonly mortality: Matrix;
  /** F by fleet (rows) and age. */
  readonly fishing: Matrix;
  /** The matrices are by age and season. See `MovementForm.matrix`. */
  readonly movement?: { readonly timing: Timing; readonly matrices: readonly (readonly (Matrix | undefined)[])[] };
  readonly spawningTime: number;
  /** By age, the shares of the year's F and other mortality that act before spawning. They replace its time, where nothing moves. */
  readonly beforeSpawning?: { readonly fishing: Vector; readonly mortality: Vector };
  readonly maturity: Vector;
  /** At spawning. */
  readonly weight: Vector;
}

/** What one year does to a stock. Each method takes the numbers on 1 January. */
export class StockYear {
  private readonly passages: readonly Passage[];

  constructor(
    private readonly calendar: Calendar,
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

  /** Next year's numbers, a year older, with these recruits at home. */
  next(numbers: Numbers, recruits: Real = 0): Numbers {
    const alive = numbers.map((fish, a) => this.passages[a].survivors(fish));
    return [this.atHome(recruits), ...alive.slice(0, -2), sumRows(alive.slice(-2))];
  }

  /** Numbers by fleet (rows) and age. */
  catchAtAge(numbers: Numbers): Matrix {
    return transpose(numbers.map((fish, a) => this.passages[a].caught(fish)));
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

  /** By age, the fish that are alive and at home when they spawn, mature or not. */
  atSpawning(numbers: Numbers): Vector {
    const { spawningTime, beforeSpawning: shares, home, fishing, mortality } = this.conditions;
    if (!shares) return this.numbersAt(numbers, spawningTime, home);
    const atHome = fishing.filter((_, f) => this.calendar.fleets[f].region === home);
    return numbers.map((fish, a) =>
      mul(
        fish[home],
        exp(neg(dot([shares.fishing[a], shares.mortality[a]], [sum(column(atHome, a)), mortality[home][a]]))),
      ),
    );
  }

  /** Of the fish that are at home when they spawn. */
  spawningBiomass(numbers: Numbers): Real {
    const { maturity, weight } = this.conditions;
    return dot(this.atSpawning(numbers), times(maturity, weight));
  }

  /** The numbers that one recruit a year leads to. `arrival`, by age and region, multiplies the fish that reach each. */
  equilibrium(arrival?: Matrix): Numbers {
    const last = this.passages.length - 1;
    const onward = (fish: Vector, a: number): Vector => {
      const alive = this.passages[a].survivors(fish);
      return arrival ? times(alive, arrival[Math.min(a + 1, last)]) : alive;
    };
    const numbers = [this.atHome(1)];
    for (let a = 0; a < last; a++) numbers.push(onward(numbers[a], a));
    // The plus group is v (I − S)⁻¹. Without movement, only the home's row of S matters.
    const one = identity(this.calendar.regions);
    const staying = one.map((fish, r) =>
      this.conditions.movement || r === this.conditions.home ? onward(fish, last) : fish.map(() => 0),
    );
    numbers[last] = column(leftDivide(transpose(addScaled(one, -1, staying)), transpose([numbers[last]])), 0);
    return numbers;
  }

  private atHome(fish: Real): Vector {
    return unitVector(this.calendar.regions, this.conditions.home).map((here) => (here === 0 ? 0 : fish));
  }
}
