// R WHAM's saved objects. The package `wham` adds the check against R's nll, and is the way to import one.
export { type ConversionOptions, convertSavedModel, type RConversion, type RParameters } from "./convert.js";
export { readSavedModel, type SavedModel } from "./saved.js";
