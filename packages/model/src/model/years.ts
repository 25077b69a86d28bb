// The same model over fewer or more years.
import { lengthOf, membersOf, type Period, periodOf, positions, total, yearsOf } from "../lists.js";
import { blockActsIn, type Parameter } from "./idioms.js";
import { type AllChanges, alongYears } from "./layout.js";
import type { Specification } from "./model.js";
import { sourceOfTerm } from "./parts.js";
import { continued, RECENT_YEARS } from "./sampling.js";
import type { Fleet, Source } from "./sources.js";
import { cellsOf, inOrderOfYears, type TagProgram } from "./tags.js";
import { withObservations, yearSeen } from "./traverse.js";

/** What becomes of each kind of period when a model's last year moves. */
function periodChanges(
  { years: [first, last] }: Specification,
  lastYear: number,
): Pick<AllChanges, `${string}Years` & keyof AllChanges> {
  const shifted = (period: Period, by: number): Period =>
    periodOf(yearsOf(period).map((year) => Math.max(first, year + by)));
  return {
    recentYears: (period) => shifted(period, lastYear - last),
    fixedYears: (period) => shifted(period, Math.min(0, lastYear - period[1])),
    pastYears(period) {
      const added = period[1] === last && lastYear > last ? membersOf([last + 1, lastYear]) : [];
      const left = [...yearsOf(period).filter((year) => year <= lastYear), ...added];
      return left.length < 2 && period[1] > lastYear ? [first, lastYear] : periodOf(left);
    },
  };
}

/** A source whose `rows`, and whose gaps in numbers at age, stop at `lastYear`. Its observations are not cut. */
export function withRowsTo<S extends Source>(source: S, lastYear: number): S {
  const { rows, numbersAtAge } = source;
  const variance = numbersAtAge?.variance;
  const gaps = variance?.gaps.filter(({ year }) => year <= lastYear);
  return {
    ...source,
    ...(rows && { rows: rows.filter((year) => year <= lastYear) }),
    ...(gaps && { numbersAtAge: { ...numbersAtAge, variance: { ...variance, gaps } } }),
  };
}

/** The model cut short. The later years' data, effects and parameters are gone, not masked. */
export function endingIn<M extends Specification>(model: M, lastYear: number): M {
  // Lists by year keep their surplus, which is never read.
  const lists = { table: null, series: null, laterSeries: null, parameter: null, laterParameter: null };
  const changes: AllChanges = {
    ...lists,
    ...periodChanges(model, lastYear),
    observations: null,
    deviations: null,
    effect: null,
  };
  const cut = withObservations(alongYears(model, changes), (list) => list.filter((each) => yearSeen(each) <= lastYear));
  return {
    ...cut,
    fleets: cut.fleets.map((fleet) => withRowsTo(fleet, lastYear)),
    indices: cut.indices.map((index) => withRowsTo(index, lastYear)),
    ...(cut.tags && {
      tags: cut.tags.map((program) => ({
        ...program,
        releases: program.releases.filter(({ year }) => year <= lastYear),
      })),
    }),
    years: [model.years[0], lastYear],
    covariates: cut.covariates.map((each) =>
      each.process.kind === "known"
        ? each
        : { ...each, years: [Math.min(each.years[0], lastYear), Math.min(each.years[1], lastYear)] },
    ),
  };
}

/** The fleets that fish no more: those that were closed in the last year in which any fleet fished. */
export function closedForGood({ fleets, years }: Specification): Fleet[] {
  const isOpen = ({ fishingMortality }: Fleet, y: number): boolean => fishingMortality.elements[y].value > 0;
  const y = positions(lengthOf(years)).findLast((each) => fleets.some((fleet) => isOpen(fleet, each)));
  return y === undefined ? [] : fleets.filter((fleet) => !isOpen(fleet, y));
}

/** The tags that are at liberty go on being found. The conditional likelihood cannot say how many, so its cells end. */
function followedOn(model: Specification, program: TagProgram, after: number): TagProgram {
  if (program.likelihood === "conditional-multinomial") return program;
  const cells = program.releases.flatMap((release) => cellsOf(model, program, release, after + 1));
  return { ...program, observations: [...program.observations, ...inOrderOfYears(cells)] };
}

/**
 * The model drawn out to a later year. Tables take their mean over the last five years, and everything else stays as
 * it was in the last. Each series of observations goes on in its own rhythm, with placeholders for a simulation to replace.
 * No more fish are tagged.
 */
export function extendedTo<M extends Specification>(model: M, lastYear: number): M {
  const count = lengthOf(model.years);
  const added = membersOf([model.years[1] + 1, lastYear]);
  const closed = closedForGood(model);
  const repeated = (length: number) => (list: readonly unknown[]) => [
    ...list.slice(0, length),
    ...added.map(() => list[length - 1]),
  ];
  const yearly =
    (length: number) =>
    (parameter: Parameter, [group, name]: readonly string[]): Parameter => {
      const own = parameter.elements.slice(0, length);
      const { link, value } = own.findLast((element) => element.value > 0) ?? own[0];
      const isClosed = group === "fleets" && closed.some((fleet) => fleet.name === name);
      const isFactor = model.fleets.some(
        (fleet) => fleet.fishingMortality === parameter && (fleet.walk ?? fleet.varyingF),
      );
      const more = added.map((year) =>
        isClosed || isFactor
          ? { link, value: isClosed ? 0 : value }
          : { link, value, variable: { name: parameter.path, at: { year } } },
      );
      return { ...parameter, elements: [...own, ...more] };
    };
  const changes: AllChanges = {
    ...periodChanges(model, lastYear),
    table(table) {
      const recent = table.slice(0, count).slice(-RECENT_YEARS);
      const mean = recent[0].map((_, a) => total(recent.map((row) => row[a])) / recent.length);
      return [...table.slice(0, count), ...added.map(() => mean)];
    },
    series: repeated(count),
    laterSeries: repeated(count - 1),
    parameter: yearly(count),
    laterParameter: yearly(count - 1),
    deviations: (deviations) => ({
      ...deviations,
      blocks: deviations.blocks?.map((block) =>
        blockActsIn(block, model.years[1]) ? { ...block, until: lastYear } : block,
      ),
    }),
    observations: null,
    effect: null,
  };
  const observed = withObservations(alongYears(model, changes), (list, term) => {
    const fleet = model.fleets.find((each) => each === sourceOfTerm(model, term));
    if ((fleet && closed.includes(fleet)) || /^(scannedTags|tags)\./.test(term)) return list;
    // A closure is no gap in a fleet's sampling.
    const idle = fleet ? membersOf(model.years).filter((_, y) => fleet.fishingMortality.elements[y].value === 0) : [];
    return continued(list, model.years[1], lastYear, idle);
  });
  const longer = { ...observed, years: [model.years[0], lastYear], basisYears: model.basisYears ?? count };
  return longer.tags
    ? { ...longer, tags: longer.tags.map((program) => followedOn(longer, program, model.years[1])) }
    : longer;
}
