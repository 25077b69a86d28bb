import type { KeyPath } from "@wham-ts/formats";
import type { LoadOptions } from "../file/reader.js";
import type { AdviceFile, FutureBiology, WrittenPeriod, WrittenScenario } from "../file/written.js";
import { REFERENCE_POINTS, SCENARIO } from "../keys/advice.js";
import { defaultsOf } from "../keys/shapes.js";
import { byName, describeRuns, isMap, membersOf, type Period, type Range } from "../lists.js";
import {
  type Advice,
  AVERAGED,
  type FishingRule,
  type ReferencePointSettings,
  type Scenario,
} from "../model/advice.js";
import { lackingCentres } from "../model/centres.js";
import type { Population } from "../model/model.js";
import { projectedEffects } from "../model/reach.js";
import { type Frame, isForSexes, lastFiveYears, rangeOf, yearPeriod } from "./frame.js";
import { checkLandings } from "./impossible.js";
import { namesOf, numberOfEach, resolveFishingRules, resolveOptionRules, sharesOf } from "./rules.js";
import { maturityTable } from "./sizes.js";
import { resolveTable, WEIGHT } from "./tables.js";

function averageYears<Key extends string>(
  frame: Frame,
  path: KeyPath,
  written: Range | (Partial<Record<Key | "default", WrittenPeriod>> & { years?: number[] }) | undefined,
  keys: readonly Key[],
): Record<Key, Period> {
  const each = (isMap(written) ? written : {}) as Exclude<typeof written, Range | undefined>;
  if (each.years && each.default)
    frame.reader.fault([...path, "years"], 'says the same as "default". Keep one of the two.');
  const fallback = each.default
    ? yearPeriod(frame, [...path, "default"], each.default, lastFiveYears(frame))
    : yearPeriod(frame, path, (isMap(written) ? each.years && each : written) as WrittenPeriod, lastFiveYears(frame));
  const periods = keys.map((key) => [key, yearPeriod(frame, [...path, key], each[key], fallback)]);
  return Object.fromEntries(periods) as Record<Key, Period>;
}

/** The inputs that a model averages. Most have no shares of recruitment. */
const inputsOf = ({ stocks }: Population) => [
  ...AVERAGED,
  ...(stocks.some(({ recruitShares, femaleShare }) => recruitShares ?? femaleShare)
    ? (["recruitmentShares"] as const)
    : []),
];

const basisOf = ({ basis }: Pick<WrittenScenario, "basis">): Pick<Scenario, "basis"> =>
  basis && basis !== "landings" ? { basis } : {};

function checkCentres(
  { reader }: Frame,
  model: Population,
  path: KeyPath,
  given: Readonly<Record<string, unknown>>,
): void {
  for (const name of lackingCentres(model, given))
    reader.fault(
      [...path, name],
      "is centred, and this fit was stored without its centre, so values in the units of the data cannot be used. Fit the model again.",
    );
}

function resolveSettings(
  frame: Frame,
  model: Population,
  written: NonNullable<AdviceFile["referencePoints"]>,
): ReferencePointSettings {
  const { reader } = frame;
  const path = ["referencePoints"];
  const { covariates = {} } = written;
  const isConditional = Object.keys(covariates).length > 0;
  const { use = isConditional ? "predicted" : "estimated", years } = written.recruitment ?? {};
  if (use === "expected" && years === "annual")
    reader.fault(
      [...path, "recruitment", "years"],
      "cannot be annual with use: expected. Give a range, or use: predicted.",
    );
  const isUnbounded = model.stocks.some(
    ({ recruitment }) =>
      recruitment.model === "random" &&
      (recruitment.deviations.degreesOfFreedom || recruitment.deviations.year === "random-walk"),
  );
  if (use === "expected" && isUnbounded)
    reader.fault(
      [...path, "recruitment", "use"],
      "cannot be expected, since Student t and random-walk deviations have no lognormal correction. Use predicted.",
    );
  checkCentres(frame, model, [...path, "covariates"], covariates);
  for (const [name, value] of Object.entries(covariates)) {
    const covariate =
      model.covariates[reader.find([...path, "covariates", name], name, namesOf(model.covariates), "a covariate")];
    if (value === "expected" && covariate?.process.kind === "random-walk")
      reader.fault([...path, "covariates", name], "is a random walk, which has no expected value. Give a number.");
  }
  const { given, overfishedBelow = REFERENCE_POINTS.keys.overfishedBelow.default } = written;
  if (given) checkGiven(frame, [...path, "given"], given);
  return {
    ...(given && { given }),
    ...(overfishedBelow !== REFERENCE_POINTS.keys.overfishedBelow.default && { overfishedBelow }),
    percentSpr: written.percentSpr ?? REFERENCE_POINTS.keys.percentSpr.default,
    averageYears: averageYears(frame, [...path, "averageYears"], written.averageYears, [
      ...inputsOf(model),
      "stockRecruit",
    ]),
    ...basisOf(written),
    recruitment: {
      use,
      years:
        years === "annual" ? years : yearPeriod(frame, [...path, "recruitment", "years"], years, rangeOf(frame.years)),
    },
    stockWeights:
      written.stockWeights && sharesOf(frame, [...path, "stockWeights"], written.stockWeights, model.stocks, "stock"),
    covariates,
  };
}

