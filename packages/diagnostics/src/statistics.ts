// Statistics of a fit's residuals. They need no refit, and load none of what does.
export { type CompositionFit, compositionFits, type SampleFit } from "./composition-fits.js";
export { plainResiduals } from "./plain-residuals.js";
export {
  type ResidualStatistics,
  type RunsTest,
  residualStatistics,
  runsTest,
  type SeriesFit,
  seriesFits,
} from "./residual-statistics.js";
export { type Adjusted, rhoAdjusted } from "./rho-adjustment.js";
