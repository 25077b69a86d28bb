// The things that are observed: fleets, indices and covariates.
import { groupBy, type Range, total } from "../lists.js";
import type { ByYear, Observations, Table, YearlyParameter } from "./along.js";
import type { NumbersAtAge, Walk } from "./at-age.js";
import type { Parameter, Varying } from "./idioms.js";

/** One observed value with its sd, such as a year's catch. */
export interface Observation {
  /** The calendar year. */
  readonly year: number;
  /** The age itself, and not its position. Only observations by age have it, such as weights. */
  readonly age?: number;
  /** In the units of the data, and not a log. A centred covariate's has its centre subtracted. */
  readonly value: number;
  /** The sd of the value's log; for a covariate, of the value itself. It is `null` where the data give none. */
  readonly sd: number | null;
}

/** The sexes, in the order in which a joint composition has them. */
export const SEXES = ["female", "male"] as const;
/** One of the two sexes of a stock that has them. */
export type Sex = (typeof SEXES)[number];

/** One sample of ages or lengths, with its sample size `n`. */
export interface CompositionObservation {
  /** The calendar year. */
  readonly year: number;
  /** Of ages at length: the lower edge of the bin. */
  readonly length?: number;
  /** By default it is of both sexes. A joint one has the amounts of the females, and then those of the males. */
  readonly sex?: Sex | "joint";
  /** The effective sample size, which is above 0. A joint observation has one for both sexes together. */
  readonly n: number;
  /** Proportions that add up to 1, for every age or length bin of the model. Those that are not covered are 0. */
  readonly amounts: readonly number[];
}

export interface CompositionData {
  /** The name of its form, such as `multinomial`. */
  readonly likelihood: string;
  /** The likelihood's own, by name. */
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** The positions of the ages or bins that it covers. The others are unobserved. */
  readonly covered: readonly number[];
  /** Whether the proportions are of weight, and not of numbers. */
  readonly inBiomass: boolean;
  /** Only the rows that the fit uses. */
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
  /** By model year, the name of its block; `NO_BLOCK` if it has none. */
  readonly selectivity: ByYear<string>;
  /** Multiplies the selectivity. Only the males' gear can have it. */
  readonly selectivityScale?: Parameter;
  /** By model year, the name of the block that gives the share that is landed. Absent if all is landed. */
  readonly retention?: ByYear<string>;
  /** The weight of one fish, by model year and age. Without it, each stock's own weights are used. */
  readonly weight?: Table;
  /** In place of a `weight`: each part of the catch has the mean weight of its own lengths. */
  readonly weighsSelected?: true;
  /** By default the discards are weighed as the landings are. */
  readonly discardWeight?: Table;
}

/** What fleets and indices have in common. With two sexes its own gear is the females'. A fleet's data are of its landings. */
export interface Source extends Compositions, Gear {
  /** Its name under `fleets` or `indices`. */
  readonly name: string;
  /** Such as `fleets.trawl`. */
  readonly path: string;
  /** The position of its region in the model's `regions`. */
  readonly region: number;
  /** With two sexes: the males' gear, in full. */
  readonly male?: Gear;
  /** Every fleet with a retention has these. */
  readonly discards?: Discards;
  /** Compositions of a fleet's catch before it is sorted into landings and discards. They need a retention. */
  readonly unsorted?: Compositions;
  /** By model year, when its fish are measured, as a fraction of the year. */
  readonly sizeTime: ByYear<number>;
  /** Multiplies the sd of each log observation. By default it is a known 1. */
  readonly sdScale: Parameter;
  /** The catches or the index values, in the years that have a positive one. Empty with `numbersAtAge`. */
  readonly totals: Observations<Observation>;
  /** Its numbers at age, which take the place of `totals` and of an age composition. */
  readonly numbersAtAge?: NumbersAtAge;
  /** The years that its series or its numbers at age have a row for, observed or not. Only peels by source keep them. */
  readonly rows?: readonly number[];
  /** Its mean weights by year and age, as data for modelled weights. Empty if it has none. */
  readonly observedWeight: Observations<Observation>;
  /** The chance that each true age (rows) is read as each age (columns). Absent if ages are read without error. */
  readonly ageingError?: readonly (readonly number[])[];
}

