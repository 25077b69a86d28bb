// The same model over fewer or more years.
import { isMap, lengthOf, mapValues, membersOf, type Period, periodOf, positions, total, yearsOf } from "../lists.js";
import type { Advice } from "./advice.js";
import type { Parameter } from "./idioms.js";
import type { Specification } from "./model.js";
import type { Source } from "./sources.js";
import type { Stock, Table } from "./stock.js";
import { type Observed, withObservations } from "./traverse.js";

/** A period moved by some years, but not before the first. */
const shifted = (period: Period, by: number, first: number): Period =>
  periodOf(yearsOf(period).map((year) => Math.max(first, year + by)));

/** Averaging years follow the last year, wherever it goes. */
function withLastYear<M extends Specification>(model: M, lastYear: number): M {
  const [first, last] = model.years;
  const moved = (period: Period): Period => shifted(period, lastYear - last, first);
  // The years of mean recruitment are only cut short or drawn out, and become all years if fewer than two are left.
  const cut = (period: Period): Period => {
    const added = period[1] === last && lastYear > last ? membersOf([last + 1, lastYear]) : [];
    const left = [...yearsOf(period).filter((year) => year <= lastYear), ...added];
    return left.length < 2 && period[1] > lastYear ? [first, lastYear] : periodOf(left);
  };
  const allMoved = <T extends Record<string, Period>>(ranges: T): T => mapValues(ranges, moved) as T;
  const { settings, projections, catchOptions } = model.advice;
  const scenarios = (list: Advice["projections"]) =>
    list.map((each) => ({
      ...each,
      averageYears: allMoved(each.averageYears),
      annualRecruitmentYears: cut(each.annualRecruitmentYears),
    }));
  const { use, years } = settings.recruitment;
  return {
    ...model,
    years: [first, lastYear],
    advice: {
      ...model.advice,
      settings: {
        ...settings,
        averageYears: allMoved(settings.averageYears),
        recruitment: { use, years: years === "annual" ? years : cut(years) },
      },
      projections: scenarios(projections),
      catchOptions: scenarios(catchOptions),
    },
  };
}

/** The model cut short. The later years' data, effects and parameters are gone, not masked. */
export function endingIn<M extends Specification>(model: M, lastYear: number): M {
  const cut = withObservations(withLastYear(model, lastYear), (observations) =>
    observations.filter(({ year }) => year <= lastYear),
  );
  const within = (period: Period): Period => shifted(period, Math.min(0, lastYear - period[1]), model.years[0]);
  return {
    ...cut,
    covariates: cut.covariates.map((each) =>
      each.process.kind === "known"
        ? each
        : { ...each, years: [Math.min(each.years[0], lastYear), Math.min(each.years[1], lastYear)] },
    ),
    stocks: cut.stocks.map((stock) => {
      const { recruitment } = stock;
      return recruitment.model === "random" && recruitment.curve
        ? {
            ...stock,
            recruitment: {
              ...recruitment,
              curve: { ...recruitment.curve, biologyYears: within(recruitment.curve.biologyYears) },
            },
          }
        : stock;
    }),
  };
}

/** What is new in the added years follows the last of these that has it. */
const RECENT_YEARS = 5;

/**
 * The model drawn out to a later year. Tables take their mean over the last five years, and everything else its last
 * value. Each series that was observed in those years goes on every year, with placeholders for a simulation to replace.
 */
export function extendedTo<M extends Specification>(model: M, lastYear: number): M {
  const count = lengthOf(model.years);
  const added = membersOf([model.years[1] + 1, lastYear]);
  const repeated = <T>(list: readonly T[], length = count): T[] => [
    ...list.slice(0, length),
    ...added.map(() => list[length - 1]),
  ];
  const averaged = (table: Table): Table => {
    const recent = table.slice(0, count).slice(-RECENT_YEARS);
    return [
      ...table.slice(0, count),
      ...added.map(() => recent[0].map((_, a) => total(recent.map((row) => row[a])) / recent.length)),
    ];
  };
  const withTables = <T>(part: T): T => {
    if (Array.isArray(part)) return part.map(withTables) as T;
    if (!isMap(part) || "elements" in part) return part;
    return mapValues(part, (child, key) =>
      ["table", "pattern", "weight"].includes(key) && Array.isArray(child) ? averaged(child) : withTables(child),
    ) as T;
  };
  const yearly = (parameter: Parameter, length: number): Parameter => {
    const open = parameter.elements.slice(0, length).findLast(({ value }) => value > 0) ?? parameter.elements[0];
    const elements = added.map((year) => ({
      link: open.link,
      value: open.value,
      variable: { name: parameter.path, at: { year } },
    }));
    return { ...parameter, elements: [...positions(length).map((y) => parameter.elements[y]), ...elements] };
  };
  const source = <S extends Source>(each: S): S => ({
    ...each,
    weight: each.weight && averaged(each.weight),
    selectivity: repeated(each.selectivity),
    sizeTime: repeated(each.sizeTime),
  });
  const stock = (each: Stock): Stock => {
    const { recruitment } = each;
    const longer =
      recruitment.model === "annual"
        ? { ...recruitment, numbers: yearly(recruitment.numbers, count - 1) }
        : { ...recruitment, starts: repeated(recruitment.starts, count - 1) };
    return { ...withTables(each), recruitment: longer, spawningTime: repeated(each.spawningTime) };
  };
  const goOn = <T extends Observed>(observations: readonly T[]): readonly T[] => {
    const latest = observations[observations.length - 1]?.year ?? -Infinity;
    if (latest <= model.years[1] - RECENT_YEARS) return observations;
    // A likelihood of proportions keeps the zeros of what it replaces, so the placeholders have none.
    const design = observations
      .filter(({ year }) => year === latest)
      .map((each) =>
        "amounts" in each ? { ...each, amounts: each.amounts.map((_, __, all) => 1 / all.length) } : each,
      );
    return [
      ...observations,
      ...added.filter((year) => year > latest).flatMap((year) => design.map((each) => ({ ...each, year }))),
    ];
  };
  const observed = withObservations(withLastYear(model, lastYear), goOn);
  return {
    ...observed,
    basisYears: model.basisYears ?? count,
    stocks: model.stocks.map(stock),
    fleets: observed.fleets.map((fleet) => ({
      ...source(fleet),
      fishingMortality: yearly(fleet.fishingMortality, count),
    })),
    indices: observed.indices.map((index) => ({ ...source(index), time: repeated(index.time) })),
  };
}
