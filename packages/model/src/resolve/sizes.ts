// Growth, weight and maturity. Those of males are resolved `like` the females', and take from them whatever is not written.

import type { KeyPath } from "@wham-ts/formats";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import { tryGrowth } from "../contracts/behaviour.js";
import type { ParameterMap, WrittenDeviations, WrittenStock, WrittenTable, WrittenVarying } from "../file/written.js";
import { GROWTH } from "../keys/stocks.js";
import { isMap } from "../lists.js";
import type { Table } from "../model/along.js";
import type { Deviations, Varying } from "../model/idioms.js";
import type { Growth, Maturity, Weight } from "../model/stock.js";
import { type DeviationSpec, resolveDeviations } from "./deviations.js";
import type { Frame } from "./frame.js";
import { resolveDeclared, resolveParameter } from "./parameter.js";
import { keepsContract, startsOf } from "./plugin-forms.js";
import { PROPORTION, resolveTable, WEIGHT } from "./tables.js";
import { ageElements, resolveEffects, resolveVarying, SEXED_KEYS } from "./varying.js";

const fieldSpec = (frame: Frame): DeviationSpec => ({
  axes: ["age", "year age", "year age cohort"],
  sd: 0.1,
  elements: ageElements(frame),
});

/** A parameter of a curve or of the length-weight relation. */
function resolveCurveParameter(
  frame: Frame,
  path: KeyPath,
  given: WrittenVarying | undefined,
  declaration: ParameterDeclaration,
): Varying {
  return resolveVarying(frame, path, given, { ...declaration, deviations: { axes: ["year", "cohort"], sd: 0.1 } });
}

/** The keys that make up the mean of a parameter by age. */
const MEAN_KEYS = ["value", "estimate", "shared", "prior", "maleOffset"] as const;

function resolveByAge(frame: Frame, path: KeyPath, written: ParameterMap, like?: Varying): Varying {
  const { value, estimate, shared, prior, maleOffset, deviations, effects } = written;
  const spec = { link: "log", elements: ageElements(frame), deviations: fieldSpec(frame) } as const;
  if (!like)
    return resolveVarying(frame, path, { value, estimate, shared, prior, maleOffset, deviations, effects }, spec);
  const start = like.parameter.elements.map((element) => element.value);
  return {
    parameter: MEAN_KEYS.some((key) => key in written)
      ? resolveParameter(frame, path, written, { ...spec, start })
      : like.parameter,
    deviations: resolveField(frame, path, deviations) ?? like.deviations,
    effects: effects ? resolveEffects(frame, [...path, "effects"], effects, {}) : like.effects,
  };
}

function resolveField(frame: Frame, path: KeyPath, written: WrittenDeviations | undefined): Deviations | undefined {
  return written && resolveDeviations(frame, [...path, "deviations"], written, fieldSpec(frame));
}

export function resolveGrowth(
  frame: Frame,
  path: KeyPath,
  written: NonNullable<WrittenStock["growth"]>,
  females?: Growth,
): Growth {
  const { reader, ages, forms } = frame;
  const like = written.model === undefined ? females : undefined;
  const curve = like?.model === "curve" ? like : undefined;
  const form =
    curve?.form ??
    like?.model ??
    reader.need(
      [...path, "model"],
      written.model,
      `Use one of: ${[...Object.keys(forms.growth), "by-age"].join(", ")}.`,
    ) ??
    "by-age";
  if (written.model === undefined && !like) reader.spoiled.push(path);
  const sd =
    like && written.sd === undefined
      ? like.sd
      : resolveParameter(frame, [...path, "sd"], written.sd, {
          link: "log",
          elements: { axis: "element", names: [1, 2] },
        });
  if (form === "by-age") {
    reader.allowOnly(path, written, ["model", "sd", ...SEXED_KEYS], "model: by-age");
    return {
      model: "by-age",
      sd,
      lengths: resolveByAge(frame, path, written, like?.model === "by-age" ? like.lengths : undefined),
    };
  }
  const declared = { ...forms.growth[form].parameters, referenceLength: { link: "log" } } as const;
  reader.allowOnly(
    path,
    written,
    ["model", "sd", "referenceAge", "shrinking", "deviations", ...Object.keys(declared)],
    `model: ${form}`,
  );
  const [youngest, oldest] = [ages[0], ages[ages.length - 2]];
  const {
    referenceAge = curve?.referenceAge ?? Math.max(youngest, Math.min(1, oldest) || 0.5),
    shrinking = curve?.shrinking ?? GROWTH.keys.shrinking.default,
  } = written;
  if (written.referenceAge !== undefined && (referenceAge < youngest || referenceAge > oldest))
    reader.fault([...path, "referenceAge"], `must be between ${youngest} and ${oldest}.`);
  const parameters = resolveDeclared(declared, written, (name, given, declaration) =>
    curve && given === undefined
      ? curve.parameters[name]
      : resolveCurveParameter(frame, [...path, name], given, declaration),
  );
  keepsContract(frame, [...path, "model"], form, forms.growth[form], () => {
    const { referenceLength, ...starts } = startsOf(parameters);
    return tryGrowth(forms.growth[form], referenceLength, starts);
  });
  return {
    model: "curve",
    form,
    sd,
    parameters,
    referenceAge,
    shrinking,
    deviations: resolveField(frame, path, written.deviations) ?? curve?.deviations,
  };
}

