// The data file of Stock Synthesis 3.30. Records keep the file's own codes.

/** A fleet or a survey of a Stock Synthesis data file, with that program's codes kept. */
export interface SynthesisFleet {
  /** As written, in one word. */
  readonly name: string;
  /** 1 catch, 2 bycatch, 3 survey, 4 predator. */
  readonly type: number;
  /** Below 0 if a fishery's samples are of a whole season, whatever their month. */
  readonly timing: number;
  /** The area that it works in, counting from 1. */
  readonly area: number;
  /** 1 tonnes, 2 thousands of fish. */
  readonly catchUnits: number;
  /** Whether the control file has a multiplier of its catch. */
  readonly hasCatchMultiplier: boolean;
  /** 0 numbers, 1 biomass, 2 effort, 30 spawning biomass, 33 recruits. The others from 31 to 36 are special. */
  readonly indexUnits: number;
  /** −1 normal, 0 lognormal, or the degrees of freedom of a t. */
  readonly indexError: number;
  /** 1 those of the catch, 2 a fraction of it, 3 thousands of fish. */
  readonly discardUnits?: number;
  /** −2 lognormal with an sd, −1 normal with an sd; the others have a CV. */
  readonly discardError?: number;
  /** Of its length compositions: 0 multinomial, 1 linear and 2 saturating Dirichlet-multinomial. */
  readonly lengthLikelihood: number;
  /** Of its age compositions, with the codes of `lengthLikelihood`. */
  readonly ageLikelihood: number;
  /** In how many of the first length bins the sexes are not told apart. */
  readonly unsexedLengthBins: number;
  /** In how many of the first age bins the sexes are not told apart. */
  readonly unsexedAgeBins: number;
}

/** What every record of a Stock Synthesis data file starts with. */
export interface SynthesisRecord {
  /** The line of the file on which it starts, counting from 1. */
  readonly line: number;
  /** A negative year switches the record off, but a catch of the year −999 is the equilibrium catch. */
  readonly year: number;
  /** From 1 to just under 13; negative in a super-period, and plus 1000 for a fishery's exact time. For a catch, the season. */
  readonly month: number;
  /** Its fleet or survey, counting from 1. A negative number switches the record off. */
  readonly fleet: number;
}

/** One record of a catch, an index or discards in a Stock Synthesis data file. */
export interface SynthesisValue extends SynthesisRecord {
  /** In the fleet's `catchUnits`, `indexUnits` or `discardUnits`. */
  readonly value: number;
  /** Its error. That of a catch is the sd of the log; for others, see the fleet's `indexError` or `discardError`. */
  readonly se: number;
}

/** One sample of lengths or ages in a Stock Synthesis data file. */
export interface SynthesisComposition extends SynthesisRecord {
  /** With two sexes: 0 both, pooled in the females' bins; 1 females; 2 males; 3 both, with their ratio. */
  readonly sex: number;
  /** 0 the whole catch, 1 the discards, 2 the retained catch. */
  readonly partition: number;
  /** The sample size. */
  readonly n: number;
  /** With two sexes, the females' bins and then the males'. */
  readonly amounts: readonly number[];
}

/** A sample of ages, which may be of only some lengths. */
export interface SynthesisAges extends SynthesisComposition {
  /** Which of the file's `ageingErrors` it was read with, counting from 1. */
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
  /** The file's name, as messages give it. */
  readonly file: string;
  /** The first and the last year. */
  readonly years: readonly [number, number];
  /** The length of each season, in months. */
  readonly seasonMonths: readonly number[];
  /** 1 is 1 January, and fractions are allowed. */
  readonly spawningMonth: number;
  /** 1 or 2; or −1 for one sex, of which only the females count in SSB. */
  readonly sexes: number;
  /** The plus group. Ages start at 0. */
  readonly oldestAge: number;
  /** The number of areas. */
  readonly areas: number;
  /** Fleets and surveys alike. A record's fleet 1 is the first of them. */
  readonly fleets: readonly SynthesisFleet[];
  /** The retained catches, by fleet, year and season. Like all the lists of records, it has those that are switched off. */
  readonly catches: readonly SynthesisValue[];
  /** The values of the surveys, and of the fisheries' indices. */
  readonly indices: readonly SynthesisValue[];
  /** The amounts or the fractions discarded. */
  readonly discards: readonly SynthesisValue[];
  /** The records of mean body size, without their values. */
  readonly meanSizes: readonly SynthesisRecord[];
  /** The length of `meanSizes`. */
  readonly meanSizeRecords: number;
  /** The lower edges of the population's length bins, in cm. */
  readonly populationBins: readonly number[];
  /** The lower edges of the data's length bins, in cm. Empty if the file has no length data. */
  readonly lengthBins: readonly number[];
  /** The length compositions, over `lengthBins`. */
  readonly lengths: readonly SynthesisComposition[];
  /** The lower edges of the data's age bins. Empty if the file has no age data. */
  readonly ageBins: readonly number[];
  /** By true age from 0: the mean age read, and its sd. */
  readonly ageingErrors: readonly { readonly mean: readonly number[]; readonly sd: readonly number[] }[];
  /** The age compositions and the ages at length, over `ageBins`. */
  readonly ages: readonly SynthesisAges[];
  /** Whether line breaks had to be heeded to read it, since some settings or the end of some list have too few or too many values. */
  readonly isByLine: boolean;
}
