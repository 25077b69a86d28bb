export type { ImportOptions } from "./conversion.js";
export { type FolderOptions, type Imported, importData } from "./import-data.js";
export { loadModel, type ModelOptions } from "./load.js";
