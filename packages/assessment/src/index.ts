// Fitting a model.
export { Assessment, countEffects, type FitOptions, fitModel, Prepared, type StoredAssessment } from "./assessment.js";
export type { AdviceFile } from "./file/advice-schemas.js";
export { jsonSchema } from "./file/json-schema.js";
export type { ModelFile } from "./file/schema.js";
export type { Plugin, PluginOptions } from "./forms.js";
export type { ImportOptions } from "./import/conversion.js";
export { exportModel } from "./import/export.js";
export { type Imported, importData } from "./import/import.js";
export type { Folder } from "./import/write.js";
export { loadModel, type ModelOptions, type NamedContent } from "./load.js";
export type { Model } from "./model/model.js";
export { type Files, filesIn } from "./resolve/reader.js";
export type * from "./result/types.js";
