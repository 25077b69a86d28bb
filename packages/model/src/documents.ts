// For programs that read or write files of keys in the manner of a model file, such as importers and studies.
export { keys } from "./file/idiom-schemas.js";
export { merge, valueAt, withoutNulls } from "./file/merge.js";
export { asap3Files } from "./file/schema.js";
export { PLACEHOLDER, suggest } from "./file/validate.js";
export { checkAgainst, isNamedContent, openDocument } from "./resolve/document.js";
export { Reader } from "./resolve/reader.js";
export { settleFitWarnings, settleWarnings } from "./review/acknowledge.js";
export { reviewStudy } from "./review/study.js";
export { distinctNames, slug } from "./write/names.js";
