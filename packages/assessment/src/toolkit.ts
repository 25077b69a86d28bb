// What diagnostics, simulations and reports are built from: the model as a function, and ways to change a Model.
export { equilibriaOf } from "./advice/prevailing.js";
export { type Projection, project, recruitmentForecast } from "./advice/projection.js";
export { defaultScenario } from "./advice/scenarios.js";
export { modelFunction } from "./assessment.js";
export type { Manager, Population, Trajectory } from "./equations/assess.js";
export { predictedCatch, predictedIndex } from "./equations/samples.js";
export { keys } from "./file/idiom-schemas.js";
export { withoutNulls } from "./file/merge.js";
export { suggest } from "./file/validate.js";
export { formsOf } from "./forms.js";
export {
  byName,
  describeRuns,
  groupBy,
  lengthOf,
  mapValues,
  membersOf,
  positions,
  type Range,
  total,
} from "./lists.js";
export { check as checkAgainst, open as openDocument } from "./load.js";
export type { FishingRule, Scenario } from "./model/advice.js";
export type { Parameter } from "./model/idioms.js";
export { calendarOf, covariateYears } from "./model/model.js";
export {
  COMPOSITION_KINDS,
  type CompositionKind,
  type CompositionObservation,
  type Observation,
  type Source,
  totalsTerm,
} from "./model/sources.js";
export { effectsOf, labelOf, type Observed, observationsOf, parametersOf, withObservations } from "./model/traverse.js";
export { endingIn, extendedTo } from "./model/years.js";
export { catchesIn } from "./result/advice.js";
export type { Draft } from "./result/draft.js";
export { parametersResult } from "./result/population.js";
export { fbarIn, totalSsb } from "./result/trajectory.js";
