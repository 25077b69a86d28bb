// The model as a function, and what can be read from the population that it gives.

export { catchesIn, fbarIn, landingsIn, reportedCatchesIn, totalSsb } from "./advice/totals.js";
export type { Manager, Population, Trajectory } from "./equations/assess.js";
export { withDefinitionsOf } from "./equations/definitions.js";
export { withInitialPeakAge } from "./equations/initial-numbers.js";
export { modelFunction } from "./equations/model-function.js";
export { cellSd } from "./equations/numbers-at-age.js";
export { predictedCatch, predictedIndex, predictedNumbers } from "./equations/samples.js";
export { stateLabel } from "./equations/walk.js";
export { predictionOf } from "./result/compositions.js";
export type { Draft } from "./result/draft.js";
export { parametersResult } from "./result/population.js";
