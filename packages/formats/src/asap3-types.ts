import type { Fault } from "./faults.js";

/** One table of an ASAP3 file. */
export interface Asap3Table {
  /** The line of the file on which it starts, counting from 1. */
  readonly line: number;
  /** Its values, with the file's codes for gaps kept. There is a row for each year, except in a table of selectivity. */
  readonly rows: readonly (readonly number[])[];
}

/** The selectivity of a block or an index in an ASAP3 file, with the settings of all three forms. */
export interface Asap3Selectivity {
  /** 1 age-specific, 2 logistic, 3 double logistic. */
  readonly form: number;
  /** Value, phase, lambda and CV; for the ages, then the logistic's two, then the double logistic's four. */
  readonly table: Asap3Table;
}

/** One fleet of an ASAP3 file, as it is written there. */
export interface Asap3Fleet {
  /** From the file's `#$` comments. Absent unless there is exactly one for each fleet and index. */
  readonly name?: string;
  /** The weights of the catch, by year and age. */
  readonly weight: Asap3Table;
  /** The weights of the discards, by year and age. Undefined if their pointer names no table. */
  readonly discardWeight: Asap3Table | undefined;
  /** By year, the number of its selectivity block, counting from 1. */
  readonly blocks: readonly number[];
  /** The first and last age that it selects, counting from 1. */
  readonly ages: readonly [number, number];
  /** The share of released fish that die. */
  readonly releaseMortality: number;
  /** By year: the amounts at age, and then the total weight. */
  readonly catch: Asap3Table;
  /** Laid out as `catch`, and not multiplied by `releaseMortality`. */
  readonly discards: Asap3Table;
  /** The weight of the total catch in ASAP's likelihood. */
  readonly lambda: number;
  /** By year, the CV of the total catch. */
  readonly cv: readonly number[];
  /** By year, the CV of the total discards. */
  readonly discardCv: readonly number[];
  /** By year, the effective sample size of the catch at age. */
  readonly sampleSize: readonly number[];
  /** By year, the effective sample size of the discards at age. */
  readonly discardSampleSize: readonly number[];
  /** The starting value of the first year's fully selected F. */
  readonly firstF: number;
}

/** One index of an ASAP3 file. Those that are switched off are read too: see `used`. */
export interface Asap3Index {
  /** From the file's `#$` comments. Absent unless there is exactly one for each fleet and index. */
  readonly name?: string;
  /** Whether the file switches the index on. */
  readonly used: boolean;
  /** Whether the file switches its age compositions on. */
  readonly compositionUsed: boolean;
  /** 1 biomass, 2 numbers. */
  readonly units: number;
  /** Of the amounts at age: 1 biomass, 2 numbers. */
  readonly compositionUnits: number;
  /** Its weights, by year and age. Undefined if their pointer names no table. */
  readonly weight: Asap3Table | undefined;
  /** When it is taken: 1 is 1 January, and fractions are allowed. −1 means the average over the year. */
  readonly month: number;
  /** The line of the file on which the months of the indices start. */
  readonly monthLine: number;
  /** The fleet whose selectivity it takes, counting from 1; or −1. */
  readonly linkedFleet: number;
  /** Its own selectivity. ASAP does not use that if there is a `linkedFleet`. */
  readonly selectivity: Asap3Selectivity;
  /** The first and last age that it counts, counting from 1. */
  readonly ages: readonly [number, number];
  /** Year, value, CV, the amounts at age, and the sample size. */
  readonly data: Asap3Table;
  /** The weight of its totals in ASAP's likelihood. */
  readonly lambda: number;
  /** The starting value of q. */
  readonly catchability: number;
}

/** The contents of an ASAP3 data file, with ASAP's own codes kept. */
export interface Asap3 {
  /** The file's name, as messages give it. */
  readonly file: string;
  /** The first and the last year. */
  readonly years: readonly [number, number];
  /** The number of ages, which count from 1. */
  readonly ages: number;
  /** M, by year and age. */
  readonly naturalMortality: Asap3Table;
  /** 0 if SSB is numbers × maturity × weight; 1 if it is numbers × maturity. */
  readonly fecundityOption: number;
  /** The fraction of the year that passes before spawning. */
  readonly spawningTime: number;
  /** The proportion mature, by year and age. */
  readonly maturity: Asap3Table;
  /** The weights for SSB, by year and age. */
  readonly spawningWeight: Asap3Table;
  /** The first and last age of Fbar, counting from 1. They are not checked against `ages`. */
  readonly fbarAges: readonly [number, number];
  /** 1 for a plain mean; otherwise weighted by numbers or biomass. */
  readonly fbarWeighting: number;
  /** The fleets' selectivity blocks. A fleet's block 1 is the first of them. */
  readonly blocks: readonly Asap3Selectivity[];
  /** In the order of the file. */
  readonly fleets: readonly Asap3Fleet[];
  /** In the order of the file, with those that are switched off. */
  readonly indices: readonly Asap3Index[];
  /** The starting values of the first year's numbers, by age. */
  readonly initialNumbers: readonly number[];
  /** What the file penalizes with a weight above 0, such as "steepness". */
  readonly penalties: readonly string[];
  /** Whether the file asks for projections. Their settings are not kept. */
  readonly projects: boolean;
  /** One for each field whose surplus values were skipped. */
  readonly warnings: readonly Fault[];
}
