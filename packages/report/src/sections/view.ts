import type { FleetResult, IndexResult } from "@wham-ts/assessment";
import { type PlainResidual, plainResiduals } from "@wham-ts/diagnostics";
import { hasRetention, type Model, SEXES, type Source } from "@wham-ts/model";
import { AGE, type Axis, colorsFor, type Figure, type Layer, lines, type Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "../fit-record.js";
import {
  fbarAgesText,
  fleetLabel,
  indexLabel,
  isFemaleSsb,
  ofSex,
  partLabel,
  type TermName,
  termNames,
} from "../terms.js";
import { namedUnits, type Units, unitLabels } from "../units.js";

export interface SourceView {
  /** Such as "trawl catch" or "spring index". It names the source in every panel and legend. */
  readonly label: string;
  readonly source: Source;
  readonly fitted: FleetResult | IndexResult;
}

/** A fit with what the sections have in common. */
export interface View extends FitRecord {
  readonly firstYear: number;
  readonly sources: readonly SourceView[];
  readonly colors: Readonly<Record<string, string>>;
  readonly axes: ReturnType<typeof axesOf>;
  readonly units: Units;
  readonly plain: readonly PlainResidual[];
  /** The plain residuals of the terms whose paths have one of these endings, such as `.index`, each with the label of its `source`. */
  fits(...endings: string[]): Row[];
  nameOf(term: string, sex?: unknown): TermName;
}

/** An axis of the field `value` that reaches 0. */
export const amount = (label: string, field = "value"): Axis => ({ field, label, include: [0] });
export const SHARE: Axis = { field: "value", label: "Share", type: "percent", include: [0, 1] };
export const ZERO: Layer = { mark: "horizontal", at: 0 };
export const ONE: Layer = { mark: "horizontal", at: 1, dashed: true };
/** For many panels, such as one for each year. */
export const SMALL = { panelWidth: 150 } as const;

export function axesOf(model: Model) {
  const { units, regions } = model;
  const { biomass, numbers, weight, length } = unitLabels(units);
  const ages = fbarAgesText(model);
  const summed = regions.length > 1 ? "sum of regions" : "per year";
  return {
    ssb: amount(`${isFemaleSsb(model) ? "Female SSB" : "SSB"} (${biomass})`),
    biomass: amount(`Biomass (${biomass})`),
    catch: amount(`${hasRetention(model) ? "Landings" : "Catch"} (${biomass})`),
    /** Of anything else that is in the units of the catch. */
    weighed: (name: string): Axis => amount(`${name} (${biomass})`),
    recruitment: amount(`Recruitment (${numbers})`),
    numbers: amount(`Fish (${numbers})`),
    fbar: amount(`Mean F at ${ages} (${summed})`),
    regionFbar: amount(`Mean F at ${ages} (per year)`),
    f: amount(`Full F (${summed})`),
    weight: amount(`Weight (${weight})`),
    yieldPerRecruit: amount(`Yield per recruit (${weight})`),
    length: { field: "length", label: `Length (${length})` } as Axis,
  };
}

export function viewOf(record: FitRecord): View {
  const { model, result } = record;
  const sources = [
    ...model.fleets.map((source) => ({ label: fleetLabel(source.name), source, fitted: result.fleets[source.name] })),
    ...model.indices.map((source) => ({ label: indexLabel(source.name), source, fitted: result.indices[source.name] })),
  ];
  const labels = [...sources.map(({ label }) => label), ...model.covariates.map(({ name }) => name)];
  const nameOf = termNames(model);
  const own = colorsFor(labels);
  // Each part of a catch, and each sex, has the colour of its fleet or index.
  const ofParts = sources.flatMap(({ label, source }) =>
    [label, ...(["landings", "discards", "unsorted"] as const).map((part) => partLabel(source, part))].flatMap((name) =>
      [undefined, ...(model.sexes ? SEXES : [])].map((sex) => [ofSex(name, sex), own[label]]),
    ),
  );
  const residuals = plainResiduals(record);
  const places = [...model.stocks.map(({ name }) => name), ...model.regions];
  return {
    ...record,
    firstYear: model.years[0],
    sources,
    colors: { ...own, ...Object.fromEntries(ofParts), ...colorsFor(places) },
    axes: axesOf(model),
    units: namedUnits(model),
    plain: residuals,
    fits: (...endings) =>
      residuals
        .filter(({ term }) => endings.some((ending) => term.endsWith(ending)))
        .map(({ term, ...row }) => ({ source: nameOf(term, row.sex).source, ...row })),
    nameOf,
  };
}

export const BY_AGE =
  "There is a line for each age. Where ages have the same value, only the oldest one's line can be seen.";

interface Drawn {
  readonly figure: Figure;
  readonly note: string;
}

/** Whether the values of each panel depend on this field alone. */
function goesBy(field: "year" | "age", rows: readonly Row[], y: Axis, panel: string): boolean {
  const values = new Map(rows.map((row) => [`${row[panel]} ${row[field]}`, row[y.field]]));
  return rows.every((row) => values.get(`${row[panel]} ${row[field]}`) === row[y.field]);
}

/** Values by year and age, in a panel for each of a field: a line for each age, or one line if the ages are all alike. */
export function overYears(rows: readonly Row[], y: Axis, panel: string): Drawn {
  if (!goesBy("year", rows, y, panel)) return { note: BY_AGE, figure: lines(rows, { y, series: "age", panel }) };
  const first = rows.filter(({ age }) => age === rows[0].age).map(({ age: _, ...row }) => row);
  return { note: "It is the same at every age.", figure: lines(first, { y, panel }) };
}

/** The same; but if no panel changes from year to year, one curve over the ages. */
export function overYearsOrAges(
  rows: readonly Row[],
  y: Axis,
  panel: string,
): Drawn & { readonly isConstant: boolean } {
  if (!goesBy("age", rows, y, panel)) return { ...overYears(rows, y, panel), isConstant: false };
  const first = rows.filter(({ year }) => year === rows[0].year).map(({ year: _, ...row }) => row);
  return {
    isConstant: true,
    note: "It is the same in every year.",
    figure: lines(first, { x: AGE, y, panel, layers: [{ mark: "dot" }] }),
  };
}

export function panelsBySource({ colors }: View) {
  return { panel: "source", series: "source", colors, panelWidth: 250 };
}
