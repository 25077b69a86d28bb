export { type RenderOptions, render } from "./render.js";
export * from "./specs.js";
