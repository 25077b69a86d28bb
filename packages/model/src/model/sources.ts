// The things that are observed: fleets, indices and covariates.
import { groupBy, type Range, total } from "../lists.js";
import type { ByYear, Observations, Table, YearlyParameter } from "./along.js";
import type { NumbersAtAge, Walk } from "./at-age.js";
import type { Parameter, Varying } from "./idioms.js";

/** One observed value with its sd, such as a year's catch. */
export interface Observation {
  readonly year: number;
  /** Of an observed weight. */
  readonly age?: number;
  readonly value: number;
  /** Of the log, except for a covariate. `null` where a covariate's is a parameter. */
  readonly sd: number | null;
}

/** The sexes, in the order in which a joint composition has them. */
export const SEXES = ["female", "male"] as const;
/** One of the two sexes of a stock that has them. */
export type Sex = (typeof SEXES)[number];

/** One sample of ages or lengths, with its sample size `n`. */
export interface CompositionObservation {
  readonly year: number;
  /** Of ages at length: the lower edge of the bin. */
  readonly length?: number;
  /** By default it is of both sexes. A joint one has the amounts of the females, and then those of the males. */
  readonly sex?: Sex | "joint";
  readonly n: number;
  /** Proportions over all the ages or bins. */
  readonly amounts: readonly number[];
}

export interface CompositionData {
  readonly likelihood: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** The positions of the ages or bins that it covers. The others are unobserved. */
  readonly covered: readonly number[];
  readonly inBiomass: boolean;
  /** Only those in use. */
  readonly observations: Observations<CompositionObservation>;
  /** For lengths: the positions of the ages that they are of. By default all. */
  readonly ages?: readonly number[];
  /** If its length bins are coarser than the model's: the position of each one's lower edge. The first takes in all below it. */
  readonly bins?: readonly number[];
}

/** The keys under which a fleet or an index may have compositions. */
export const COMPOSITION_KINDS = ["ageComposition", "lengthComposition", "ageAtLength"] as const;
/** Whether a composition is of ages, of lengths, or of the ages in a length bin. */
export type CompositionKind = (typeof COMPOSITION_KINDS)[number];

/** Stands for the selectivity of a source that has none. */
export const NO_BLOCK = "";

export type Compositions = Partial<Readonly<Record<CompositionKind, CompositionData>>>;

/** How a fleet or an index takes the fish of one sex. */
export interface Gear {
  /** The block of each year; `NO_BLOCK` if it has none. */
  readonly selectivity: ByYear<string>;
  readonly selectivityScale?: Parameter;
  /** The block that gives the share that is landed. By default all is. */
  readonly retention?: ByYear<string>;
  /** Without it, each stock's own weights are used. */
  readonly weight?: Table;
  /** In place of a `weight`: each part of the catch has the mean weight of its own lengths. */
  readonly weighsSelected?: true;
  /** By default the discards are weighed as the landings are. */
  readonly discardWeight?: Table;
}

/** What fleets and indices have in common. With two sexes its own gear is the females'. A fleet's data are of its landings. */
export interface Source extends Compositions, Gear {
  readonly name: string;
  /** Such as `fleets.trawl`. */
  readonly path: string;
  readonly region: number;
  /** With two sexes: the males' gear, in full. */
  readonly male?: Gear;
  /** Every fleet with a retention has these. */
  readonly discards?: Discards;
  readonly unsorted?: Compositions;
  readonly sizeTime: ByYear<number>;
  readonly sdScale: Parameter;
  /** The catches or the index values. */
  readonly totals: Observations<Observation>;
  readonly numbersAtAge?: NumbersAtAge;
  /** The years that its series or its numbers at age have a row for, observed or not. Only peels by source keep them. */
  readonly rows?: readonly number[];
  readonly observedWeight: Observations<Observation>;
  /** By true age and read age. */
  readonly ageingError?: readonly (readonly number[])[];
}

export interface Discards extends Compositions {
  /** The share that dies, by age. */
  readonly mortality: Varying;
  readonly units: "biomass" | "numbers" | "ratio";
  readonly sdScale: Parameter;
  readonly totals: Observations<Observation>;
}

