// The model file, the Model that it resolves into, and ways to read and change a Model.
export { jsonSchema } from "./file/json-schema.js";
export { type Files, filesIn, type LoadOptions } from "./file/reader.js";
export type {
  AdviceFile,
  ModelFile,
  ModelFileWith,
  WrittenBlock,
  WrittenCovariate,
  WrittenDeviations,
  WrittenEffect,
  WrittenFleet,
  WrittenIndex,
  WrittenParameter,
  WrittenScenario,
  WrittenStock,
} from "./file/written.js";
export { type Forms, formNamed, formsOf, type Plugin, type PluginOptions, type WithPlugins } from "./forms.js";
export { type ResolveOptions, resolveModel, withAdvice } from "./load.js";
export {
  type Advice,
  AVERAGED,
  type Averaged,
  type FishingRule,
  type Input,
  type RiskRule,
  type Scenario,
} from "./model/advice.js";
export type { Table } from "./model/along.js";
export { type Cell, fishedBy, type NumbersAtAge, type Walk } from "./model/at-age.js";
export { centred, lackingCentres, recentred } from "./model/centres.js";
export {
  blockActsIn,
  type Deviations,
  type Effect,
  elementOf,
  givenValue,
  hasDensity,
  type Parameter,
  type Varying,
} from "./model/idioms.js";
export { alongYears, type Observed } from "./model/layout.js";
export { calendarOf, covariateYears, gridOf, hasMultiplier, hasRetention } from "./model/model.js";
export { CATCH_PARTS, compositionsOf, keptIn, omittedAges, rowsOf, type Sampled, sourceOfTerm } from "./model/parts.js";
export { peeled, withCarriedF } from "./model/peels.js";
export { blocksOf, gearOf, type Unit, unitsOf, withBlocks } from "./model/sexes.js";
export {
  amountsOf,
  COMPOSITION_KINDS,
  type CompositionKind,
  type CompositionObservation,
  type Covariate,
  type Fleet,
  hasCatchIn,
  type Index,
  NO_BLOCK,
  type Observation,
  reportedCatches,
  SEXES,
  type SelectivityBlock,
  type Sex,
  type Source,
  totalsTerm,
} from "./model/sources.js";
export type {
  AnnualRecruitment,
  Growth,
  InitialNumbers,
  Movement,
  NaturalMortality,
  Stock,
  Weight,
} from "./model/stock.js";
export { spawningRegionsOf } from "./model/stock.js";
export { placeOfFleet, seasonsOfCell, type TagCell, type TagProgram, type TagRelease } from "./model/tags.js";
export {
  deviationsOf,
  effectsOf,
  isDiffuse,
  labelOf,
  observationsOf,
  parametersIn,
  parametersOf,
  recruitmentCurves,
  withObservations,
  withParameters,
  yearSeen,
} from "./model/traverse.js";
export { closedForGood, endingIn, extendedTo, withRowsTo } from "./model/years.js";
export type { NamedContent } from "./resolve/document.js";
export { LIMITS } from "./resolve/frame.js";
export type { Model } from "./resolve/origin.js";
export { asFirstReleased, upgraded } from "./upgrade.js";
export { exportModel } from "./write/export.js";
export { type Folder, writeModelFolder } from "./write/folder.js";
