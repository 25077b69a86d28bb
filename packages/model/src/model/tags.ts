// Tagging programs, and the cells in which their recaptures are fitted.
import { membersOf } from "../lists.js";
import type { Observations } from "./along.js";
import type { Parameter, Varying } from "./idioms.js";
import type { Specification } from "./model.js";
import type { Observation, Sex } from "./sources.js";

/** Tagged fish that were released together. Regions, seasons, ages and stocks go by their positions, from 0. */
export interface TagRelease {
  /** Its name in the tables of releases and recaptures. */
  readonly name: string;
  /** The position of the region where they were released. */
  readonly region: number;
  /** The calendar year. */
  readonly year: number;
  /** The position of the season at whose start they were released. Unlike a `TagCell`'s, it counts from 0. */
  readonly season: number;
  /** How many were tagged, by age, stock and sex. A stock or a sex that is absent is not known. */
  readonly fish: readonly {
    readonly age: number;
    readonly number: number;
    readonly stock?: number;
    readonly sex?: Sex;
  }[];
}

/** The recaptures of one release, in one season or year, by one fleet or in one region. */
export interface TagCell extends Observation {
  /** The name of the release. */
  readonly release: string;
  /** Counted from 1. It is absent where a year's seasons are summed. */
  readonly season?: number;
  /** The name of the fleet or of the region. */
  readonly place: string;
}

/** Releases of tagged fish and their recaptures, which share rates of reporting and shedding. */
export interface TagProgram {
  /** Its name under `tags`. */
  readonly name: string;
  /** How the counts of recaptures vary. */
  readonly likelihood: "poisson" | "negative-binomial" | "multinomial" | "conditional-multinomial";
  /** Only `negative-binomial` has it. The variance of a count is mean + mean² ÷ concentration. */
  readonly concentration?: Parameter;
  /** By fleet, the share of its landed tags that is reported; `null` for a fleet that reports none. */
  readonly reporting: readonly (Varying | null)[];
  /** The share of the fish that die or lose their tags at release. */
  readonly initialMortality: Parameter;
  /** The instantaneous rate per year at which tags are lost later. */
  readonly shedding: Parameter;
  /** How many seasons, starting with that of release, are not fitted. */
  readonly mixing: number;
  /** For how many years a release is followed. If absent, to the model's last year. */
  readonly maxYears?: number;
  /** Whether the `place` of a cell is a fleet or a region. */
  readonly by: "fleet" | "region";
  /** Whether recaptures are fitted by season. If not, each year's are summed. */
  readonly bySeason: boolean;
  /** Those of the model's years. */
  readonly releases: readonly TagRelease[];
  /** Every fitted cell, those without recaptures included. */
  readonly observations: Observations<TagCell>;
  /** How many recaptures of the model's years lie outside the fitted cells. */
  readonly ignored: number;
}

type Calendar = Pick<Specification, "years" | "seasons" | "regions" | "fleets">;
type Design = Omit<TagProgram, "observations" | "ignored" | "releases">;

/** Whether a year's seasons `from` up to, but not including, `to` are all fitted for this release. */
export function isFitted(
  { seasons }: Calendar,
  { mixing, maxYears = Infinity }: Design,
  release: TagRelease,
  year: number,
  from: number,
  to: number,
): boolean {
  const step = (season: number): number => (year - release.year) * seasons.length + season - release.season;
  return step(from) >= mixing && step(to) <= maxYears * seasons.length;
}

/** The positions of the seasons that a cell spans: `from` up to, but not including, `to`. */
export const seasonsOfCell = (
  { seasons }: Pick<Calendar, "seasons">,
  release: TagRelease,
  { year, season }: Pick<TagCell, "year" | "season">,
): { from: number; to: number } =>
  season ? { from: season - 1, to: season } : { from: year === release.year ? release.season : 0, to: seasons.length };

/** Where a program counts the tags that fleet `f` recaptures: under the fleet's name, or its region's. */
export const placeOfFleet = ({ regions, fleets }: Calendar, { by }: Design, f: number): string =>
  by === "fleet" ? fleets[f].name : regions[fleets[f].region];

/** The positions of the fleets that report tags, and fish in any of a year's seasons `from` up to `to`. */
export const reportersIn = (
  { fleets, years }: Calendar,
  { reporting }: Design,
  year: number,
  from: number,
  to: number,
): number[] =>
  [...fleets.keys()].filter(
    (f) =>
      (reporting[f]?.parameter.elements[0].value ?? 0) > 0 &&
      fleets[f].fishingMortality.elements[year - years[0]].value > 0 &&
      fleets[f].seasons.some((season) => season >= from && season < to),
  );

/** The fitted cells of a release from some year on, with no recaptures yet. They are in the order of time. */
export function cellsOf(
  model: Calendar,
  program: Design,
  release: TagRelease,
  firstYear: number = release.year,
): TagCell[] {
  const lastYear = Math.min(model.years[1], release.year + (program.maxYears ?? Infinity));
  const seasons = program.bySeason ? membersOf([1, model.seasons.length]) : [undefined];
  return (firstYear > lastYear ? [] : membersOf([firstYear, lastYear])).flatMap((year) =>
    seasons.flatMap((season) => {
      const { from, to } = seasonsOfCell(model, release, { year, season });
      if (!isFitted(model, program, release, year, from, to)) return [];
      const places = new Set(reportersIn(model, program, year, from, to).map((f) => placeOfFleet(model, program, f)));
      return [...places].map((place) => ({
        year,
        release: release.name,
        ...(season && { season }),
        place,
        value: 0,
        sd: null,
      }));
    }),
  );
}

export const inOrderOfYears = (cells: readonly TagCell[]): TagCell[] => cells.toSorted((a, b) => a.year - b.year);
