import type { Task } from "@wham-ts/runner";
import { type LoopEnvironment, loopTask } from "./closed-loop.js";
import { riskTask } from "./risk-replicate.js";
import { selfTestTask } from "./self-test.js";
import { projectionTask } from "./stochastic-projections.js";

export type { Loop, LoopEnvironment, LoopItem } from "./closed-loop.js";
export { type Evaluation, type MseOptions, mse, type ScenarioOutcome } from "./mse.js";
export { type RiskAnalysis, type RiskScenario, riskAnalysis } from "./risk.js";
export { isRiskStudy, loadRiskStudy, type RiskFile, type RiskStudy } from "./risk-study.js";
export { type Accuracy, type SelfTest, type SelfTestOptions, selfTest } from "./self-test.js";
export { type Simulated, type SimulateOptions, simulate, type Truth, trueSeries } from "./simulate.js";
export { type StochasticProjections, stochasticProjections } from "./stochastic-projections.js";
export { loadStudy, type Study, type StudyFile, type StudySources } from "./study.js";

/** What a worker must serve in order to run the simulations. */
export const simulationTasks: readonly Task<never, never, unknown, LoopEnvironment>[] = [
  selfTestTask,
  projectionTask,
  loopTask,
  riskTask,
];
