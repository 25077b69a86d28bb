// Another way of writing the same model gives the same result, reference points and advice.

import { fitModel } from "@wham-ts/assessment";
import { keyOf } from "@wham-ts/laplace";
import { resolveModel } from "@wham-ts/model";
import { Failure, must, mustAgree } from "../compare.js";
import { isFirm } from "../firm.js";
import { simulates } from "../generate/councils.js";
import { REWRITINGS } from "../rewritings.js";

/** The kind of a result, by the last name in its path that has one. */
const KINDS = {
  biomass: [
    "ssb",
    "totalBiomass",
    "ssbAtAge",
    "catch",
    "trueCatch",
    "landings",
    "predictedCatch",
    "yield",
    "reportedYield",
    "unfishedSsb",
    "medianSsb",
    "matureBiomass",
    "ssbByRegion",
    "predictedDiscards",
    "deadCatch",
    "ssbAtStart",
    "ssbLimit",
    "ssbTrigger",
    "ssbTarget",
  ],
  numbers: [
    "recruitment",
    "expectedRecruitment",
    "numbersAtAge",
    "predictedNumbersAtAge",
    "predictedCatchInNumbers",
    "unfishedRecruitment",
    "meanCurve",
  ],
  weight: ["weight", "ssbPerRecruit", "unfishedSsbPerRecruit"],
  length: ["lengths", "lengthAtAge", "lengthSd"],
  index: ["predictedIndex"],
  catchability: ["catchability", "catchabilityAtAge", "catchabilityEstimate"],
};

/** What depends on how a model is written, or on the way to its optimum. */
const OF_THE_WRITING =
  /^(parameters|likelihood|start|warnings|explanations|remedies|converged|nll|jointNll|aic|maxGradient|name)\b|\.option$|discards\.predicted\.|^tags\..*\.residuals|reason|averageYears|recruitment\.years/;
const ERRORS = /\.(logSe|se|correlation|kobe|overfishing|overfished|chances)\b/;

/** Less than this of a kind is as good as none, in the units that models are made in. */
const FLOORS = { biomass: 100, numbers: 100 };

function kindOf(path) {
  if (path.includes("perRecruit.yield")) return "weight";
  if (/^indices\..*\.predictedNumbersAtAge/.test(path)) return "index";
  if (/(^|\.)discards\.(value|logSe)/.test(path)) return "biomass";
  const names = path.split(".").reverse();
  const name = names.find((each) => Object.values(KINDS).flat().includes(each));
  return Object.keys(KINDS).find((kind) => KINDS[kind].includes(name));
}

/** The keys of the effects that have no units, those that have a covariate's, and those that are logs of numbers of fish. */
const WITHOUT_UNITS = /^selectivity\.|fishingMortality|^stocks\..*\.deviations\b/;
const OF_COVARIATES = /^covariates\.|\.effects\./;
const LOG_NUMBERS =
  /^stocks\.[^.]+\.(survival|initialNumbers(\.(mean|recruitment))?|recruitment(\.(mean|unfishedRecruitment|plateau))?)( |$)/;

/** The model as it was first written, at the optimum where the rewritten one ended, if that is another of its optima. */
function atAnotherOptimum({ model, values, fit }, other, { factors: { numbers = 1 }, isLeftOut }) {
  // A rewriting that changes a covariate's units leaves its states out of the comparison.
  const isSame = (key) => (OF_COVARIATES.test(key) ? !isLeftOut("covariates.") : WITHOUT_UNITS.test(key));
  const theirs = [...other.values].flatMap(([key, x]) =>
    LOG_NUMBERS.test(key) ? [[key, x - Math.log(numbers)]] : isSame(key) ? [[key, x]] : [],
  );
  const there = fitModel(model, { start: new Map([...values, ...theirs]) });
  return there.fit.converged && Math.abs(there.fit.nll - fit.nll) > 1e-4 ? there : undefined;
}

/** The keys of the year classes, and the levels of recruitment, that a fit says have run to 0. */
const vanishedIn = ({ fit }) =>
  fit.findings
    .filter(({ kind, side }) => kind === "limit" && side === "lower")
    .map(({ parameter }) => keyOf(parameter))
    .filter((key) => LOG_NUMBERS.test(key));

/**
 * A year class that runs to 0 is left wherever the search stops, at 0.2 fish or at 0.5. Where both fits name such a
 * class, this gives the first model's fit with the class held at the second's size, so that all else can be compared.
 */
function withVanishedAsIn(assessment, refit, { numbers = 1 }) {
  const keys = vanishedIn(assessment).filter((key) => vanishedIn(refit).includes(key));
  if (keys.length === 0) return assessment.result;
  const moved = keys.map((key) => [key, refit.values.get(key) - Math.log(numbers)]);
  return fitModel(assessment.model, { start: new Map([...assessment.values, ...moved]), hold: keys }).result;
}

/** `factors` and `isLeftOut` say how the results of the two writings differ. */
function mustBeAlike(name, assessment, refit, { factors, isLeftOut }) {
  const again = refit.result;
  // At a limit, or along a ridge, the errors depend on where the search stopped.
  const isInterior = assessment.fit.findings.length === 0;
  // A fit that is at some limit may be on the edge of being confounded, too.
  const isStationary = again.converged || (!isInterior && again.maxGradient < 1e-4);
  must(isStationary, `With ${name}, the fit does not converge: ${again.explanations?.[0].message}`);
  mustAgree(`With ${name}, the result`, again, withVanishedAsIn(assessment, refit, factors), {
    tolerance: 2e-3,
    floor: (path) =>
      ERRORS.test(path) ? 1 : kindOf(path) ? (FLOORS[kindOf(path)] ?? 1e-4) * (factors[kindOf(path)] ?? 1) : 0.01,
    factor(path) {
      if (OF_THE_WRITING.test(path) || isLeftOut(path)) return undefined;
      if (!isInterior && (ERRORS.test(path) || /stockRecruit|msy|median|correlation|AtAgeSd|stepSd/i.test(path)))
        return undefined;
      if (ERRORS.test(path)) return path.includes("catchability") || /\.se\b/.test(path) ? undefined : 1;
      return factors[kindOf(path)] ?? 1;
    },
  });
}

export function sameWhenRewritten({ file, assessment, dice, all }) {
  const { result } = assessment;
  if (!isFirm(result)) return;
  let wanted = all ? Infinity : 2;
  for (const [name, rewrite] of dice.shuffled(Object.entries(REWRITINGS))) {
    const other = structuredClone(file);
    const expected = wanted > 0 && rewrite(other, { dice, result });
    if (!expected) continue;
    wanted--;
    // What is simulated depends on the order of the draws.
    delete other.projections.planned;
    if (simulates(other.catchOptions) || result.catchOptions?.some(({ fullF }) => fullF?.value > 1))
      delete other.catchOptions;
    const { factors = {}, ignores } = expected;
    const isLeftOut = (path) =>
      ignores?.test(path) ||
      path.startsWith("projections.planned") ||
      (!other.catchOptions && /^(catchOptions|interim)/.test(path));
    const refit = fitModel(resolveModel(other));
    try {
      mustBeAlike(name, assessment, refit, { factors, isLeftOut });
    } catch (error) {
      const there = error instanceof Failure && atAnotherOptimum(assessment, refit, { factors, isLeftOut });
      if (!there) throw error;
      if (isFirm(there.result)) mustBeAlike(name, there, refit, { factors, isLeftOut });
    }
  }
}