function needGrowth({ reader }: Frame, path: KeyPath, { growth }: WrittenStock): void {
  if (!growth && !reader.isSpoiled([...path.slice(0, 2), "growth"]))
    reader.fault([...path, "model"], 'needs lengths. Give the stock "growth", and the model "lengths".');
}

export function resolveWeight(frame: Frame, path: KeyPath, stock: WrittenStock, females?: Weight): Weight {
  const written = stock.weight;
  if (!isMap(written))
    return { model: "table", table: resolveTable(frame, path, written as WrittenTable | undefined, WEIGHT) };
  const like = written.model === undefined && females?.model !== "table" ? females : undefined;
  const model =
    like?.model ??
    frame.reader.need([...path, "model"], written.model, "Use length-weight or by-age, or give a table.") ??
    "by-age";
  if (written.model === undefined && !like) frame.reader.spoiled.push(path);
  frame.reader.allowOnly(
    path,
    written,
    model === "by-age" ? ["model", ...SEXED_KEYS] : ["model", "coefficient", "exponent", "deviations"],
    `model: ${model}`,
  );
  if (model === "by-age")
    return { model, weights: resolveByAge(frame, path, written, like?.model === model ? like.weights : undefined) };
  const relation = like?.model === model ? like : undefined;
  needGrowth(frame, path, stock);
  const [coefficient, exponent] = (["coefficient", "exponent"] as const).map((key) =>
    relation && written[key] === undefined
      ? relation[key]
      : resolveCurveParameter(frame, [...path, key], written[key], { link: "log" }),
  );
  return {
    model,
    coefficient,
    exponent,
    deviations: resolveField(frame, path, written.deviations) ?? relation?.deviations,
  };
}

export function resolveMaturity(frame: Frame, path: KeyPath, stock: WrittenStock, females?: Maturity): Maturity {
  const written = stock.maturity;
  if (isMap(written)) {
    needGrowth(frame, path, stock);
    const like = written.model === undefined && females?.model === "length-logistic" ? females : undefined;
    const [midpoint, width] = (["midpoint", "width"] as const).map((key) =>
      like && written[key] === undefined
        ? like[key]
        : resolveParameter(frame, [...path, key], written[key], { link: "log" }),
    );
    return { model: "length-logistic", midpoint, width };
  }
  return { model: "table", table: maturityTable(frame, path, written as WrittenTable | undefined, frame.years) };
}

export function maturityTable(
  frame: Frame,
  path: KeyPath,
  written: WrittenTable | undefined,
  years: readonly number[],
): Table {
  const before = frame.reader.faults.length;
  const table = resolveTable(frame, path, written, PROPORTION, { years });
  if (frame.ages[0] === 0 && frame.reader.faults.length === before && table.some(([newborn]) => newborn > 0)) {
    frame.reader.fault(path, "must be 0 at age 0, since those fish are the offspring of the same year's spawning.");
  }
  return table;
}
