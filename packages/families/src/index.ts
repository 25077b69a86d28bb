export { type Exploration, explore } from "./explore.js";
export type { Family, FamilyFile, Member } from "./family.js";
export type { MemberFit } from "./fits.js";
export { loadFamily } from "./load.js";
export type * from "./result.js";
export { familyTask } from "./task.js";
export type { ExploreOptions } from "./work.js";
