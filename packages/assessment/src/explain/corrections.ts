// Results that an earlier release stored may hold numbers that are now known to be wrong.
import type { Fault } from "@wham-ts/formats";
import { deviationsOf, effectsOf, hasMultiplier, type Model, recruitmentCurves } from "@wham-ts/model";

/** That of the results which this release writes. */
export const REVISION = 1;

interface Correction {
  /** What was wrong. */
  readonly what: string;
  applies(model: Model): boolean;
}

const scenariosOf = ({ advice }: Model) => [...advice.projections, ...advice.catchOptions];
const isConditional = ({ advice }: Model): boolean => Object.keys(advice.settings.covariates).length > 0;
const projects = (model: Model): boolean => scenariosOf(model).length > 0;

/** Those that the stored estimates are enough to mend. */
const OF_ADVICE: readonly Correction[] = [
  {
    what: "the values given for a centred covariate",
    applies: (model) =>
      [model.advice.settings, ...scenariosOf(model)].some(({ covariates }) =>
        model.covariates.some(
          ({ name, centre }) => centre && Object.hasOwn(covariates, name) && typeof covariates[name] !== "string",
        ),
      ),
  },
  {
    what: "quotas, which are reported catch",
    applies: (model) => hasMultiplier(model) && (projects(model) || model.advice.referencePoints),
  },
  {
    what: "the risks of catch options",
    applies: ({ advice }) => advice.catchOptions.some(({ fishing }) => fishing[0].kind !== "catch"),
  },
  {
    what: "recruitment as the reference points",
    applies: (model) => scenariosOf(model).some(({ recruitment }) => recruitment === "reference"),
  },
  {
    what: "reference points at given covariates",
    applies: (model) => isConditional(model) && recruitmentCurves(model).length > 0,
  },
  {
    what: "projected deviations",
    applies: (model) =>
      projects(model) && deviationsOf(model).some(({ blocks, degreesOfFreedom }) => blocks || degreesOfFreedom),
  },
];

/** Those that change the likelihood. The stored model keeps the old equation, and so still fits its estimates. */
const OF_THE_FIT: readonly Correction[] = [
  {
    what: "an index's lengths were predicted from all ages, not just those that it covers",
    applies: ({ indices, ages }) =>
      indices.some(
        ({ lengthComposition, covered }) =>
          lengthComposition && !lengthComposition.ages && covered.length <= ages[1] - ages[0],
      ),
  },
  {
    what: "a masking effect divided a Ricker curve's unfished recruitment by e",
    applies: (model) =>
      recruitmentCurves(model).some(
        ({ form, parameters, withoutOffsets }) => form === "ricker" && parameters.steepness && !withoutOffsets,
      ) && effectsOf(model).some(({ how }) => how === "masking"),
  },
];

const warning = (message: string): Fault => ({ name: "earlier-release", message });
const wrongIn = (model: Model, corrections: readonly Correction[]): string[] =>
  corrections.filter(({ applies }) => applies(model)).map(({ what }) => what);

/** Of a model that 0.1.0 resolved, and whose fit has been made wrong by that. */
export const refitWarnings = (model: Model): Fault[] =>
  wrongIn(model, OF_THE_FIT).map((what) =>
    warning(`This fit was made by release 0.1.0, in which ${what}. Fit the model file again.`),
  );

/** What to say of a result of 0.1.0 whose advice needs working out again; or nothing, if it does not. */
export function adviceWarning(model: Model, isMended: boolean): Fault | undefined {
  const wrong = wrongIn(model, OF_ADVICE).join("; ");
  const outcome = isMended
    ? "The advice has been worked out again from the stored estimates. Run any peels, hindcasts and simulations again too."
    : "Do not use its advice. Open it with its plugin, and the advice will be worked out again.";
  return wrong
    ? warning(`This result was stored by release 0.1.0, and later releases correct ${wrong}. ${outcome}`)
    : undefined;
}
