export { type Count, type CountLikelihood, observeRecaptures, type Recaptures, recaptureResiduals } from "./counts.js";
export { Liberty, type Release, type Spell, type TaggedFish, type Tagging } from "./liberty.js";
