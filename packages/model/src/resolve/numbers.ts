// Initial numbers, recruitment and survival.

import type { KeyPath } from "@wham-ts/formats";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import { tryRecruitment } from "../contracts/behaviour.js";
import type { WrittenDeviations, WrittenStock, WrittenTable } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { INITIAL_NUMBERS, MANY_FISH, RECRUITMENT, SURVIVAL } from "../keys/stocks.js";
import { membersOf } from "../lists.js";
import type { Table } from "../model/along.js";
import { type Deviations, hasDensity } from "../model/idioms.js";
import type { InitialNumbers, RandomRecruitment, Recruitment, Stock, Survival } from "../model/stock.js";
import { resolveDeviations } from "./deviations.js";
import { agesOf, type Frame, lastFiveYears, yearPeriod } from "./frame.js";
import { asMap, type Elements, PARAMETER_KEYS, resolveDeclared, resolveParameter, spread } from "./parameter.js";
import { keepsContract, startsOf } from "./plugin-forms.js";
import { cellsOf } from "./tables.js";
import { ageElements, resolveEffects } from "./varying.js";

type MapOf<Key extends keyof WrittenStock> = Exclude<WrittenStock[Key], undefined | number | number[]>;

function startingNumbers(
  frame: Frame,
  path: KeyPath,
  written: number | number[] | undefined,
  elements: Elements,
  defaults: readonly number[],
): number[] {
  const given = spread(frame, [...path, "value"], written, elements);
  if (given.some((value) => value !== undefined && value <= 0))
    frame.reader.fault([...path, "value"], "must be above 0.");
  return given.map((value, k) => value ?? defaults[k]);
}

function checkOneStart(
  { reader }: Frame,
  path: KeyPath,
  written: { value?: unknown; deviations?: WrittenDeviations },
): void {
  if (written.value !== undefined && written.deviations?.value !== undefined)
    reader.fault(
      [...path, "value"],
      'says where the numbers start, and so does "deviations.value". Keep one of the two.',
    );
}

/** The position of the age at which the stocks' equilibrium F is given, if any of them names it. */
export function resolveFullAge(frame: Frame, stocks: Readonly<Record<string, WrittenStock>>): number | undefined {
  const named = Object.entries(stocks).flatMap(([name, { initialNumbers }]) => {
    const { fullAge } = asMap<MapOf<"initialNumbers">>(initialNumbers);
    return fullAge === undefined ? [] : [{ fullAge, path: ["stocks", name, "initialNumbers", "fullAge"] }];
  });
  const other = named.find(({ fullAge }) => fullAge !== named[0].fullAge);
  if (other)
    frame.reader.fault(
      other.path,
      `is ${other.fullAge}, but another stock's is ${named[0].fullAge}. Give them all one.`,
    );
  return named[0] && agesOf(frame, named[0].path, [named[0].fullAge])[0];
}