function checkCovariates(
  { reader, years }: Frame,
  model: Population,
  path: KeyPath,
  written: Scenario["covariates"],
  continued: Scenario["continued"],
  future: readonly number[],
): void {
  for (const [name, option] of Object.entries(written)) {
    reader.find([...path, name], name, namesOf(model.covariates), "a covariate");
    if (typeof option === "object" && option.length !== future.length)
      reader.fault(
        [...path, name],
        `has ${option.length} values, but needs one for each of the ${future.length} projected years.`,
      );
  }
  for (const { covariate: name, lag } of projectedEffects(model, continued)) {
    const covariate = model.covariates.find((each) => each.name === name);
    if (covariate?.process.kind !== "known" || (written[name] ?? "continue") !== "continue") continue;
    const missing = future
      .map((year) => year - lag)
      .filter((year) => year > years[0] && !covariate.observations.some((each) => each.year === year));
    if (missing.length > 0)
      reader.fault(
        [...path, name],
        `is a known covariate without values for ${describeRuns(missing)}. Give a list of values here, or last or average.`,
      );
  }
}

function resolveScenario(
  frame: Frame,
  model: Population,
  settings: ReferencePointSettings,
  path: KeyPath,
  written: WrittenScenario,
  fishing: readonly FishingRule[],
): Omit<Scenario, "name"> {
  const { reader } = frame;
  const years = membersOf([model.years[1] + 1, model.years[1] + fishing.length]);
  const chosen = { ...defaultsOf(SCENARIO), ...written };
  const { recruitment, survival, covariates = {}, stocks = {}, fleets = {} } = chosen;
  if (recruitment === "reference" && settings.recruitment.years === "annual")
    reader.fault(
      [...path, "recruitment"],
      "cannot be reference when the reference points use each year's own recruitment. Give referencePoints.recruitment.years a range.",
    );
  const continued = (["naturalMortality", "movement", "extraMortality", "growth", "recruitmentShares"] as const).filter(
    (key) => chosen[key] === "continue",
  );
  checkCovariates(frame, model, [...path, "covariates"], covariates, continued, years);
  checkCentres(frame, model, [...path, "covariates"], covariates);
  for (const name of Object.keys(stocks))
    reader.find([...path, "stocks", name], name, namesOf(model.stocks), "a stock");
  for (const name of Object.keys(fleets))
    reader.find([...path, "fleets", name], name, namesOf(model.fleets), "a fleet");
  const tables = (
    here: KeyPath,
    { maturity, weight }: FutureBiology = {},
  ): Omit<Scenario["stocks"][number], "male"> => ({
    ...(here[path.length] === "stocks" && {
      maturity: maturity === undefined ? undefined : maturityTable(frame, [...here, "maturity"], maturity, years),
    }),
    weight: weight === undefined ? undefined : resolveTable(frame, [...here, "weight"], weight, WEIGHT, { years }),
  });
  const given = (group: "stocks" | "fleets", name: string): Scenario["stocks"][number] => {
    const [here, own] = [[...path, group, name], written[group]?.[name]];
    return {
      ...tables(here, own),
      ...(isForSexes(frame, [...here, "male"], own?.male) && { male: tables([...here, "male"], own?.male) }),
    };
  };
  checkLandings(frame, model, path, fishing, written.basis);
  const averages = averageYears(frame, [...path, "averageYears"], written.averageYears, [
    ...inputsOf(model),
    "recruitment",
    "survival",
    "covariates",
    "growth",
  ]);
  const annualRecruitmentYears =
    isMap(written.averageYears) && written.averageYears.recruitment ? averages.recruitment : model.years;
  if (
    annualRecruitmentYears[0] === annualRecruitmentYears[1] &&
    model.stocks.some((stock) => stock.recruitment.model === "annual")
  ) {
    reader.fault(
      [...path, "averageYears", "recruitment"],
      "needs at least two years, to give annual recruitment an sd.",
    );
  }
  return {
    fishing,
    averageYears: averages,
    annualRecruitmentYears,
    recruitment,
    survival,
    continued,
    covariates,
    ...basisOf(written),
    stocks: model.stocks.map(({ name }) => given("stocks", name)),
    fleets: model.fleets.map(({ name }) => given("fleets", name)),
  };
}

