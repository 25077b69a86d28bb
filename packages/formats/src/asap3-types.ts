import type { Fault } from "./faults.js";

/** Rows by year, with the line that they start on. */
export interface Asap3Table {
  readonly line: number;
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
  readonly name?: string;
  readonly weight: Asap3Table;
  readonly discardWeight: Asap3Table | undefined;
  /** By year, counting from 1. */
  readonly blocks: readonly number[];
  readonly ages: readonly [number, number];
  readonly releaseMortality: number;
  /** The amounts at age, and then the total weight. */
  readonly catch: Asap3Table;
  readonly discards: Asap3Table;
  readonly lambda: number;
  readonly cv: readonly number[];
  readonly discardCv: readonly number[];
  readonly sampleSize: readonly number[];
  readonly discardSampleSize: readonly number[];
  readonly firstF: number;
}

/** One index of an ASAP3 file. Those that are switched off are read too: see `used`. */
export interface Asap3Index {
  readonly name?: string;
  readonly used: boolean;
  readonly compositionUsed: boolean;
  /** 1 biomass, 2 numbers. */
  readonly units: number;
  readonly compositionUnits: number;
  readonly weight: Asap3Table | undefined;
  readonly month: number;
  readonly monthLine: number;
  /** The fleet whose selectivity it takes, counting from 1; or −1. */
  readonly linkedFleet: number;
  readonly selectivity: Asap3Selectivity;
  readonly ages: readonly [number, number];
  /** Year, value, CV, the amounts at age, and the sample size. */
  readonly data: Asap3Table;
  readonly lambda: number;
  readonly catchability: number;
}

/** The contents of an ASAP3 data file, with ASAP's own codes kept. */
export interface Asap3 {
  readonly file: string;
  readonly years: readonly [number, number];
  readonly ages: number;
  readonly naturalMortality: Asap3Table;
  readonly fecundityOption: number;
  readonly spawningTime: number;
  readonly maturity: Asap3Table;
  readonly spawningWeight: Asap3Table;
  readonly fbarAges: readonly [number, number];
  /** 1 for a plain mean; otherwise weighted by numbers or biomass. */
  readonly fbarWeighting: number;
  readonly blocks: readonly Asap3Selectivity[];
  readonly fleets: readonly Asap3Fleet[];
  readonly indices: readonly Asap3Index[];
  readonly initialNumbers: readonly number[];
  /** What the file penalizes with a weight above 0, such as "steepness". */
  readonly penalties: readonly string[];
  readonly projects: boolean;
  readonly warnings: readonly Fault[];
}
