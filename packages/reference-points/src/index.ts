export { asReported, catchesOf, NO_FISHING, quotasTaken, takingCatch, takingMost } from "./catches.js";
export {
  type Conditions,
  type FishedStock,
  fishingAt,
  fishingByFleet,
  fullF,
  peakAge,
  type SimpleStock,
  type Sorting,
  simpleConditions,
  withFishing,
  withFleetFactors,
} from "./conditions.js";
export {
  GIVEN_FBAR,
  GIVEN_SSB,
  type GivenName,
  type GivenPoints,
  icesFbar,
  type Yardsticks,
  yardsticksOf,
} from "./given.js";
export {
  constantCatch,
  constantF,
  type HarvestRule,
  hockeyStick,
  type Perception,
  sprRule,
  withChangeLimit,
} from "./harvest-rules.js";
export { type Basis, type CatchMeasure, type PerRecruit, perRecruit, yieldsOf } from "./per-recruit.js";
export { chanceOf, type Kobe, kobe, OVERFISHED_BELOW, type Ratios, type Thresholds } from "./status.js";
export {
  catchesAt,
  f01Point,
  fMaxPoint,
  msyPoint,
  type NoAnswer,
  type PerRecruitOptions,
  type ReferencePoint,
  sprPoint,
  ssbAt,
  unfishedSsbPerRecruit,
} from "./targets.js";
