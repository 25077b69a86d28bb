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
  /** The residuals of the random effects, from `wham residuals`. */
  processResiduals?: ProcessResiduals;
  /** Refits from scattered starts, from `wham jitter`. */
  jitter?: Jitter;
  /** Forecasts of withheld index values, from `wham hindcast`. */
  hindcast?: Hindcast;
  /** Refits without each index, from `wham leave-out`. */
  leaveOut?: LeaveOut;
  /** Likelihood profiles of estimated parameters, from `wham profile`. */
  profiles?: Profiles;
  /** By the parameter's name, refits at given values of it, from `wham profile --values`. */
  valueProfiles?: Record<string, ValueProfile>;
  /** A summary of draws from the posterior, from `wham sample`. */
  samples?: Samples;
  /** Means over the random effects, from `wham bias-correct`. */
  biasCorrection?: BiasCorrection;
  /** Refits to data simulated from the fit, from `wham self-test`. */
  selfTest?: SelfTest;
  /** Fits of another model to such data, from `wham self-test --model`. */
  crossTest?: SelfTest;
  /** Simulated futures under each projection, from `wham simulate --projections`. */
  stochasticProjections?: StochasticProjections;
}

/** A fit's result, with its retrospective analysis and its residuals if they have been run. */
export type FullResult = Result & { retrospective?: Retrospective; residuals?: Residuals };

/** All that tables and reports see of a fit. */
export interface FitRecord {
  /** The model that was fitted, with its data. */
  readonly model: Model;
  /** The fit's result, as `result.json` holds it. */
  readonly result: FullResult;
  /** The later analyses that have been run. The report has a part for each one that is here. */
  readonly analyses?: Analyses;
  /** The version of the program that made the fit, which the report's section Model shows. */
  readonly version?: string;
  /** The day of the fit, as text to be shown beside the version. */
  readonly date?: string;
}