/** A fishery in a `Model`: its data, and how its F is estimated. */
export interface Fleet extends Source {
  /** Its totals are numbers of fish. */
  readonly inNumbers?: true;
  readonly seasons: readonly number[];
  /** By year. In a closed year it is a known 0. Where F is a process, these are known factors of that. */
  readonly fishingMortality: YearlyParameter;
  /** Makes the yearly F one mean, with deviations and effects. */
  readonly varyingF?: Varying;
  /** Takes the place of a selectivity and a yearly F. */
  readonly walk?: Walk;
  /** Without a `weight`, landed fish weigh the same as the catch. */
  readonly landings?: { readonly share: Table; readonly weight?: Table };
  /** Whether a last year without a catch takes the F of the year before. */
  readonly carriesLastF: boolean;
  /** The true catch over the reported one. */
  readonly catchMultiplier?: Varying;
}

/** A survey or another index of abundance in a `Model`. */
export interface Index extends Source {
  readonly time: ByYear<number>;
  readonly inBiomass: boolean;
  /** The positions of the ages that its total counts. */
  readonly covered: readonly number[];
  /** With numbers at age, this and `power` are by those ages. */
  readonly catchability: Varying;
  readonly power?: Parameter;
  readonly measures?: "ssb" | "stock" | "exploitable-biomass";
}

/** A named curve of selectivity, which fleets and indices may share or use in only some years. */
export interface SelectivityBlock extends Varying {
  readonly name: string;
  readonly form: string;
  /** The positions of the ages that are fixed at 0, and so left out of compositions. */
  readonly omitted: readonly number[];
  /** Of a retention: the positions of the ages that are fixed at 1, and so left out of the discards' compositions. */
  readonly alwaysLanded?: readonly number[];
}

export type CovariateProcess =
  | { readonly kind: "known" }
  | { readonly kind: "ar1"; readonly mean: Parameter; readonly rho: Parameter; readonly sd: Parameter }
  | { readonly kind: "random-walk"; readonly initial: Parameter; readonly sd: Parameter };

/** An environmental series in a `Model`: its observations, and the process that its true values follow. */
export interface Covariate {
  readonly name: string;
  /** Of its data, unobserved rows included. */
  readonly years: Range;
  readonly observations: Observations<Observation>;
  readonly process: CovariateProcess;
  readonly observationSd?: Varying;
  /** A polynomial of constant states does not exist, so these start at the observations. */
  readonly startsAtData: boolean;
  /** What was subtracted from the data. It is `null` in a fit that was stored without it. `isMean` if it follows the data. */
  readonly centre?: { readonly value: number | null; readonly isMean: boolean };
}

/** The term of a fleet's or an index's totals. */
export const totalsTerm = ({ path }: Source): string => `${path}.${path.startsWith("fleets.") ? "catch" : "index"}`;

/** The observations that say how much a source caught or saw: its totals, or its numbers at age. */
export const amountsOf = ({ totals, numbersAtAge }: Pick<Source, "totals" | "numbersAtAge">): readonly Observation[] =>
  numbersAtAge?.observations ?? totals;

/** Discards say how hard a fleet fished just as its landings do, unless they are a ratio. */
export const hasCatchIn = (fleet: Fleet, year: number): boolean =>
  [amountsOf(fleet), fleet.discards?.units === "ratio" ? [] : (fleet.discards?.totals ?? [])].some((list) =>
    list.some((each) => each.year === year),
  );

/** The reported catches in weight. A catch in numbers gives none, and numbers at age give them only if the fleet's weights are known, and the same for both sexes. */
export function reportedCatches(
  { years, ages }: { readonly years: Range; readonly ages: Range },
  { totals, numbersAtAge, weight, male, inNumbers }: Fleet,
): readonly Pick<Observation, "year" | "value">[] {
  if (inNumbers) return [];
  if (!numbersAtAge || !weight || (male && String(male.weight) !== String(weight))) return totals;
  return [...groupBy(numbersAtAge.observations, ({ year }) => year)].map(([year, cells]) => ({
    year,
    value: total(cells.map(({ age, value }) => value * weight[year - years[0]][age - ages[0]])),
  }));
}
