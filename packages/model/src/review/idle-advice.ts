// Keys that ask for advice, but that this model gives nothing to act on.

import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import type { AdviceFile, WrittenScenario } from "../file/written.js";
import type { Forms } from "../forms.js";
import { isMap, type Period, yearsOf } from "../lists.js";
import { AVERAGED, type Input, type Scenario } from "../model/advice.js";
import { type Block, blockActsIn, type Deviations, type Effect, hasDensity } from "../model/idioms.js";
import { hasRetention, type Specification } from "../model/model.js";
import {
  biologicalEffects,
  changes,
  goesOnChanging,
  hasEquilibrium,
  hasYearlyDeviations,
  isUneven,
  livesOf,
  projectedEffects,
  projectedSizes,
  recruitmentEffects,
} from "../model/reach.js";
import { gearOf, unitsOf } from "../model/sexes.js";
import { type Reasons, warnOfEach } from "./idle-keys.js";

const INPUTS: Record<Input, string> = {
  selectivity: "the fishing pattern",
  catchWeight: "the weight of the catch at age",
  stockWeight: "the spawning weight at age",
  maturity: "maturity",
  naturalMortality: "M",
  extraMortality: "the extra mortality",
  movement: "movement",
  recruitmentShares: "the sharing of recruits among regions or sexes",
};
const CONTINUED = ["naturalMortality", "movement", "extraMortality", "recruitmentShares"] as const;

const NO_DISCARDS = 'no fleet has a "retention"';

function whySteady(model: Specification, input: Input): string {
  const isAbsent =
    (input === "movement" && !model.stocks.some(({ movement }) => movement)) ||
    (input === "recruitmentShares" &&
      !model.stocks.some(({ recruitShares, femaleShare }) => recruitShares ?? femaleShare)) ||
    (input === "extraMortality" && !model.extraMortality.some(Boolean));
  return isAbsent
    ? `the model has no ${INPUTS[input].replace("the ", "")}`
    : `${INPUTS[input]} is the same in every year`;
}

const steadyInputs = (model: Specification): Reasons =>
  Object.fromEntries(
    [...AVERAGED, "recruitmentShares" as const].map((input) => [
      input,
      !changes(model, input) && whySteady(model, input),
    ]),
  );

const uses = (effects: readonly Effect[], name: string): boolean => effects.some(({ covariate }) => covariate === name);

type Reviewed = Specification & { readonly hasMsy: boolean };

/** Why the reference points' predicted recruitment is the estimated one, or nothing if it is not. */
function whyAsEstimated({ stocks, advice }: Specification): Reasons[string] {
  if (stocks.every(({ recruitment }) => recruitment.model === "annual"))
    return "annual recruitment has only its estimates";
  const {
    covariates,
    recruitment: { use, years },
  } = advice.settings;
  if (use !== "predicted" || years === "annual" || Object.keys(covariates).length > 0) return false;
  const mayDeviate = ({ blocks }: Deviations): boolean =>
    !blocks || blocks.some((block) => yearsOf(years).some((year) => blockActsIn(block, year)));
  return (
    !stocks.some(({ recruitment }) => recruitment.model === "random" && mayDeviate(recruitment.deviations)) &&
    "no block of the recruitment's deviations reaches the years that are averaged"
  );
}

function checkReferencePoints(
  reader: Reader,
  written: NonNullable<AdviceFile["referencePoints"]>,
  model: Reviewed,
): void {
  const { recruitment, covariates } = model.advice.settings;
  const path = ["referencePoints"];
  const onRecruitment = recruitmentEffects(model);
  const reachesRecruits = model.hasMsy || recruitment.use !== "estimated";
  warnOfEach(reader, path, written, {
    stockWeights: model.stocks.length === 1 && "there is only one stock",
    basis: model.advice.settings.basis && !hasRetention(model) && NO_DISCARDS,
  });
  warnOfEach(reader, [...path, "averageYears"], written.averageYears, {
    ...steadyInputs(model),
    stockRecruit: !model.hasMsy
      ? "there is no MSY without a stock–recruit curve for every stock"
      : onRecruitment.every(({ covariate }) => Object.hasOwn(covariates, covariate)) &&
        "the curve is the same in every year",
  });
  // Random initial numbers have a prediction of the first year's recruits, whatever those of later years are.
  const predictsFirst =
    (recruitment.years === "annual" || recruitment.years[0] === model.years[0]) &&
    model.stocks.some(({ initialNumbers }) => initialNumbers.model === "random");
  warnOfEach(reader, [...path, "recruitment"], written.recruitment, {
    use: recruitment.use !== "estimated" && !predictsFirst && whyAsEstimated(model),
  });
  // Whatever it acts on, a covariate that is named here makes `predicted` the default recruitment.
  for (const name of Object.keys(covariates))
    if (!uses(biologicalEffects(model), name) && !(reachesRecruits && uses(onRecruitment, name)))
      reader.warn(
        [...path, "covariates", name],
        uses(onRecruitment, name)
          ? "is not used, since the recruitments are the estimated ones. Give recruitment: { use: predicted }, or remove it."
          : "is not used, since it acts on nothing that the reference points depend on. Remove it.",
        { name: "unused-key" },
      );
}

