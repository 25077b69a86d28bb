import type { CompositionLikelihood } from "./composition.js";
import { linearDirichletMultinomial, multinomial, saturatingDirichletMultinomial } from "./counts.js";
import { dirichlet } from "./dirichlet.js";
import { correlatedLogisticNormal, logisticNormal } from "./logistic-normal.js";
import { tweedie } from "./tweedie.js";
import { binomialZeros, logisticZeros } from "./zero-inflated.js";
import { dropZeros, poolZeros } from "./zeros.js";

export { type Composition, type CompositionLikelihood, composition, type Sample } from "./composition.js";
export { type Correlations, independent, neighbourly, type Regression, unstructured } from "./correlations.js";
export { logNormal, logNormalAbout, logSdOf } from "./lognormal.js";
export { negativeBinomial } from "./negative-binomial.js";

/** The built-in likelihoods of compositions, by their names in a model file and in R WHAM. */
export const compositionLikelihoods: Readonly<Record<string, CompositionLikelihood>> = {
  multinomial,
  "dir-mult": saturatingDirichletMultinomial,
  "dir-mult-linear": linearDirichletMultinomial,
  "dirichlet-miss0": dirichlet(dropZeros),
  "dirichlet-pool0": dirichlet(poolZeros),
  "logistic-normal-miss0": logisticNormal(dropZeros),
  "logistic-normal-ar1-miss0": correlatedLogisticNormal,
  "logistic-normal-pool0": logisticNormal(poolZeros),
  "logistic-normal-01-infl": logisticZeros,
  "logistic-normal-01-infl-2par": binomialZeros,
  mvtweedie: tweedie,
};
