import type { PluginOptions } from "@wham-ts/model";
import type { Task } from "@wham-ts/runner";
import { hindcastTask } from "./hindcast.js";
import { jitterTask } from "./jitter.js";
import { leaveOutTask } from "./leave-out.js";
import { profileTask } from "./profiles.js";
import { peelTask } from "./retrospective.js";
import { chainTask } from "./sample.js";
import { valueProfileTask } from "./value-profiles.js";

export { type BiasCorrection, biasCorrection } from "./bias-correction.js";
export { type ComparableGroup, comparableGroups } from "./comparable.js";
export { type Candidate, type Comparison, type ComparisonGroup, type ComparisonRow, compare } from "./compare.js";
export { differences } from "./differences.js";
export { type Forecast, type Hindcast, type HindcastOptions, hindcast } from "./hindcast.js";
export { type Jitter, type JitterOptions, jitter } from "./jitter.js";
export { type LeaveOut, leaveOut } from "./leave-out.js";
export { type PlainResidual, plainResiduals } from "./plain-residuals.js";
export { type ProfileOptions, type Profiles, profile } from "./profiles.js";
export { checkPeels } from "./refit.js";
export type { Residuals, SourceResiduals } from "./residual-tables.js";
export { type ProcessResiduals, processResiduals, residuals } from "./residuals.js";
export { type Peel, type Retrospective, type RetrospectiveOptions, retrospective, trendsIn } from "./retrospective.js";
export { type RhoAdjustment, rhoAdjusted } from "./rho-adjustment.js";
export { type Posterior, type SampleOptions, type Samples, sample } from "./sample.js";
export { succeeded, type Trends, trendsOf } from "./summary.js";
export { type ValueProfile, type ValueProfileOptions, valueProfile } from "./value-profiles.js";

/** What a worker must serve in order to run the diagnostics. */
export const diagnosticTasks: readonly Task<never, never, unknown, PluginOptions>[] = [
  peelTask,
  jitterTask,
  hindcastTask,
  leaveOutTask,
  profileTask,
  valueProfileTask,
  chainTask,
];
