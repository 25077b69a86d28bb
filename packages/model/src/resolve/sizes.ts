// Growth, weight and maturity.

import type { KeyPath } from "@wham-ts/formats";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import type { ParameterMap, WrittenDeviations, WrittenStock, WrittenTable, WrittenVarying } from "../file/written.js";
import { GROWTH } from "../keys/stocks.js";
import { isMap } from "../lists.js";
import type { Table } from "../model/along.js";
import type { Deviations, Varying } from "../model/idioms.js";
import type { Growth, Maturity, Weight } from "../model/stock.js";
import { type DeviationSpec, resolveDeviations } from "./deviations.js";
import type { Frame } from "./frame.js";
import { resolveDeclared, resolveParameter } from "./parameter.js";
import { PROPORTION, resolveTable, WEIGHT } from "./tables.js";
import { ageElements, resolveVarying, VARYING_KEYS } from "./varying.js";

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

function resolveByAge(
  frame: Frame,
  path: KeyPath,
  { value, estimate, shared, prior, deviations, effects }: ParameterMap,
): Varying {
  return resolveVarying(
    frame,
    path,
    { value, estimate, shared, prior, deviations, effects },
    { link: "log", elements: ageElements(frame), deviations: fieldSpec(frame) },
  );
}

function resolveField(frame: Frame, path: KeyPath, written: WrittenDeviations | undefined): Deviations | undefined {
  return written && resolveDeviations(frame, [...path, "deviations"], written, fieldSpec(frame));
}

export function resolveGrowth(frame: Frame, path: KeyPath, written: NonNullable<WrittenStock["growth"]>): Growth {
  const { reader, ages, forms } = frame;
  const form =
    reader.need(
      [...path, "model"],
      written.model,
      `Use one of: ${[...Object.keys(forms.growth), "by-age"].join(", ")}.`,
    ) ?? "by-age";
  if (written.model === undefined) reader.spoiled.push(path);
  const sd = resolveParameter(frame, [...path, "sd"], written.sd, {
    link: "log",
    elements: { axis: "element", names: [1, 2] },
  });
  if (form === "by-age") {
    reader.allowOnly(path, written, ["model", "sd", ...VARYING_KEYS], "model: by-age");
    return { model: "by-age", sd, lengths: resolveByAge(frame, path, written) };
  }
  const declared = { ...forms.growth[form].parameters, referenceLength: { link: "log" } } as const;
  reader.allowOnly(
    path,
    written,
    ["model", "sd", "referenceAge", "shrinking", "deviations", ...Object.keys(declared)],
    `model: ${form}`,
  );
  const [youngest, oldest] = [ages[0], ages[ages.length - 2]];
  const { referenceAge = Math.max(youngest, Math.min(1, oldest) || 0.5), shrinking = GROWTH.keys.shrinking.default } =
    written;
  if (written.referenceAge !== undefined && (referenceAge < youngest || referenceAge > oldest))
    reader.fault([...path, "referenceAge"], `must be between ${youngest} and ${oldest}.`);
  const parameters = resolveDeclared(declared, written, (name, given, declaration) =>
    resolveCurveParameter(frame, [...path, name], given, declaration),
  );
  return {
    model: "curve",
    form,
    sd,
    parameters,
    referenceAge,
    shrinking,
    deviations: resolveField(frame, path, written.deviations),
  };
}

function needGrowth({ reader }: Frame, path: KeyPath, { growth }: WrittenStock): void {
  if (!growth && !reader.isSpoiled([...path.slice(0, -1), "growth"]))
    reader.fault([...path, "model"], 'needs lengths. Give the stock "growth", and the model "lengths".');
}

export function resolveWeight(frame: Frame, path: KeyPath, stock: WrittenStock): Weight {
  const written = stock.weight;
  if (!isMap(written))
    return { model: "table", table: resolveTable(frame, path, written as WrittenTable | undefined, WEIGHT) };
  const model =
    frame.reader.need([...path, "model"], written.model, "Use length-weight or by-age, or give a table.") ?? "by-age";
  if (written.model === undefined) frame.reader.spoiled.push(path);
  frame.reader.allowOnly(
    path,
    written,
    model === "by-age" ? ["model", ...VARYING_KEYS] : ["model", "coefficient", "exponent", "deviations"],
    `model: ${model}`,
  );
  if (model === "by-age") return { model, weights: resolveByAge(frame, path, written) };
  needGrowth(frame, path, stock);
  const [coefficient, exponent] = (["coefficient", "exponent"] as const).map((key) =>
    resolveCurveParameter(frame, [...path, key], written[key], { link: "log" }),
  );
  return { model, coefficient, exponent, deviations: resolveField(frame, path, written.deviations) };
}

export function resolveMaturity(frame: Frame, path: KeyPath, stock: WrittenStock): Maturity {
  const written = stock.maturity;
  if (isMap(written)) {
    needGrowth(frame, path, stock);
    const [midpoint, width] = (["midpoint", "width"] as const).map((key) =>
      resolveParameter(frame, [...path, key], written[key], { link: "log" }),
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