/** Why a covariate's future is never read, or nothing if it is. */
function whyUnread(model: Reviewed, scenario: Scenario, name: string): Reasons[string] {
  const replaced = scenario.recruitment === "reference" && !model.hasMsy ? recruitmentEffects(model) : [];
  const effects = projectedEffects(model, scenario.continued).filter((effect) => !replaced.includes(effect));
  if (uses(effects, name)) return false;
  if (uses(replaced, name)) return "recruitment is that of the reference points";
  const held = CONTINUED.find((input) => uses(projectedEffects(model, [input]), name));
  return held
    ? [`${INPUTS[held]} is held at its average`, `To let it follow the covariate, add ${held}: continue.`]
    : "it acts on nothing that is projected";
}

/** Why an option is idle for deviations that are all in blocks, none of which goes on or is among the years averaged. */
function whyOver(
  { years }: Reviewed,
  all: readonly (Deviations | undefined)[],
  option: Scenario["recruitment"],
  averageYears: Period,
): Reasons[string] {
  const readYears = [years[1] + 1, ...(option === "average" ? yearsOf(averageYears) : [])];
  const isRead = (block: Block): boolean =>
    (block.estimated || block.values.some((value) => value !== 0)) &&
    readYears.some((year) => blockActsIn(block, year, years[1]));
  const isOver = (deviations?: Deviations): boolean => deviations?.blocks?.every((block) => !isRead(block)) ?? false;
  return (
    (option === "none" || option === "average") &&
    all.every(isOver) &&
    `no block of its deviations goes on after the last year${option === "average" ? ", or acts in the years that are averaged" : ""}`
  );
}

/** For each stock: whether its recruits are annual, or have deviations that are coupled with survival or apart from it. */
const recruitKinds = ({ stocks }: Specification): ("annual" | "coupled" | "apart")[] =>
  stocks.map(({ recruitment, survival, home }) =>
    recruitment.model === "annual" ? "annual" : survival[home]?.coupled ? "coupled" : "apart",
  );

const whyNoSurvival = ({ stocks }: Specification): Reasons[string] =>
  !stocks.some(({ survival }) => survival.some(Boolean)) && "no stock has survival deviations";

const whyNoGrowth = (model: Specification): Reasons[string] =>
  !hasYearlyDeviations(projectedSizes(model)) && "no weight or maturity has deviations by year or cohort";

function checkScenario(
  reader: Reader,
  path: KeyPath,
  written: WrittenScenario,
  scenario: Scenario,
  model: Reviewed,
): void {
  const { recruitment, survival, continued, covariates, fishing } = scenario;
  const kinds = recruitKinds(model);
  const ofRecruits = model.stocks.map((stock) =>
    stock.recruitment.model === "annual" ? undefined : stock.recruitment.deviations,
  );
  const ofSurvival = model.stocks.flatMap((stock) => stock.survival.flatMap((each) => each?.deviations ?? []));
  const steady = (input: (typeof CONTINUED)[number]) =>
    continued.includes(input) &&
    !goesOnChanging(model, input) &&
    (changes(model, input) ? `${INPUTS[input]} has no deviations or effects to continue` : whySteady(model, input));
  warnOfEach(reader, path, written, {
    recruitment: kinds.every((kind) => kind === "coupled")
      ? (recruitment === "average" || recruitment === "none") && [
          "recruits that are coupled with survival follow its option",
          `Write survival: ${recruitment}.`,
        ]
      : whyOver(model, ofRecruits, recruitment, scenario.averageYears.recruitment),
    // Every catch option is a quota, whatever rule it came from.
    basis:
      scenario.basis &&
      (hasRetention(model)
        ? path[0] === "projections" &&
          !fishing.some(({ kind }) => kind === "catch" || kind === "pStar") &&
          "no year has a given catch"
        : NO_DISCARDS),
    survival:
      survival !== "continue" &&
      (whyNoSurvival(model) || whyOver(model, ofSurvival, survival, scenario.averageYears.survival)),
    growth: !continued.includes("growth") && whyNoGrowth(model),
    ...Object.fromEntries(CONTINUED.map((input) => [input, steady(input)])),
  });
  const isRandom = model.stocks.some((stock) => stock.survival.some((each) => each && hasDensity(each.deviations)));
  if (recruitment === "reference" && model.biasCorrection.referencePoints && isRandom)
    reader.warn(
      [...path, "recruitment"],
      "is reference, which takes the lognormal correction out of survival, as in R WHAM. The reference points keep it, so fishing at their F leads to more than their SSB. To make the two agree, turn biasCorrection.referencePoints off.",
      { name: "partial-bias-correction" },
    );
  for (const [name, option] of Object.entries(covariates))
    if (option !== "continue")
      warnOfEach(reader, [...path, "covariates"], covariates, { [name]: whyUnread(model, scenario, name) });
  warnOfEach(reader, [...path, "averageYears"], written.averageYears, idleAverages(model, scenario));
}

