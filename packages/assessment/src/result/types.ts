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
  kind: "limit" | "uninformed" | "confounded" | "saddle" | "gradient" | "unfitted";
  /** Whether it is why the fit did not converge. */
  failure: boolean;
  /** By their paths, with the element in brackets. */
  parameters: string[];
  message: string;
  advice: string;
}

/** All that a fit reports, as plain JSON. This is what `result.json` holds. */
export interface Result extends TrajectoryResult, AdviceResult, Discarded<Series> {
  format: 1;
  /** How many rounds of corrections to the equations it has had. Release 0.1.0 wrote none. */
  revision?: number;
  name: string;
  ages: Range;
  lengths?: number[];
  converged: boolean;
  nll: number;
  aic: number;
  maxGradient: number;
  fixedEffects: number;
  randomEffects: number;
  /** In a REML fit: how many of the `randomEffects` are fixed effects that were integrated out. */
  reml?: { integrated: number };
  explanations?: Explanation[];
  /** What the fit did after its first search failed. */
  remedies?: Remedy[];
  warnings?: Fault[];
  jointNll: number;
  likelihood: Record<string, number>;
  start: Likelihood;
  parameters: Record<string, LogEstimate<Value | Value[]> | Estimate<Value | Value[]>>;
  /** The fitted catch of all fleets, as reported. Release 0.1.0 did not give it. */
  catch?: LogEstimate<Series>;
  fleets: Record<string, FleetResult>;
  indices: Record<string, IndexResult>;
  tags?: Record<string, TagsResult>;
  /** For each of their rows, in the order of the model's. */
  scannedTags?: Record<string, { predictedRecaptures: Value[] }>;
}
