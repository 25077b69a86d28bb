export { Assessment, countEffects, type FitOptions, fitModel, modelFunction, Prepared } from "./assessment.js";
export type { ModelFile } from "./file/schema.js";
export type { Plugin } from "./forms.js";
export { loadModel } from "./load.js";
export type { Model } from "./model/model.js";
export type * from "./result/types.js";
