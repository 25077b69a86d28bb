// The model as a function, and what can be read from the population that it gives.
export type { Manager, Population, Trajectory } from "./equations/assess.js";
export { modelFunction } from "./equations/model-function.js";
export { predictedCatch, predictedIndex } from "./equations/samples.js";
export { catchesIn } from "./result/advice.js";
export type { Draft } from "./result/draft.js";
export { parametersResult } from "./result/population.js";
export { fbarIn, totalSsb } from "./result/trajectory.js";
