// Which stored replicates each correction changes. A list only ever grows at its end.
import {
  closedForGood,
  deviationsOf,
  effectsOf,
  extendedTo,
  hasMultiplier,
  type Model,
  observationsOf,
  parametersOf,
  recruitmentCurves,
} from "@wham-ts/model";
import type { Correction } from "@wham-ts/runner";
import type { LoopItem } from "./closed-loop.js";
import type { RiskStudy } from "./risk-study.js";
import type { Study } from "./study.js";

const hasSteepness = (model: Model): boolean => recruitmentCurves(model).some(({ parameters }) => parameters.steepness);
const hasPriors = (model: Model): boolean =>
  parametersOf(model).some(({ elements }) => elements.some(({ prior }) => prior));
const hasSizes = ({ stocks }: Model): boolean =>
  stocks.some(({ growth, weight }) => growth || weight.model !== "table");

const hasNewEquation = (model: Model): boolean =>
  model.indices.some(({ lengthComposition }) => lengthComposition?.ages) ||
  recruitmentCurves(model).some(({ withoutOffsets }) => withoutOffsets);

const NEW_EQUATION = "an index's lengths, or a Ricker curve with a masking effect, were predicted wrongly";

/** The years, sds, sample sizes and centres of a model's data. */
const designOf = (model: Model, terms: readonly string[]): string =>
  JSON.stringify([
    terms.map((term) =>
      observationsOf(model)
        .get(term)
        ?.map((each) => ("n" in each ? [each.year, each.n] : [each.year, each.sd])),
    ),
    model.covariates.flatMap(({ centre }) => centre?.value ?? []),
  ]);

function hasOwnDesign(estimation: Model, truth: Model): boolean {
  const terms = [...observationsOf(estimation).keys()];
  const isObserved = (name: string): boolean => observationsOf(truth).has(`covariates.${name}.observations`);
  return (
    designOf(estimation, terms) !== designOf(truth, terms) ||
    estimation.covariates.some(({ name, process }) => process.kind === "known" && isObserved(name))
  );
}

const OWN_DESIGN = "an estimation model's own sds, sample sizes, years and centres were replaced by those of the truth";

/** Whether every series that was observed in the last five years goes on in every year, and no other. */
function goesOnYearly(model: Model): boolean {
  const last = model.years[1];
  const longer = observationsOf(extendedTo(model, last + 10));
  return [...observationsOf(model)].every(([term, observations]) => {
    const future = new Set(longer.get(term)?.flatMap(({ year }) => (year > last ? year : [])));
    return future.size === (observations[observations.length - 1].year > last - 5 ? 10 : 0);
  });
}

function ofLoop(
  reason: string,
  changes: (truth: Model, assessed: Model | undefined, study: Study) => boolean,
): Correction<Study, LoopItem> {
  return {
    reason,
    changes(study, { operatingModel, estimationModel }) {
      const [{ model }, choice] = [study.operatingModels[operatingModel], study.estimationModels[estimationModel]];
      return changes(model, choice === "perfect" ? undefined : choice === "operating" ? model : choice, study);
    },
  };
}

const inEither =
  (has: (model: Model) => boolean) =>
  (truth: Model, assessed: Model | undefined): boolean =>
    has(truth) || has(assessed ?? truth);

export const LOOP_CORRECTIONS: readonly Correction<Study, LoopItem>[] = [
  ofLoop("quotas were taken as true catch, not as reported catch", inEither(hasMultiplier)),
  ofLoop("true values were drawn from their priors", hasPriors),
  ofLoop(
    "series that are not yearly became yearly",
    (truth, assessed) => assessed !== undefined && !(goesOnYearly(truth) && goesOnYearly(assessed)),
  ),
  ofLoop(
    "fleets that had closed were opened again",
    inEither(
      (model) =>
        closedForGood(model).length > 0 ||
        model.fleets.every(({ fishingMortality }) =>
          fishingMortality.elements.slice(-5).some(({ value }) => value === 0),
        ),
    ),
  ),
  ofLoop(
    "blocks of years ended with the history",
    inEither((model) => deviationsOf(model).some(({ blocks }) => blocks)),
  ),
  ofLoop(
    "known covariates were cut off or held too soon",
    inEither(({ covariates }) => covariates.some(({ process }) => process.kind === "known")),
  ),
  ofLoop(
    "the true stock changed with the year at which it was looked at",
    (truth, _, { lag }) =>
      hasSizes(truth) ||
      (lag > 0 &&
        (hasSteepness(truth) || effectsOf(truth).some(({ coefficients }) => coefficients.elements.length > 1))),
  ),
  ofLoop(
    "reference points at given covariates were wrong",
    inEither(({ advice }) => Object.keys(advice.settings.covariates).length > 0),
  ),
  ofLoop(OWN_DESIGN, (truth, assessed) => assessed !== undefined && hasOwnDesign(assessed, truth)),
  ofLoop(NEW_EQUATION, inEither(hasNewEquation)),
];

export const SELF_TEST_CORRECTIONS: readonly Correction<{ truth: { model: Model }; fitted?: Model }, number>[] = [
  { reason: OWN_DESIGN, changes: ({ truth, fitted }) => fitted !== undefined && hasOwnDesign(fitted, truth.model) },
  { reason: NEW_EQUATION, changes: ({ truth, fitted }) => inEither(hasNewEquation)(truth.model, fitted) },
];

export const FUTURE_CORRECTIONS: readonly Correction<unknown, number>[] = [
  {
    reason: "futures that could not give their catch were left out, and quotas were taken as true catch",
    changes: () => true,
  },
];

export const RISK_CORRECTIONS: readonly Correction<RiskStudy, unknown>[] = [
  {
    reason: "the assessments lacked the lognormal correction that the truth has",
    changes: ({ model }) =>
      model.biasCorrection.process && deviationsOf(model).some(({ treatment }) => treatment === "penalized"),
  },
  {
    reason: "true values were drawn from their priors, or quotas were taken as true catch",
    changes: ({ model }) => hasPriors(model) || hasMultiplier(model),
  },
  { reason: NEW_EQUATION, changes: ({ model }) => hasNewEquation(model) },
];
