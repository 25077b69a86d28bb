// A stock's recruits from the second year on.
import type { KeyPath } from "@wham-ts/formats";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import { tryRecruitment } from "../contracts/behaviour.js";
import type { WrittenStock } from "../file/written.js";
import { MANY_FISH, RECRUITMENT } from "../keys/stocks.js";
import { membersOf } from "../lists.js";
import type { Deviations } from "../model/idioms.js";
import type { RandomRecruitment, Recruitment } from "../model/stock.js";
import { resolveDeviations } from "./deviations.js";
import { type Frame, lastFiveYears, yearPeriod } from "./frame.js";
import { checkBiasCorrection, checkOneStart, type MapOf, startingNumbers } from "./numbers.js";
import { asMap, type Elements, PARAMETER_KEYS, resolveDeclared, resolveParameter, spread } from "./parameter.js";
import { keepsContract, startsOf } from "./plugin-forms.js";
import { resolveEffects } from "./varying.js";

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
      "needs normal deviations with year: iid or ar1, and no blocks. Remove it, or change the deviations.",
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
