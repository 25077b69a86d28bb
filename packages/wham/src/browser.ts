// All of WHAM that needs no files or threads.

export {
  Assessment,
  type FitOptions,
  fitModel,
  Prepared,
  type Result,
  type StoredAssessment,
} from "@wham-ts/assessment";
export {
  biasCorrection,
  comparableGroups,
  compare,
  hindcast,
  jitter,
  leaveOut,
  plainResiduals,
  processResiduals,
  profile,
  residuals,
  retrospective,
  sample,
  valueProfile,
} from "@wham-ts/diagnostics";
export type { MovementForm, SelectivityForm, StockRecruitCurve } from "@wham-ts/dynamics";
export { type Exploration, explore, type Family, type FamilyFile, loadFamily } from "@wham-ts/families";
export { describeFault, type Fault, InputError } from "@wham-ts/formats";
export type { GrowthCurve } from "@wham-ts/growth";
export {
  type Imported,
  type ImportOptions,
  importData,
  type LedgerEntry,
  loadModel,
  type ModelOptions,
} from "@wham-ts/importers";
export { DESIGNS, fitIncrements, incrementStudy, indexCsv, rankVariants, readIncrements } from "@wham-ts/increments";
export { estimate, logEstimate } from "@wham-ts/laplace";
export type { CompositionLikelihood } from "@wham-ts/likelihoods";
export {
  type AdviceFile,
  exportModel,
  type Files,
  type Folder,
  filesIn,
  jsonSchema,
  type Model,
  type ModelFile,
  type NamedContent,
  type PluginOptions,
} from "@wham-ts/model";
export type { HarvestRule } from "@wham-ts/reference-points";
export {
  comparisonReport,
  type FitRecord,
  familyReport,
  familySummary,
  familyTables,
  fitReport,
  incrementsReport,
  mseReport,
  type Report,
  riskReport,
  summary,
  tables,
} from "@wham-ts/report";
export { html } from "@wham-ts/report/html";
export { type Runner, RunnerError, serve, webWorkers } from "@wham-ts/runner";
export {
  loadRiskStudy,
  loadStudy,
  mse,
  type RiskStudy,
  riskAnalysis,
  type Study,
  selfTest,
  simulate,
  stochasticProjections,
} from "@wham-ts/simulation";
export { project } from "./project.js";
export { importRWham, type RWhamImport, type RWhamOptions } from "./r-wham/index.js";
export { packFit, type SavedFit, savedFit, unpackFit } from "./stored.js";
export { tasks } from "./tasks.js";
export { VERSION } from "./version.js";