/** By key of a scenario's `averageYears`, why the projection never reads those years. */
function idleAverages(model: Reviewed, scenario: Scenario): Reasons {
  const { recruitment, survival, continued, covariates, fishing } = scenario;
  const kinds = recruitKinds(model);
  const unless = (isUsed: boolean, option: string): Reasons[string] => !isUsed && `the years are only for ${option}`;
  const averagesRecruits =
    (kinds.includes("annual") && recruitment !== "reference") ||
    (kinds.includes("apart") && recruitment === "average") ||
    (kinds.includes("coupled") && survival === "average" && recruitment !== "reference");
  const averagesCovariate = Object.keys(covariates).some(
    (name) => covariates[name] === "average" && !whyUnread(model, scenario, name),
  );
  const inputs = steadyInputs(model);
  const units = unitsOf(model);
  const isGiven = (tables: Scenario["stocks"][number], input: "maturity" | "weight", u: number): boolean =>
    Boolean(tables[input] ?? (units[u].sex === "male" && tables.male?.[input]));
  const hasOwnTable = (input: "maturity" | "weight", u: number): boolean =>
    units[u].stock[input].model === "table" && !isGiven(scenario.stocks[units[u].s], input, u);
  const readsPastWeights =
    livesOf(model).some(
      ({ spawningTime, beforeSpawning, naturalMortality, weight }, s) =>
        Object.values(beforeSpawning ?? {}).some(isUneven) ||
        hasOwnTable("weight", s) ||
        isUneven(spawningTime) ||
        (continued.includes("naturalMortality") &&
          naturalMortality.some((rate) => rate?.byWeight && (rate.byWeight.weight || weight.model === "table"))),
    ) || model.fleets.some(({ sizeTime }) => isUneven(sizeTime));
  return {
    ...inputs,
    selectivity: !fishing.some(({ kind }) => kind === "average") && inputs.selectivity,
    maturity: inputs.maturity || (!units.some((_, u) => hasOwnTable("maturity", u)) && "maturity is given or modelled"),
    stockWeight: inputs.stockWeight || (!readsPastWeights && "the spawning weights are given or modelled"),
    catchWeight:
      inputs.catchWeight ||
      (model.fleets.every(
        (fleet, f) =>
          units.every(({ sex }, u) => {
            const { weight, weighsSelected, discardWeight } = gearOf(fleet, sex);
            return (
              !discardWeight &&
              (!(weight ?? weighsSelected) || (!fleet.retention && isGiven(scenario.fleets[f], "weight", u)))
            );
          }) && !Object.values(fleet.landings ?? {}).some(isUneven),
      ) &&
        "the weights of the catch are given or modelled"),
    ...Object.fromEntries(
      CONTINUED.filter((input) => continued.includes(input))
        .filter(
          (input) =>
            input !== "naturalMortality" ||
            !livesOf(model).some((stock) => stock.naturalMortality.some((rate) => rate?.pattern)),
        )
        .map((input) => [input, inputs[input] || `${INPUTS[input]} continues, and is not averaged`]),
    ),
    recruitment: unless(averagesRecruits, "recruitment: average, and for annual recruitment"),
    survival: whyNoSurvival(model) || unless(survival === "average", "survival: average"),
    covariates: unless(averagesCovariate, "a projected covariate with the option average"),
    growth: whyNoGrowth(model) || unless(!continued.includes("growth"), "growth: average"),
  };
}

/** `given.advice` holds just what `request` asks for. */
export function warnOfIdleAdvice(reader: Reader, request: AdviceFile, given: Specification, forms: Forms): void {
  const model = { ...given, hasMsy: hasEquilibrium(given, forms) };
  const { referencePoints, projections = {}, catchOptions } = request;
  if (isMap(referencePoints)) checkReferencePoints(reader, referencePoints, model);
  for (const scenario of model.advice.projections)
    checkScenario(reader, ["projections", scenario.name], projections[scenario.name], scenario, model);
  if (catchOptions) checkScenario(reader, ["catchOptions"], catchOptions, model.advice.catchOptions[0], model);
}
