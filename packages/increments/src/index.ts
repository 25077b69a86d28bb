export { type Fish, readIncrements } from "./data.js";
export { DESIGNS } from "./designs.js";
export { fitIncrements, type IncrementFit, type IncrementOptions, indexCsv, rankVariants } from "./fit.js";
export { VARIANTS, type Variant, type Widths } from "./model.js";
export { type Design, simulateOtoliths } from "./simulate.js";
export { type IncrementScenario, type IncrementStudy, incrementStudy, incrementTask } from "./study.js";
