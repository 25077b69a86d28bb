import {
  add,
  div,
  exp,
  type Matrix,
  matrixExponential,
  mul,
  neg,
  type Real,
  rowTimes,
  scale,
  sub,
  sum,
  unitVector,
  type Vector,
} from "@wham-ts/autodiff";
import { type Calendar, placeInYear } from "./calendar.js";
import type { Timing } from "./movement.js";

/** What acts on the fish of one age of one stock during one year. */
export interface Rates {
  /** All mortality but fishing, by region. */
  readonly mortality: Vector;
  /** F by fleet, at full strength in the fleet's seasons. */
  readonly fishing: Vector;
  readonly timing?: Timing;
  /** By season; `undefined` where nothing moves. See `MovementForm.matrix`. */
  readonly movement?: readonly (Matrix | undefined)[];
}

/** The fish that are `alive` after an interval, and the fish-years that they spent in each region, open to fishing. */
type Step = (fish: Vector) => { alive: Vector; exposure: Vector };

function dieThenMove(z: Vector, duration: number, shares: Matrix | undefined): Step {
  const known: { survival: Real; exposure: Real }[] = [];
  const inRegion = (r: number): { survival: Real; exposure: Real } => {
    if (known[r]) return known[r];
    const survival = exp(mul(z[r], -duration));
    known[r] = { survival, exposure: z[r] === 0 ? duration : div(sub(1, survival), z[r]) };
    return known[r];
  };
  return (fish) => {
    const survivors = fish.map((n, r) => (n === 0 ? 0 : mul(n, inRegion(r).survival)));
    const exposure = fish.map((n, r) => (n === 0 ? 0 : mul(n, inRegion(r).exposure)));
    return { alive: shares ? rowTimes(survivors, shares) : survivors, exposure };
  };
}

function moveWhileDying(z: Vector, duration: number, rates: Matrix): Step {
  const generator = rates.map((row, r) =>
    row.map((rate, to) => (to === r ? neg(sum([z[r], ...row.filter((_, k) => k !== r)])) : rate)),
  );
  const { exponential, integral } = matrixExponential(generator.map((row) => scale(row, duration)));
  return (fish) => ({ alive: rowTimes(fish, exponential), exposure: scale(rowTimes(fish, integral), duration) });
}

/** Consecutive seasons with the same fleets and no movement, taken as one; or one season with movement. */
interface Interval {
  readonly firstSeason: number;
  readonly start: number;
  duration: number;
  readonly fleets: readonly number[];
  readonly movement: Matrix | undefined;
  whole?: Step;
}

function intervalsOf({ seasons, fleets }: Calendar, { movement }: Rates): Interval[] {
  const intervals: Interval[] = [];
  for (let season = 0, start = 0; season < seasons.length; start += seasons[season++]) {
    const fishing: number[] = [];
    for (let f = 0; f < fleets.length; f++) if (fleets[f].seasons.includes(season)) fishing.push(f);
    const last = intervals[intervals.length - 1];
    if (last && !last.movement && !movement?.[season] && last.fleets.join() === fishing.join())
      last.duration += seasons[season];
    else
      intervals.push({
        firstSeason: season,
        start,
        duration: seasons[season],
        fleets: fishing,
        movement: movement?.[season],
      });
  }
  return intervals;
}

/** The fate of one fish: where it is at the start of each interval and at the end, and its exposure in each. */
interface Fate {
  readonly alive: Vector[];
  readonly exposures: Vector[];
}

/** One age of one stock on its way through a year. Each method takes the numbers by region on 1 January. */
export class Passage {
  private readonly intervals: readonly Interval[];
  private readonly fates: Fate[] = [];

  constructor(
    private readonly calendar: Calendar,
    private readonly rates: Rates,
  ) {
    this.intervals = intervalsOf(calendar, rates);
  }

  /** By region, at the end of the year. */
  survivors(numbers: Vector): Vector {
    return this.combine(numbers, this.calendar.regions, ({ alive }) => alive[this.intervals.length]);
  }

  /** By fleet. Other rates than the year's own F give what those would take of the same fish-years. */
  caught(numbers: Vector, fishing: Vector = this.rates.fishing): Vector {
    const { fleets } = this.calendar;
    return this.combine(numbers, fleets.length, ({ exposures }) =>
      fleets.map(({ region }, f) =>
        mul(fishing[f], sum(exposures.map((each, k) => (this.intervals[k].fleets.includes(f) ? each[region] : 0)))),
      ),
    );
  }

  /**
   * By region, at a fraction of the year. A sequential move is made in full even by a part of its season. Before
   * 1 January, the first season's rates are run backwards.
   */
  aliveAt(numbers: Vector, time: number): Vector {
    const { season } = placeInYear(this.calendar.seasons, time);
    const k = this.intervals.findLastIndex(({ firstSeason }) => firstSeason <= season);
    const part = this.step(this.intervals[k], time < 0 ? time : Math.max(0, time - this.intervals[k].start));
    return this.combine(numbers, this.calendar.regions, ({ alive }) => part(alive[k]).alive);
  }

  /** Rates come before numbers in every product, since they change less often. */
  private combine(numbers: Vector, size: number, perFish: (fate: Fate) => Vector): Vector {
    const occupied: Real[] = [];
    const rows: Vector[] = [];
    for (let r = 0; r < numbers.length; r++) {
      if (numbers[r] === 0) continue;
      occupied.push(numbers[r]);
      rows.push(perFish(this.fate(r)));
    }
    return occupied.length === 0 ? new Array<Real>(size).fill(0) : rowTimes(occupied, rows);
  }

  private fate(region: number): Fate {
    if (this.fates[region]) return this.fates[region];
    const fate: Fate = { alive: [unitVector(this.calendar.regions, region)], exposures: [] };
    this.intervals.forEach((interval, k) => {
      interval.whole ??= this.step(interval, interval.duration);
      const { alive, exposure } = interval.whole(fate.alive[k]);
      fate.alive.push(alive);
      fate.exposures.push(exposure);
    });
    this.fates[region] = fate;
    return fate;
  }

  private step({ fleets, movement }: Interval, duration: number): Step {
    const { mortality, fishing, timing } = this.rates;
    const z = mortality.map((m, r) =>
      add(m, sum(fleets.map((f) => (this.calendar.fleets[f].region === r ? fishing[f] : 0)))),
    );
    return movement && timing === "simultaneous"
      ? moveWhileDying(z, duration, movement)
      : dieThenMove(z, duration, movement);
  }
}
