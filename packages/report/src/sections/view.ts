import type { FleetResult, IndexResult } from "@wham-ts/assessment";
import { plainResiduals } from "@wham-ts/diagnostics";
import type { Model, Source } from "@wham-ts/model";
import { describeRuns } from "@wham-ts/model/lists";
import { type Axis, colorsFor, type Layer, type Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "../fit-record.js";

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
  /** The plain residuals of the terms that end so, each with the label of its `source`. */
  fits(ending: string): Row[];
  /** The label of the source or the covariate that a term belongs to. */
  labelOf(term: string): string;
}

/** Imported models call their one fleet "catch". */
export const fleetLabel = (name: string): string => (name === "catch" ? name : `${name} catch`);

/** An axis of the field `value` that reaches 0. */
export const amount = (label: string, field = "value"): Axis => ({ field, label, include: [0] });
export const SHARE: Axis = { field: "value", label: "Share", type: "percent", include: [0, 1] };
export const ZERO: Layer = { mark: "horizontal", at: 0 };
export const ONE: Layer = { mark: "horizontal", at: 1, dashed: true };
/** For many panels, such as one for each year. */
export const SMALL = { panelWidth: 150 } as const;

export function axesOf({ units, fbarAges, regions }: Model) {
  const {
    biomass = "units of the catch",
    numbers = "numbers",
    weight = "units of the weights",
    length = "units of the bins",
  } = units;
  const ages = `${fbarAges.length > 1 ? "ages" : "age"} ${describeRuns(fbarAges)}`;
  const summed = regions.length > 1 ? "sum of regions" : "per year";
  return {
    ssb: amount(`SSB (${biomass})`),
    biomass: amount(`Biomass (${biomass})`),
    catch: amount(`Catch (${biomass})`),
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
    ...model.indices.map((source) => ({ label: `${source.name} index`, source, fitted: result.indices[source.name] })),
  ];
  const labels = new Map([
    ...sources.map(({ label, source }) => [source.path, label] as const),
    ...model.covariates.map(({ name }) => [`covariates.${name}`, name] as const),
  ]);
  const labelOf = (term: string): string => labels.get(term.slice(0, term.lastIndexOf("."))) ?? term;
  const residuals = plainResiduals(record);
  const places = [...model.stocks.map(({ name }) => name), ...model.regions];
  return {
    ...record,
    firstYear: model.years[0],
    sources,
    colors: { ...colorsFor([...labels.values()]), ...colorsFor(places) },
    axes: axesOf(model),
    fits: (ending) =>
      residuals
        .filter(({ term }) => term.endsWith(ending))
        .map(({ term, ...row }) => ({ source: labelOf(term), ...row })),
    labelOf,
  };
}
