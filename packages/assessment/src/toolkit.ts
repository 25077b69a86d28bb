// An entry point of release 0.1.0. Each of its names has moved.

export {
  /** @deprecated Import it from `@wham-ts/model`. */
  COMPOSITION_KINDS,
  /** @deprecated Import it from `@wham-ts/model`. */
  type CompositionKind,
  /** @deprecated Import it from `@wham-ts/model`. */
  type CompositionObservation,
  /** @deprecated Import it from `@wham-ts/model`. */
  calendarOf,
  /** @deprecated Import it from `@wham-ts/model`. */
  covariateYears,
  /** @deprecated Import it from `@wham-ts/model`. */
  effectsOf,
  /** @deprecated Import it from `@wham-ts/model`. */
  endingIn,
  /** @deprecated Import it from `@wham-ts/model`. */
  extendedTo,
  /** @deprecated Import it from `@wham-ts/model`. */
  type FishingRule,
  /** @deprecated Import it from `@wham-ts/model`. */
  formsOf,
  /** @deprecated Import it from `@wham-ts/model`. */
  labelOf,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Observation,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Observed,
  /** @deprecated Import it from `@wham-ts/model`. */
  observationsOf,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Parameter,
  /** @deprecated Import it from `@wham-ts/model`. */
  parametersOf,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Scenario,
  /** @deprecated Import it from `@wham-ts/model`. */
  type Source,
  /** @deprecated Import it from `@wham-ts/model`. */
  totalsTerm,
  /** @deprecated Import it from `@wham-ts/model`. */
  withObservations,
} from "@wham-ts/model";
export {
  /** @deprecated Import it from `@wham-ts/model/documents`. */
  checkAgainst,
  /** @deprecated Import it from `@wham-ts/model/documents`. */
  keys,
  /** @deprecated Import it from `@wham-ts/model/documents`. */
  openDocument,
  /** @deprecated Import it from `@wham-ts/model/documents`. */
  suggest,
  /** @deprecated Import it from `@wham-ts/model/documents`. */
  withoutNulls,
} from "@wham-ts/model/documents";
export {
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  byName,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  describeRuns,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  groupBy,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  lengthOf,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  mapValues,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  membersOf,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  positions,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  type Range,
  /** @deprecated Import it from `@wham-ts/model/lists`. */
  total,
} from "@wham-ts/model/lists";
export {
  /** @deprecated Import it from `@wham-ts/assessment/advice`. */
  defaultScenario,
  /** @deprecated Import it from `@wham-ts/assessment/advice`. */
  equilibriaOf,
  /** @deprecated Import it from `@wham-ts/assessment/advice`. */
  type Projection,
  /** @deprecated Import it from `@wham-ts/assessment/advice`. */
  project,
  /** @deprecated Import it from `@wham-ts/assessment/advice`. */
  recruitmentForecast,
} from "./advice.js";
export {
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  catchesIn,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  type Draft,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  fbarIn,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  type Manager,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  modelFunction,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  type Population,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  parametersResult,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  predictedCatch,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  predictedIndex,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  type Trajectory,
  /** @deprecated Import it from `@wham-ts/assessment/population`. */
  totalSsb,
} from "./population.js";
