import { add, div, exp, mul, pow, type Real, sub, type Vector } from "@wham-ts/autodiff";

/** Mean lengths or weights by age. Years count from 0, and each is worked out when it is first asked for. */
export interface Sizes {
  /** At the start of the year. */
  onJanuary1(year: number): Vector;
  /** At a fraction of the year. */
  at(year: number, time: number): Vector;
}

/** Mean lengths with their spread. */
export interface Lengths extends Sizes {
  /** Where each age lies between the two sds of length: 0 for the first and 1 for the second. */
  progress(year: number, time: number, lengths: Vector): Vector;
}

/** Remembers each year's value, so that it is worked out only once. Years are positions, from 0. */
export function byYear<T>(compute: (year: number) => T): (year: number) => T {
  const known: T[] = [];
  return (year) => (known[year] ??= compute(year));
}

/** The year that a cohort's growth is read from: the next, or the same where there is no next. */
export type NextYear = (year: number) => number;

function alongCohorts(
  onJanuary1: (year: number) => Vector,
  next: NextYear,
  part: (size: Real, from: Real, to: Real, time: number) => Real,
): Sizes {
  const table = byYear(onJanuary1);
  return {
    onJanuary1: table,
    at: (year, time) =>
      table(year).map((size, a, sizes) => {
        // The plus group gains as much as the age before it.
        const b = Math.min(a, sizes.length - 2);
        return time === 0 ? size : part(size, sizes[b], table(next(year))[b + 1], time);
      }),
  };
}

/** Weights by age, which change within the year by a constant factor along the cohort. */
export function weightsByAge(onJanuary1: (year: number) => Vector, next: NextYear): Sizes {
  return alongCohorts(onJanuary1, next, (weight, from, to, time) => mul(weight, pow(div(to, from), time)));
}

/** Lengths by age, which are interpolated along the cohort within the year. */
export function lengthsByAge(onJanuary1: (year: number) => Vector, next: NextYear): Lengths {
  const sizes = alongCohorts(onJanuary1, next, (length, from, to, time) => add(length, mul(time, sub(to, from))));
  return {
    ...sizes,
    progress(year, _time, lengths) {
      const january = sizes.onJanuary1(year);
      return lengths.map((length) => div(sub(length, january[0]), sub(january[january.length - 1], january[0])));
    },
  };
}

/** A curve's lengths on 1 January times exp(deviation). The deviations are not passed on to the cohort's next year. */
export function lengthsAround(curve: Lengths, deviations: (year: number) => Vector, next: NextYear): Lengths {
  const onJanuary1 = (year: number): Vector =>
    curve.onJanuary1(year).map((length, a) => mul(length, exp(deviations(year)[a])));
  return { ...lengthsByAge(onJanuary1, next), progress: curve.progress };
}
