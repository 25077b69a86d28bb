export { covariateEffect } from "./effects.js";
export { autoregressive, type Conditional, type Field, fill, nextRow, threeWay } from "./field.js";
