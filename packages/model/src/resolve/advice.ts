import type { KeyPath } from "@wham-ts/formats";
import type { AdviceFile, FutureBiology, WrittenPeriod, WrittenRule, WrittenScenario } from "../file/written.js";
import { REFERENCE_POINTS, SCENARIO } from "../keys/advice.js";
import { defaultsOf } from "../keys/shapes.js";
import { describeRuns, isMap, membersOf, type Period, type Range, total } from "../lists.js";
import {
  type Advice,
  AVERAGED,
  type FishingRule,
  type ReferencePointSettings,
  type Scenario,
} from "../model/advice.js";
import { lackingCentres } from "../model/centres.js";
import type { Specification } from "../model/model.js";
import { hasEquilibrium, projectedEffects } from "../model/reach.js";
import { hasCatchIn } from "../model/sources.js";
import { type Frame, isForSexes, lastFiveYears, rangeOf, yearPeriod } from "./frame.js";
import { checkLandings } from "./impossible.js";
import { maturityTable } from "./sizes.js";
import { resolveTable, WEIGHT } from "./tables.js";

type Population = Omit<Specification, "advice">;
type Named = readonly { readonly name: string }[];

const namesOf = (items: Named): string[] => items.map(({ name }) => name);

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

/** A number for every one of the items, in their order. */
function forEach(
  { reader }: Frame,
  path: KeyPath,
  written: Readonly<Record<string, number>>,
  items: Named,
  what: string,
): number[] {
  const known = Object.keys(written).every(
    (name) => reader.find([...path, name], name, namesOf(items), `a ${what}`) >= 0,
  );
  const missing = namesOf(items).filter((name) => !Object.hasOwn(written, name));
  if (known && missing.length > 0)
    reader.fault(path, `leaves out ${missing.join(", ")}. Name every ${what}, with 0 if need be.`);
  return items.map(({ name }) => written[name] ?? 0);
}

function sharesOf(
  frame: Frame,
  path: KeyPath,
  written: Readonly<Record<string, number>>,
  items: Named,
  what: string,
): number[] {
  const amounts = forEach(frame, path, written, items, what);
  if (!(total(amounts) > 0)) frame.reader.fault(path, "are all 0. Make at least one positive.");
  return amounts.map((amount) => amount / total(amounts));
}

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
  return {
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

function resolveRule(frame: Frame, model: Population, path: KeyPath, written: WrittenRule): FishingRule {
  const { reader } = frame;
  if (written === "last" || written === "average" || written === "continue") return { kind: written };
  const rule = typeof written === "string" ? { [written]: 1 } : written;
  const [kind = "f", ...others] = (["spr", "msy", "f", "fbar", "catch"] as const).filter(
    (key) => rule[key] !== undefined,
  );
  if (
    others.length > 0 ||
    (rule[kind] === undefined && !reader.spoiled.some((each) => each.slice(0, -1).join() === path.join()))
  )
    reader.fault(path, "needs exactly one of spr, msy, f, fbar and catch.");
  if (rule.shares && typeof rule.catch !== "number")
    reader.fault([...path, "shares"], "split one total catch. Give it, as in catch: 1000.");
  if (kind === "msy" && !hasEquilibrium(model, frame.forms))
    reader.fault(path, "is msy, which needs a stock–recruit curve for every stock. Use spr, or choose a curve.");
  if (kind === "spr" || kind === "msy") return { kind, share: rule[kind] ?? 1 };
  if (kind === "fbar") return { kind, value: rule.fbar ?? 0 };
  const value = rule[kind] ?? 0;
  if (typeof value !== "number") return { kind, value: forEach(frame, [...path, kind], value, model.fleets, "fleet") };
  return {
    kind,
    value: rule.shares
      ? sharesOf(frame, [...path, "shares"], rule.shares, model.fleets, "fleet").map((share) => share * value)
      : value,
  };
}

function checkLastF(
  { reader }: Frame,
  { fleets, years }: Population,
  path: KeyPath,
  rules: readonly FishingRule[],
): void {
  const walking = fleets.filter(({ walk }) => walk);
  if (walking.length === 0 && rules.every(({ kind }) => kind === "continue"))
    reader.warn(path, "is continue, but no fleet's F is a random walk at age, so it is the same as last. Write last.", {
      name: "unused-key",
    });
  if (!rules.some(({ kind }) => kind === "last" || kind === "continue")) return;
  for (const fleet of walking)
    if (fleet.fishingMortality.elements[years[1] - years[0]].value > 0 && !hasCatchIn(fleet, years[1]))
      reader.warn(
        path,
        `takes the F of ${years[1]}, when ${fleet.name} has no catch, so that F rests on the indices and the walk alone.`,
        { name: "last-f-without-catch" },
      );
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

/** `kept` gives the reference points, in place of the file. */
export function resolveAdvice(frame: Frame, model: Population, file: AdviceFile, kept?: Advice): Advice {
  const settings = kept?.settings ?? resolveSettings(frame, model, file.referencePoints ?? {});
  const projections = Object.entries(file.projections ?? {}).map(([name, written]) => {
    const path = ["projections", name];
    const {
      fishing = SCENARIO.keys.fishing.default,
      years = Array.isArray(fishing) ? fishing.length : SCENARIO.keys.years.default,
    } = written;
    if (Array.isArray(fishing) && (fishing.length !== years || years === 0))
      frame.reader.fault(
        [...path, "fishing"],
        `has ${fishing.length} rules, but needs one for each of the ${years || "projected"} years.`,
      );
    const rules = Array.isArray(fishing)
      ? fishing.map((rule, k) => resolveRule(frame, model, [...path, "fishing", k], rule))
      : new Array<FishingRule>(years).fill(resolveRule(frame, model, [...path, "fishing"], fishing));
    checkLastF(frame, model, [...path, "fishing"], rules);
    return { name, ...resolveScenario(frame, model, settings, path, written, rules) };
  });
  const { catchOptions: options } = file;
  const listed = (["f", "fbar", "catch", "spr", "msy"] as const).flatMap((kind) =>
    (options?.[kind] ?? []).map((value) => ({ kind, value })),
  );
  const chosen =
    options && listed.length === 0
      ? [{ kind: "f", value: 0 }, ...[0.25, 0.5, 0.75, 1, 1.25, 1.5].map((value) => ({ kind: "spr", value }))]
      : listed;
  const catchOptions = chosen.map(({ kind, value }) => {
    const rule = resolveRule(frame, model, ["catchOptions", kind], { [kind]: value });
    return {
      name: `${kind} ${value}`,
      ...resolveScenario(frame, model, settings, ["catchOptions"], options ?? {}, [rule, { kind: "previous" }]),
    };
  });
  return {
    settings,
    referencePoints: kept?.referencePoints || file.referencePoints !== undefined || options !== undefined,
    projections,
    catchOptions,
  };
}
