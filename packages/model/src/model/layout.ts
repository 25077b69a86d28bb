// Where in a Model things run along the years. The compiler keeps this complete: see along.ts.
import { isMap, type Period } from "../lists.js";
import type { MarkOf, Table } from "./along.js";
import type { Deviations, Effect, Parameter } from "./idioms.js";
import type { Specification } from "./model.js";
import type { CompositionObservation, Observation } from "./sources.js";

/** One observation of any kind: a single value, or a composition. */
export type Observed = Observation | CompositionObservation;

/** What each kind of part is. */
interface Kinds {
  table: Table;
  series: readonly unknown[];
  laterSeries: readonly unknown[];
  parameter: Parameter;
  laterParameter: Parameter;
  observations: readonly Observed[];
  recentYears: Period;
  pastYears: Period;
  fixedYears: Period;
  deviations: Deviations;
  effect: Effect;
}

type KindOf<T> = T extends Deviations ? "deviations" : T extends Effect ? "effect" : MarkOf<T>;
type Objects<T> = Extract<T, object>;
type KeysOf<T> = T extends unknown ? keyof T : never;
type At<T, Key> = T extends unknown ? (Key extends keyof T ? Objects<T[Key]> : never) : never;

/** The kinds that are anywhere within a type. */
type Within<T> = T extends object
  ? [KindOf<T>] extends [never]
    ? T extends readonly (infer Element)[]
      ? Within<Element>
      : { [Key in keyof T]-?: Within<T[Key]> }[keyof T]
    : KindOf<T>
  : never;

/** A part's kind; or the layouts of its keys that hold any. A list has that of its elements, and `*` stands for any name. */
type Layout<T> = [KindOf<T>] extends [never]
  ? [T] extends [readonly (infer Element)[]]
    ? Layout<Objects<Element>>
    : string extends keyof T
      ? { readonly "*": Layout<At<T, string>> }
      : { readonly [Key in KeysOf<T> as [Within<At<T, Key>>] extends [never] ? never : Key]: Layout<At<T, Key>> }
  : KindOf<T>;

const VARYING = { deviations: "deviations", effects: "effect" } as const;
const FIELD = { deviations: "deviations" } as const;
const SAMPLES = { observations: "observations" } as const;
const COMPOSITIONS = { ageComposition: SAMPLES, lengthComposition: SAMPLES, ageAtLength: SAMPLES } as const;
const GEAR = { selectivity: "series", retention: "series", weight: "table", discardWeight: "table" } as const;
const SOURCE = {
  totals: "observations",
  numbersAtAge: SAMPLES,
  observedWeight: "observations",
  ...COMPOSITIONS,
  ...GEAR,
  sizeTime: "series",
  male: GEAR,
  discards: { totals: "observations", ...COMPOSITIONS, mortality: VARYING },
  unsorted: COMPOSITIONS,
} as const;
const LIFE = {
  maturity: { table: "table" },
  weight: { ...FIELD, table: "table", weights: VARYING, coefficient: VARYING, exponent: VARYING },
  growth: { ...FIELD, lengths: VARYING, parameters: { "*": VARYING } },
  naturalMortality: { ...VARYING, pattern: "table", byWeight: { weight: "table" } },
} as const;
const AVERAGED = {
  selectivity: "recentYears",
  catchWeight: "recentYears",
  stockWeight: "recentYears",
  maturity: "recentYears",
  naturalMortality: "recentYears",
  extraMortality: "recentYears",
  movement: "recentYears",
  recruitmentShares: "recentYears",
} as const;
const SCENARIO = {
  averageYears: {
    ...AVERAGED,
    recruitment: "recentYears",
    survival: "recentYears",
    covariates: "recentYears",
    growth: "recentYears",
  },
  annualRecruitmentYears: "pastYears",
} as const;

const LAYOUT: Layout<Specification> = {
  stocks: {
    spawningTime: "series",
    beforeSpawning: { fishing: "table", naturalMortality: "table" },
    ...LIFE,
    male: LIFE,
    recruitShares: VARYING,
    femaleShare: VARYING,
    initialNumbers: FIELD,
    recruitment: {
      ...FIELD,
      numbers: "laterParameter",
      starts: "laterSeries",
      curve: { effects: "effect", biologyYears: "fixedYears" },
    },
    survival: { ...FIELD, starts: "table" },
    movement: { moves: VARYING, parameters: { "*": VARYING } },
  },
  extraMortality: VARYING,
  selectivity: VARYING,
  fleets: {
    ...SOURCE,
    fishingMortality: "parameter",
    varyingF: VARYING,
    walk: { effects: "effect" },
    landings: { share: "table", weight: "table" },
    catchMultiplier: VARYING,
  },
  indices: { ...SOURCE, time: "series", catchability: VARYING },
  tags: { ...SAMPLES, reporting: VARYING },
  scannedTags: SAMPLES,
  covariates: { ...SAMPLES, observationSd: VARYING },
  advice: {
    settings: { averageYears: { ...AVERAGED, stockRecruit: "recentYears" }, recruitment: { years: "pastYears" } },
    projections: SCENARIO,
    catchOptions: SCENARIO,
  },
};

/** `path` has the keys and the names that lead to the part, such as `["fleets", "trawl", "totals"]`. */
export type Changes = { readonly [Kind in keyof Kinds]?: (part: Kinds[Kind], path: readonly string[]) => Kinds[Kind] };

/** The same, where every kind must be thought of. `null` leaves one as it is. */
export type AllChanges = { readonly [Kind in keyof Kinds]: NonNullable<Changes[Kind]> | null };

type Node = keyof Kinds | { readonly [key: string]: Node };

function changed(part: unknown, node: Node, path: readonly string[], changes: Changes | AllChanges): unknown {
  if (typeof part !== "object" || part === null) return part;
  const isLeaf = typeof node === "string";
  if (Array.isArray(part) && (!isLeaf || node === "effect"))
    return part.map((each) =>
      changed(each, node, isMap(each) && "name" in each ? [...path, String(each.name)] : path, changes),
    );
  if (isLeaf)
    return (changes[node] as ((part: unknown, path: readonly string[]) => unknown) | null)?.(part, path) ?? part;
  const copy: Record<string, unknown> = { ...part };
  for (const key of Object.keys("*" in node ? copy : node))
    if (copy[key] !== undefined) copy[key] = changed(copy[key], node["*"] ?? node[key], [...path, key], changes);
  return copy;
}

/** The same model, with each part that runs along the years replaced according to its kind. */
export const alongYears = <M extends Specification>(model: M, changes: Changes | AllChanges): M =>
  changed(model, LAYOUT, [], changes) as M;