export interface Discards extends Compositions {
  /** The share that dies, by age. */
  readonly mortality: Varying;
  /** What `totals` holds. `ratio` is the weight discarded over the weight landed. */
  readonly units: "biomass" | "numbers" | "ratio";
  /** Multiplies the sd of each log observation. */
  readonly sdScale: Parameter;
  /** All the discards, dead or alive. Empty if they are not observed. */
  readonly totals: Observations<Observation>;
}

/** A fishery in a `Model`: its data, and how its F is estimated. */
export interface Fleet extends Source {
  /** Set if its `totals` are numbers of fish, and not weight. */
  readonly inNumbers?: true;
  /** The positions of the seasons in which it fishes, from 0. */
  readonly seasons: readonly number[];
  /**
   * F at a selectivity of 1, by model year. In a closed year it is a known 0. With `varyingF` or a `walk`, it holds
   * known factors that multiply their F.
   */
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
  /** By model year, when it is taken, as a fraction of the year. Below 0 is before 1 January. */
  readonly time: ByYear<number>;
  /** Whether it weighs biomass, and does not count numbers. */
  readonly inBiomass: boolean;
  /** The positions of the ages that its total counts. */
  readonly covered: readonly number[];
  /** The index per selected fish, or per unit of their weight. With `numbersAtAge` it may be by those ages. */
  readonly catchability: Varying;
  /**
   * The index follows what it measures, raised to this power, which is 1 if absent. With `numbersAtAge` it may be by
   * those ages.
   */
  readonly power?: Parameter;
  /** What an index without ages measures, in place of a selectivity. Absent for an ordinary index. */
  readonly measures?: "ssb" | "stock" | "exploitable-biomass";
}

/** A named curve of selectivity, which fleets and indices may share or use in only some years. */
export interface SelectivityBlock extends Varying {
  /** Its name under `selectivity`, by which fleets and indices refer to it. */
  readonly name: string;
  /** The name of its curve, such as `logistic`. The elements of `parameter` are that curve's, in its order. */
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
  /** Its name under `covariates`, by which effects refer to it. */
  readonly name: string;
  /** The first and last year of its data, unobserved rows included. They may lie outside the model's. */
  readonly years: Range;
  /** The years that have a value, with any `centre` subtracted. */
  readonly observations: Observations<Observation>;
  /** How its true values change from year to year. `known` takes the observations as they are. */
  readonly process: CovariateProcess;
  /** The sd of every observation, in the covariate's units. Absent if the data have their own, or if it is known. */
  readonly observationSd?: Varying;
  /**
   * Whether the search starts its true values at the observations. A polynomial effect needs that, since it cannot be
   * formed from values that are all the same.
   */
  readonly startsAtData: boolean;
  /** What was subtracted from the data. It is `null` in a fit that was stored without it. `isMean` if it follows the data. */
  readonly centre?: { readonly value: number | null; readonly isMean: boolean };
}

/** The term of the likelihood that a source's totals enter, such as `fleets.trawl.catch` or `indices.spring.index`. */
export const totalsTerm = ({ path }: Source): string => `${path}.${path.startsWith("fleets.") ? "catch" : "index"}`;

/** The observations that say how much a source caught or saw: its totals, or its numbers at age. */
export const amountsOf = ({ totals, numbersAtAge }: Pick<Source, "totals" | "numbersAtAge">): readonly Observation[] =>
  numbersAtAge?.observations ?? totals;

/** Whether a fleet has a catch in a calendar year. Discards count, since they say how hard it fished, unless they are a ratio. */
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

/** The keys that lead to a source, such as `["fleets", "trawl"]`. Its name may have dots, so `path` is not split at them. */
export const pathOf = ({ path, name }: Source): string[] => [path.slice(0, -name.length - 1), name];