function resolveRho(
  frame: Frame,
  { stocks }: Population,
  path: KeyPath,
  written: NonNullable<WrittenScenario["mohnsRho"]>,
  found: Grounds["mohnsRho"],
): number[] {
  if (typeof written === "number") return stocks.map(() => written);
  if (written !== "retrospective") return numberOfEach(frame, path, written, stocks, "stock");
  if (!stocks.every(({ name }) => typeof found?.[name] === "number"))
    frame.reader.fault(
      path,
      "is retrospective, but there is no such analysis yet. Run wham retro on the fit, and then give this scenario to wham project; or write the number.",
    );
  else
    frame.inline(
      path,
      byName(stocks, ({ name }) => found?.[name]),
    );
  return stocks.map(({ name }) => found?.[name] ?? 0);
}

function checkGiven({ reader }: Frame, path: KeyPath, given: NonNullable<ReferencePointSettings["given"]>): void {
  if (Object.keys(given).length === 0 && !reader.spoiled.some((each) => each.slice(0, -1).join() === path.join()))
    reader.fault(path, "is empty. Give at least one point, such as ssbLimit, or leave the key out.");
  const pairs = [
    ["ssbLimit", "ssbTrigger"],
    ["ssbLimit", "ssbTarget"],
    ["fbarTarget", "fbarLimit"],
  ] as const;
  for (const [low, high] of pairs)
    if ((given[low] ?? 0) > (given[high] ?? Infinity))
      reader.fault([...path, low], `is ${given[low]}, which is above ${high}, ${given[high]}. Are the two swapped?`);
}

/** What advice may rest on, beyond its file. */
interface Grounds {
  /** Gives the reference points, in place of the file. */
  readonly kept?: Advice;
  /** By stock, from a retrospective analysis of the fit. */
  readonly mohnsRho?: LoadOptions["mohnsRho"];
}

export function resolveAdvice(
  frame: Frame,
  model: Population,
  file: AdviceFile,
  { kept, mohnsRho }: Grounds = {},
): Advice {
  const settings = kept?.settings ?? resolveSettings(frame, model, file.referencePoints ?? {});
  const advised = { ...model, given: settings.given };
  const scenarioOf = (
    name: string,
    path: KeyPath,
    written: WrittenScenario,
    fishing: readonly FishingRule[],
  ): Scenario => ({
    name,
    ...resolveScenario(frame, model, settings, path, written, fishing),
    ...(written.mohnsRho !== undefined && {
      mohnsRho: resolveRho(frame, model, [...path, "mohnsRho"], written.mohnsRho, mohnsRho),
    }),
  });
  const projections = Object.entries(file.projections ?? {}).map(([name, written]) => {
    const path = ["projections", name];
    return scenarioOf(name, path, written, resolveFishingRules(frame, advised, path, written));
  });
  const { catchOptions: options } = file;
  const rules = options ? resolveOptionRules(frame, advised, options) : [];
  return {
    settings,
    referencePoints: kept?.referencePoints || file.referencePoints !== undefined || options !== undefined,
    projections,
    catchOptions: rules.map(({ name, fishing }) => scenarioOf(name, ["catchOptions"], options ?? {}, fishing)),
  };
}
