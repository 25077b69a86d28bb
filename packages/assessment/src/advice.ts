// Reference points and projections of a population.

export { type Future, futureOf, futuresOf } from "./advice/futures.js";
export { equilibriaOf } from "./advice/prevailing.js";
export { type Projection, project, recruitmentForecast } from "./advice/projection.js";
export { defaultScenario } from "./advice/scenarios.js";
export { type World, worldsOf } from "./advice/worlds.js";
