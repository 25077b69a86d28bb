// Fitting a model.
export { Assessment, countEffects, type FitOptions, fitModel, Prepared, type StoredAssessment } from "./assessment.js";
export * from "./moved.js";
export type * from "./result/types.js";
