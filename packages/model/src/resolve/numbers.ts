// Initial numbers, recruitment and survival.
import type { KeyPath } from "@wham-ts/formats";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import type { WrittenStock } from "../file/schema.js";
import type { Deviations } from "../model/idioms.js";
import type { InitialNumbers, RandomRecruitment, Recruitment, Stock, Survival } from "../model/stock.js";
import { resolveDeviations } from "./deviations.js";
import { type Frame, lastFiveYears, yearRange } from "./frame.js";
import { asMap, type Elements, PARAMETER_KEYS, resolveDeclared, resolveParameter, spread } from "./parameter.js";
import { ageElements, resolveEffects } from "./varying.js";

type MapOf<Key extends keyof WrittenStock> = Exclude<WrittenStock[Key], undefined | number | number[]>;

/** The default start of any number of fish. */
const MANY_FISH = Math.exp(10);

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

export function resolveInitialNumbers(
  frame: Frame,
  path: KeyPath,
  given: WrittenStock["initialNumbers"],
  presence: Stock["presence"],
): InitialNumbers {
  const { reader, ages, regions } = frame;
  const written = asMap<MapOf<"initialNumbers">>(given);
  const { model = "by-age" } = written;
  const allowed = {
    "by-age": ["value", "estimate", "prior"],
    equilibrium: ["recruitment", "fishingMortality"],
    random: ["mean", "deviations", "value"],
  }[model];
  reader.allowOnly(path, written, ["model", ...allowed], `model: ${model}`);
  const defaults = ages.map((_, a) => MANY_FISH * Math.exp(-0.2 * a));
  const positive = (key: "recruitment" | "fishingMortality" | "mean", start: number) =>
    resolveParameter(frame, [...path, key], written[key], { link: "log", start });
  if (model === "equilibrium")
    return {
      model,
      recruitment: positive("recruitment", MANY_FISH),
      fishingMortality: positive("fishingMortality", 0.1),
    };
  const elements = ageElements(frame);
  if (model === "random") {
    if (written.deviations?.treatment === "free")
      reader.fault([...path, "deviations", "treatment"], "cannot be free here. Use model: by-age.");
    const deviations = resolveDeviations(
      frame,
      [...path, "deviations"],
      { age: "iid", ...written.deviations },
      { axes: ["age"], sd: 1, elements, refuses: ["blocks", "shared"] },
    );
    return {
      model,
      mean: positive("mean", 1),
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

function resolveCurve(
  frame: Frame,
  path: KeyPath,
  written: MapOf<"recruitment">,
  form: string,
): RandomRecruitment["curve"] {
  const curve = frame.forms.recruitment[form];
  const bySteepness = curve.steepness && (written.steepness !== undefined || written.unfishedRecruitment !== undefined);
  const declared: Record<string, ParameterDeclaration> = bySteepness
    ? { steepness: { link: curve.steepness.link, start: 0.7 }, unfishedRecruitment: { link: "log", start: MANY_FISH } }
    : curve.parameters;
  const allowed = [
    "model",
    "value",
    "deviations",
    "effects",
    ...Object.keys(declared),
    ...(curve.equilibrium ? ["biologyYears"] : []),
  ];
  frame.reader.allowOnly(
    path,
    written,
    allowed,
    bySteepness ? "a curve that is written with steepness" : `model: ${form}`,
  );
  return {
    form,
    parameters: resolveDeclared(declared, written, (name, given, declaration) =>
      resolveParameter(frame, [...path, name], given, declaration),
    ),
    effects: resolveEffects(frame, [...path, "effects"], written.effects, { hows: Object.keys(curve.effects ?? {}) }),
    biologyYears: yearRange(frame, [...path, "biologyYears"], written.biologyYears, lastFiveYears(frame)),
  };
}

export function resolveRecruitment(frame: Frame, path: KeyPath, { recruitment, survival }: WrittenStock): Recruitment {
  const { reader } = frame;
  const written = asMap<MapOf<"recruitment">>(recruitment);
  const { model = "annual" } = written;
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
      model,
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
    { axes: ["year"], sd: 1, takes: ["distribution"], refuses: ["shared"] },
  );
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
  };
}

export function resolveSurvival(
  frame: Frame,
  path: KeyPath,
  written: WrittenStock["survival"],
  presence: Stock["presence"],
): Stock["survival"] {
  const { reader, regions } = frame;
  const { coupled = false, regions: exceptions = {} } = written ?? {};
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
    });
    checkBiasCorrection(frame, [...here, "deviations"], deviations);
    if (coupled && (deviations.blocks || deviations.treatment === "free"))
      reader.fault([...path, "coupled"], "cannot go with free deviations or blocks. Remove it.");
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
    return Object.hasOwn(exceptions, name)
      ? resolveAt([...path, "regions", name], exceptions[name].deviations ?? written?.deviations)
      : common;
  });
}
