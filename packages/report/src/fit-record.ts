import type { Result } from "@wham-ts/assessment";
import type {
  BiasCorrection,
  Hindcast,
  Jitter,
  LeaveOut,
  ProcessResiduals,
  Profiles,
  Residuals,
  Retrospective,
  Samples,
  ValueProfile,
} from "@wham-ts/diagnostics";
import type { Model } from "@wham-ts/model";
import type { SelfTest, StochasticProjections } from "@wham-ts/simulation";

/** What later analyses add to a fit. */
export interface Analyses {
  processResiduals?: ProcessResiduals;
  jitter?: Jitter;
  hindcast?: Hindcast;
  leaveOut?: LeaveOut;
  profiles?: Profiles;
  /** By the parameter's name. */
  valueProfiles?: Record<string, ValueProfile>;
  samples?: Samples;
  biasCorrection?: BiasCorrection;
  selfTest?: SelfTest;
  crossTest?: SelfTest;
  stochasticProjections?: StochasticProjections;
}

/** A fit's result, with its retrospective analysis and its residuals if they have been run. */
export type FullResult = Result & { retrospective?: Retrospective; residuals?: Residuals };

/** All that tables and reports see of a fit. */
export interface FitRecord {
  readonly model: Model;
  readonly result: FullResult;
  readonly analyses?: Analyses;
  /** Of the program that made it, and the day. */
  readonly version?: string;
  readonly date?: string;
}
