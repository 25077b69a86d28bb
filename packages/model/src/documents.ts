// For programs that read or write files of keys in the manner of a model file, such as importers and studies.

export type { Layer } from "./file/layers.js";
export { merge, valueAt, withoutNulls } from "./file/merge.js";
export { Reader } from "./file/reader.js";
export { PLACEHOLDER, suggest } from "./file/validate.js";
export { keys } from "./file/validator.js";
export { checkKey } from "./load.js";
export { checkAgainst, isNamedContent, openDocument } from "./resolve/document.js";
export { settleFitWarnings, settleWarnings } from "./review/acknowledge.js";
export { reviewStudy } from "./review/study.js";
export { distinctNames, slug } from "./write/names.js";
