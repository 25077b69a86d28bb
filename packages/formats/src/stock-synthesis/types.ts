// The data file of Stock Synthesis 3.30. Records keep the file's own codes.

/** A fleet or a survey of a Stock Synthesis data file, with that program's codes kept. */
export interface SynthesisFleet {
  readonly name: string;
  /** 1 catch, 2 bycatch, 3 survey, 4 predator. */
  readonly type: number;
  /** Below 0 if a fishery's samples are of a whole season, whatever their month. */
  readonly timing: number;
  readonly area: number;
  /** 1 tonnes, 2 thousands of fish. */
  readonly catchUnits: number;
  readonly hasCatchMultiplier: boolean;
  /** 0 numbers, 1 biomass; others are special. */
  readonly indexUnits: number;
  /** −1 normal, 0 lognormal, or the degrees of freedom of a t. */
  readonly indexError: number;
  /** 1 those of the catch, 2 a fraction of it, 3 thousands of fish. */
  readonly discardUnits?: number;
  /** −2 lognormal with an sd, −1 normal with an sd; the others have a CV. */
  readonly discardError?: number;
  /** 0 multinomial, 1 linear and 2 saturating Dirichlet-multinomial. */
  readonly lengthLikelihood: number;
  readonly ageLikelihood: number;
  /** In how many of the first bins the sexes are not told apart. */
  readonly unsexedLengthBins: number;
  readonly unsexedAgeBins: number;
}

/** A negative year or fleet switches a record off. */
export interface SynthesisRecord {
  readonly line: number;
  readonly year: number;
  /** For a catch, the season. */
  readonly month: number;
  readonly fleet: number;
}

/** One record of a catch, an index or discards in a Stock Synthesis data file. */
export interface SynthesisValue extends SynthesisRecord {
  readonly value: number;
  readonly se: number;
}

/** One sample of lengths or ages in a Stock Synthesis data file. */
export interface SynthesisComposition extends SynthesisRecord {
  readonly sex: number;
  readonly partition: number;
  readonly n: number;
  /** With two sexes, the females' bins and then the males'. */
  readonly amounts: readonly number[];
}

/** A sample of ages, which may be of only some lengths. */
export interface SynthesisAges extends SynthesisComposition {
  readonly ageingError: number;
  /** The lower edges of the first and last length bin that the fish came from; absent if they came from all. */
  readonly lengths?: readonly [number, number];
}

/** Compositions with bins of their own, by length or by weight. */
interface GeneralSizes {
  /** 1 biomass, 2 numbers. */
  readonly units: number;
  /** 1 kg, 2 lb, 3 cm, 4 inches. */
  readonly scale: number;
  /** Lower edges. The first is negative if its bin takes in all smaller fish. */
  readonly bins: readonly number[];
  readonly records: readonly SynthesisComposition[];
}

interface Tags {
  /** In seasons. */
  readonly mixing: number;
  readonly mostPeriods: number;
  readonly releases: readonly Readonly<
    Record<"group" | "area" | "year" | "season" | "sex" | "age" | "number", number>
  >[];
  readonly recaptures: readonly Readonly<Record<"group" | "year" | "season" | "fleet" | "number", number>>[];
}

/** What follows the age compositions. */
export interface LastSections {
  readonly sizesAtAge: readonly SynthesisRecord[];
  readonly environment: readonly Readonly<Record<"year" | "variable" | "value", number>>[];
  readonly generalSizes: readonly GeneralSizes[];
  readonly tags?: Tags;
  readonly stockCompositions: readonly SynthesisRecord[];
  /** Where those sections stopped making sense, and how many values were left. */
  readonly unread?: { readonly line: number; readonly message: string; readonly values: number };
}

/** The contents of a Stock Synthesis data file. */
export interface Synthesis extends LastSections {
  readonly file: string;
  readonly years: readonly [number, number];
  readonly seasonMonths: readonly number[];
  readonly spawningMonth: number;
  readonly sexes: number;
  readonly oldestAge: number;
  readonly areas: number;
  readonly fleets: readonly SynthesisFleet[];
  readonly catches: readonly SynthesisValue[];
  readonly indices: readonly SynthesisValue[];
  readonly discards: readonly SynthesisValue[];
  readonly meanSizes: readonly SynthesisRecord[];
  readonly meanSizeRecords: number;
  readonly populationBins: readonly number[];
  readonly lengthBins: readonly number[];
  readonly lengths: readonly SynthesisComposition[];
  readonly ageBins: readonly number[];
  /** By true age from 0: the mean age read, and its sd. */
  readonly ageingErrors: readonly { readonly mean: readonly number[]; readonly sd: readonly number[] }[];
  readonly ages: readonly SynthesisAges[];
  /** It made sense only with a record to a line, since some settings or the end of some list have too few or too many values. */
  readonly isByLine: boolean;
}
