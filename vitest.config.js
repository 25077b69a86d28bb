export { preset as default } from "./tooling/src/vitest.js";
