export { covariateEffect } from "./effects.js";
export { autoregressive, type Conditional, exchangeable, type Field, fill, nextRow, threeWay } from "./field.js";
