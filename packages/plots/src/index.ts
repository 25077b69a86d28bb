export { readingAt } from "./hover.js";
export { paged } from "./layout.js";
export { type RenderOptions, render } from "./render.js";
export * from "./specs.js";
