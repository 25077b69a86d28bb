export { asReported, catchesOf, NO_FISHING, takingCatch, takingMost } from "./catches.js";
export {
  type Conditions,
  type FishedStock,
  fishingAt,
  fishingByFleet,
  fullF,
  peakAge,
  type SimpleStock,
  simpleConditions,
  withFleetFactors,
} from "./conditions.js";
export {
  constantCatch,
  constantF,
  type HarvestRule,
  hockeyStick,
  type Perception,
  sprRule,
  withChangeLimit,
} from "./harvest-rules.js";
export { type PerRecruit, perRecruit } from "./per-recruit.js";
export { type Kobe, kobe, OVERFISHED_BELOW, type Ratios } from "./status.js";
export {
  f01Point,
  fMaxPoint,
  msyPoint,
  type NoAnswer,
  type PerRecruitOptions,
  type ReferencePoint,
  sprPoint,
  unfishedSsbPerRecruit,
} from "./targets.js";