export function resolveInitialNumbers(
  frame: Frame,
  path: KeyPath,
  given: WrittenStock["initialNumbers"],
  presence: Stock["presence"],
): InitialNumbers {
  const { reader, ages, regions } = frame;
  const written = asMap<MapOf<"initialNumbers">>(given);
  const { model = INITIAL_NUMBERS.keys.model.default } = written;
  const allowed = {
    "by-age": ["value", "estimate", "prior"],
    equilibrium: ["recruitment", "fishingMortality", "fullAge"],
    random: ["mean", "deviations", "value"],
    diffuse: ["value"],
  }[model];
  reader.allowOnly(path, written, ["model", ...allowed], `model: ${model}`);
  const defaults = ages.map((_, a) => MANY_FISH * Math.exp(-0.2 * a));
  const positive = (key: "recruitment" | "fishingMortality" | "mean") =>
    resolveParameter(frame, [...path, key], written[key], {
      link: "log",
      ...declared(INITIAL_NUMBERS.keys[key]),
      mayBeZero: key === "fishingMortality",
    });
  if (model === "equilibrium")
    return {
      model,
      recruitment: positive("recruitment"),
      fishingMortality: positive("fishingMortality"),
    };
  const elements = ageElements(frame);
  if (model === "diffuse") return { model, starts: startingNumbers(frame, path, written.value, elements, defaults) };
  if (model === "random") {
    if (written.deviations?.treatment === "free" || written.deviations?.estimate === false)
      reader.fault(
        [...path, "deviations"],
        "cannot be free or known here. For free or known numbers, use model: by-age.",
      );
    checkOneStart(frame, path, written);
    const deviations = resolveDeviations(
      frame,
      [...path, "deviations"],
      { age: "iid", ...written.deviations },
      { axes: ["age"], sd: 1, elements, refuses: ["blocks", "shared"] },
    );
    return {
      model,
      mean: positive("mean"),
      deviations,
      starts: startingNumbers(frame, path, written.value, elements, defaults),
    };
  }
  const { value, estimate, prior } = written;
  const inRegion = (r: number) =>
    resolveParameter(
      frame,
      path,
      { value, estimate, prior },
      {
        link: "log",
        start: defaults,
        elements,
        role: "table",
        at: regions.length > 1 ? { region: regions[r] } : undefined,
      },
    );
  return { model, numbers: presence.map((occupied, r) => (occupied.length > 0 ? inRegion(r) : null)) };
}

/** Neither a random walk nor Student's t has a finite lognormal mean to correct for. */
function checkBiasCorrection(
  { reader, biasCorrection }: Frame,
  path: KeyPath,
  { year, degreesOfFreedom }: Deviations,
): void {
  if (!biasCorrection.process && !biasCorrection.referencePoints) return;
  if (degreesOfFreedom)
    reader.fault(
      [...path, "distribution"],
      "is student-t, which has no lognormal bias correction. Turn biasCorrection off for processes and reference points, or use normal deviations.",
    );
  if (year === "random-walk")
    reader.fault(
      [...path, "year"],
      "is a random walk, which has no marginal sd for a bias correction. Turn biasCorrection off for processes and reference points, or use ar1.",
    );
}

function resolveBreaks({ reader, years }: Frame, path: KeyPath, written: readonly number[]): readonly number[] {
  const [first, last] = [years[1], years[years.length - 2]];
  if (written.length === 0) reader.fault(path, "is empty. Name at least one year, or leave the key out.");
  if (written.some((year, k) => year < first || year > last || year <= written[k - 1]))
    reader.fault(
      path,
      `must be years from ${first} to ${last}, in order, so that each period has recruits. Each is the last year of a period.`,
    );
  return written;
}

function resolveCurve(
  frame: Frame,
  path: KeyPath,
  written: MapOf<"recruitment">,
  form: string,
): RandomRecruitment["curve"] {
  const curve = frame.forms.recruitment[form];
  const bySteepness = curve.steepness && (written.steepness !== undefined || written.unfishedRecruitment !== undefined);
  const own: Record<string, ParameterDeclaration> = bySteepness
    ? {
        steepness: { link: curve.steepness.link, start: RECRUITMENT.keys.steepness.start },
        unfishedRecruitment: { link: "log", start: RECRUITMENT.keys.unfishedRecruitment.start },
      }
    : curve.parameters;
  const allowed = [
    "model",
    "value",
    "deviations",
    "effects",
    "biasAdjustment",
    ...Object.keys(own),
    ...(form === "mean" ? ["breaks"] : []),
    ...(curve.equilibrium ? ["biologyYears"] : []),
  ];
  frame.reader.allowOnly(
    path,
    written,
    allowed,
    bySteepness ? "a curve that is written with steepness" : `model: ${form}`,
  );
  const effects = resolveEffects(frame, [...path, "effects"], written.effects, {
    hows: Object.keys(curve.effects ?? {}),
  });
  const hasOffsets = effects.some(({ how = "" }) => Object.values(curve.effects?.[how] ?? {}).some(Boolean));
  const breaks = written.breaks && resolveBreaks(frame, [...path, "breaks"], written.breaks);
  const elements = breaks && { axis: "period", names: membersOf([1, breaks.length + 1]) };
  const parameters = resolveDeclared(own, written, (name, given, declaration) =>
    resolveParameter(frame, [...path, name], given, { ...declaration, elements }),
  );
  keepsContract(frame, [...path, "model"], form, curve, () =>
    tryRecruitment(curve, startsOf(parameters), Boolean(bySteepness)),
  );
  return {
    form,
    ...(breaks && { breaks }),
    parameters,
    effects,
    biologyYears: yearPeriod(frame, [...path, "biologyYears"], written.biologyYears, lastFiveYears(frame)),
    withoutOffsets: (bySteepness && hasOffsets) || undefined,
  };
}

