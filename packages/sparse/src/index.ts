export { Cholesky, type CholeskyOptions } from "./cholesky.js";
export { densePattern, type Pattern } from "./pattern.js";
