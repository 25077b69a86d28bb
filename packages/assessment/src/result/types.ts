// The result file. A key that would be empty is left out, and a number that does not exist is `null`.
import type { Fault } from "@wham-ts/formats";
import type { Likelihood, Remedy } from "@wham-ts/laplace";
import type { Range } from "@wham-ts/model/lists";
import type { AdviceResult } from "./advice-types.js";
import type {
  Discarded,
  Estimate,
  FleetResult,
  IndexResult,
  LogEstimate,
  Series,
  TagsResult,
  TrajectoryResult,
  Value,
} from "./population-types.js";

export type * from "./advice-types.js";
export type * from "./population-types.js";

/** Something that a reader of the fit should know, in the model file's words. */
export interface Explanation {
  /**
   * A parameter at a `limit`; one that is `uninformed` by the data; some that are `confounded`; a search that stopped at a
   * `saddle` or with too steep a `gradient`; or a model that is `unfitted`.
   */
  kind: "limit" | "uninformed" | "confounded" | "saddle" | "gradient" | "unfitted";
  /** Whether it is why the fit did not converge. */
  failure: boolean;
  /** By their paths, with the element in brackets. */
  parameters: string[];
  /** What was found. */
  message: string;
  /** What to try. */
  advice: string;
}

/** All that a fit reports, as plain JSON. This is what `result.json` holds. */
export interface Result extends TrajectoryResult, AdviceResult, Discarded<Series> {
  /** The version of this layout. */
  format: 1;
  /** How many rounds of corrections to the equations it has had. Release 0.1.0 wrote none. */
  revision?: number;
  /** The model's name. */
  name: string;
  /** The first and the last, which is a plus group. */
  ages: Range;
  /** The lower edge of each length bin, if the model has lengths. */
  lengths?: number[];
  /** If it is false, do not use the numbers: `explanations` says why. */
  converged: boolean;
  /** The negative log-likelihood, with the random effects integrated out. */
  nll: number;
  /** 2 `nll` + 2 `fixedEffects`. It compares only models of the same data. */
  aic: number;
  /** The greatest absolute slope of `nll` in a fixed effect. */
  maxGradient: number;
  /** How many are estimated. */
  fixedEffects: number;
  /** How many are integrated out. */
  randomEffects: number;
  /** In a REML fit: how many of the `randomEffects` are fixed effects that were integrated out. */
  reml?: { integrated: number };
  /** Why the fit did not converge, and then anything else that is amiss at its optimum. */
  explanations?: Explanation[];
  /** What the fit did after its first search failed. */
  remedies?: Remedy[];
  /** What was doubtful in the model file or the data. */
  warnings?: Fault[];
  /** The objective at the fitted random effects, before they are integrated out. */
  jointNll: number;
  /** The terms of `jointNll`, by their paths. */
  likelihood: Record<string, number>;
  /** The joint objective and its terms at the starting values. */
  start: Likelihood;
  /** By path, as in `stocks.cod.recruitment.effects.temperature`. */
  parameters: Record<string, LogEstimate<Value | Value[]> | Estimate<Value | Value[]>>;
  /** The fitted catch of all fleets, as reported. Release 0.1.0 did not give it. */
  catch?: LogEstimate<Series>;
  /** Each fleet's F, catch and predicted data, by its name. */
  fleets: Record<string, FleetResult>;
  /** Each index's catchability and predicted data, by its name. */
  indices: Record<string, IndexResult>;
  /** The fit to each tagging program, by its name. */
  tags?: Record<string, TagsResult>;
  /** For each of their rows, in the order of the model's. */
  scannedTags?: Record<string, { predictedRecaptures: Value[] }>;
}