function resolveBiasAdjustment(
  frame: Frame,
  path: KeyPath,
  written: MapOf<"recruitment">["biasAdjustment"],
  deviations: Deviations,
  years: Elements,
): RandomRecruitment["biasAdjustment"] {
  if (!written) return undefined;
  const { treatment, blocks, year, degreesOfFreedom } = deviations;
  if (treatment !== "penalized")
    frame.reader.fault(
      path,
      "is for deviations with treatment: penalized. For integrated ones, use biasCorrection.process.",
    );
  else if (blocks || year === "random-walk" || degreesOfFreedom)
    frame.reader.fault(
      path,
      "needs normal deviations, iid or ar1, with one for each year. Remove it, or make the deviations so.",
    );
  const given = written !== true;
  return { shares: given ? spread(frame, path, written, years).map((share) => share ?? 1) : [], given };
}

export function resolveRecruitment(frame: Frame, path: KeyPath, { recruitment, survival }: WrittenStock): Recruitment {
  const { reader } = frame;
  const { shares: _shares, femaleShare: _femaleShare, ...written } = asMap<MapOf<"recruitment">>(recruitment);
  const { model = RECRUITMENT.keys.model.default } = written;
  const elements = { axis: "year", names: frame.years.slice(1) };
  if (model === "annual") {
    const why =
      "annual recruitment, where each year is a free parameter and there is no curve or process. Choose a model (mean, beverton-holt, ricker)";
    for (const key of Object.keys(written))
      if (!["model", ...PARAMETER_KEYS].includes(key) && !reader.isSpoiled([...path, "model"]))
        reader.fault([...path, key], `cannot go with ${why}, or remove it.`);
    if (survival && !reader.isSpoiled([...path, "model"]))
      reader.fault([...path.slice(0, -1), "survival"], `cannot go with ${why} under "recruitment".`);
    const { value, estimate, shared, prior } = written;
    return {
      model: "annual",
      numbers: resolveParameter(
        frame,
        path,
        { value, estimate, shared, prior },
        { link: "log", start: MANY_FISH, elements, role: "table" },
      ),
    };
  }
  if (model === "random-walk") reader.allowOnly(path, written, ["model", "value", "deviations"], "model: random-walk");
  const deviationsPath = [...path, "deviations"];
  if (survival?.coupled)
    reader.allowOnly(
      deviationsPath,
      written.deviations ?? {},
      ["sd"],
      "coupled survival, whose field includes the recruits",
    );
  if (written.deviations?.treatment === "free" && !written.deviations.blocks)
    reader.fault(
      [...deviationsPath, "treatment"],
      "cannot be free in every year, which would leave the curve undetermined. Use model: annual.",
    );
  const deviations = resolveDeviations(
    frame,
    deviationsPath,
    { year: "iid", ...written.deviations },
    { axes: ["year"], sd: 1, takes: ["distribution"], refuses: ["shared"], skipsFirstYear: true },
  );
  checkOneStart(frame, path, written);
  checkBiasCorrection(frame, deviationsPath, deviations);
  return {
    model: "random",
    curve: model === "random-walk" ? undefined : resolveCurve(frame, path, written, model),
    deviations,
    starts: startingNumbers(
      frame,
      path,
      written.value,
      elements,
      elements.names.map(() => MANY_FISH),
    ),
    biasAdjustment: resolveBiasAdjustment(
      frame,
      [...path, "biasAdjustment"],
      written.biasAdjustment,
      deviations,
      elements,
    ),
  };
}

