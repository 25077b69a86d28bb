// How a series of observations goes on into years that have not yet come.
import { membersOf } from "../lists.js";
import type { Observed } from "./layout.js";

/** How many years count as recent. A series has ended if it has had nothing in these, nor in a whole cycle of its own. */
export const RECENT_YEARS = 5;
const LONGEST_CYCLE = 10;

/**
 * The number of years after which the pattern of observed years repeats. Without a pattern, one year in so many is
 * observed, by the mean of the last few gaps; so a yearly series that missed a year is still yearly.
 */
function rhythmOf(observed: readonly number[]): { cycle: number; isRegular: boolean } {
  const latest = observed[observed.length - 1];
  const repeatsAfter = (cycle: number): boolean => {
    const from = latest - Math.max(2 * cycle, RECENT_YEARS);
    const isAsBefore = (year: number): boolean => observed.includes(year) === observed.includes(year - cycle);
    return from >= observed[0] && membersOf([from + cycle, latest]).every(isAsBefore);
  };
  const recent = observed.slice(-RECENT_YEARS - 1);
  const cycle = membersOf([1, LONGEST_CYCLE]).find(repeatsAfter);
  return {
    cycle: cycle ?? (Math.round((latest - recent[0]) / (recent.length - 1)) || 1),
    isRegular: cycle !== undefined,
  };
}

/**
 * The observations, and placeholders for those from after `last` to `lastYear`. Each copies the one a cycle before it.
 * The `idle` years, in which nothing could be observed, do not count as gaps.
 */
export function continued<T extends Observed>(
  observations: readonly T[],
  last: number,
  lastYear: number,
  idle: readonly number[] = [],
): readonly T[] {
  const clock = (year: number): number => year - idle.filter((each) => each <= year).length;
  const observed = [...new Set(observations.map(({ year }) => clock(year)))];
  const latest = observed.at(-1) ?? -Infinity;
  if (observed.length < 2 && latest < clock(last)) return observations;
  const { cycle, isRegular } = rhythmOf(observed);
  if (latest <= clock(last) - Math.max(RECENT_YEARS, cycle)) return observations;
  const added = membersOf([last + 1, lastYear]).flatMap((year) => {
    const ahead = clock(year) - latest;
    const pattern = clock(year) - cycle * Math.ceil(ahead / cycle);
    if (ahead <= 0 || (!isRegular && pattern !== latest)) return [];
    // A likelihood of proportions keeps the zeros of what it replaces, so the placeholders have none.
    return observations
      .filter((each) => clock(each.year) === pattern)
      .map((each) => ({
        ...each,
        year,
        ...("amounts" in each && { amounts: each.amounts.map((_, __, all) => 1 / all.length) }),
      }));
  });
  return [...observations, ...added];
}
