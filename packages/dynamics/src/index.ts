export { type Calendar, placeInYear } from "./calendar.js";
export { type MovementForm, type MovementSetting, movementForms, type Timing } from "./movement.js";
export { type Productivity, productivityOf, type StockRecruitCurve, stockRecruitCurves } from "./recruitment.js";
export { type CatchPart, fishingDeaths, inTurn, type Selection, sortedInto } from "./retention.js";
export { selectivityForms } from "./selectivity.js";
export type { Grid, SelectivityForm } from "./selectivity-form.js";
export { bySex, femaleShareOf, type MixedNumbers, nextOfBothSexes } from "./sexes.js";
export { type Numbers, type StockConditions, StockYear } from "./stock-year.js";