export function resolveSurvival(
  frame: Frame,
  path: KeyPath,
  written: WrittenStock["survival"],
  presence: Stock["presence"],
): Stock["survival"] {
  const { reader, regions } = frame;
  const { coupled = SURVIVAL.keys.coupled.default, regions: exceptions = {} } = written ?? {};
  const resolveAt = (here: KeyPath, given: MapOf<"survival">["deviations"]): Survival | null => {
    if (!reader.need([...here, "deviations"], given, "Give their axes, as in { year: iid, age: iid }.") || !given)
      return null;
    const elements = { axis: "age", names: frame.ages.slice(1) };
    const deviations = resolveDeviations(frame, [...here, "deviations"], given, {
      axes: ["year age"],
      sd: 1,
      elements,
      term: path.join("."),
      refuses: ["shared"],
      skipsFirstYear: true,
    });
    checkBiasCorrection(frame, [...here, "deviations"], deviations);
    if (coupled && !hasDensity(deviations))
      reader.fault([...path, "coupled"], "cannot go with free or known deviations, or with blocks. Remove it.");
    return { deviations, coupled };
  };
  const common = written ? resolveAt(path, written.deviations) : null;
  for (const name of Object.keys(exceptions)) {
    const r = reader.find([...path, "regions", name], name, regions, "a region");
    if (r >= 0 && !presence[r].some((a) => a > 0))
      reader.fault(
        [...path, "regions", name],
        `has survival deviations, but the stock is never in ${name} on 1 January. Add the region to "presence", or remove this.`,
      );
  }
  return regions.map((name, r) => {
    if (presence[r].length === 0) return null;
    const own = Object.hasOwn(exceptions, name) ? exceptions[name] : undefined;
    const here = [...path, "regions", name];
    // A region that only has starts of its own still shares the stock's sds and correlations.
    const isApart = own && (own.deviations || own.value === undefined);
    const survival = isApart ? resolveAt(here, own.deviations ?? written?.deviations) : common;
    const value = own?.value ?? written?.value;
    if (!survival || value === undefined) return survival;
    const at = own?.value === undefined ? path : here;
    checkOneStart(frame, at, { value, deviations: own?.deviations ?? written?.deviations });
    if (!hasDensity(survival.deviations))
      reader.fault([...at, "value"], "is not used with free or known deviations, or with blocks. Remove it.");
    return { ...survival, starts: startingTable(frame, [...at, "value"], value) };
  });
}

/** Coupled recruits are treated as the older ages are, with an sd of their own. */
export function checkCoupledPenalty({ reader }: Frame, path: KeyPath, { recruitment, survival, home }: Stock): void {
  const isPenalized = survival[home]?.coupled && survival[home].deviations.treatment === "penalized";
  if (isPenalized && recruitment.model === "random" && recruitment.deviations.sd.elements[0].variable)
    reader.warn(
      [...path, "deviations", "sd"],
      "is estimated, but the recruits are coupled with penalized survival, so it tends to 0. Give a known sd, or integrate the survival.",
      { name: "penalized-sd" },
    );
}

/** By year and age, with 0 in the gaps. */
function startingTable(frame: Frame, path: KeyPath, written: WrittenTable): Table {
  const rows = cellsOf(frame, path, written, frame.years, { gaps: true });
  const bad = rows?.find((row) => row?.values.some((value) => value !== null && value < 0));
  if (bad) frame.reader.fault(path, "has a negative number of fish. Give the numbers, not their logs.", bad.place);
  const table = frame.years.map((_, y) => frame.ages.map((_, a) => rows?.[y]?.values[a] ?? 0));
  if (typeof written === "string") frame.inline(path, table);
  return table;
}
