// Warnings about parameters that no data could tell apart, given before any time is spent on a fit.
import { keyOf } from "@wham-ts/laplace";
import { elementOf, type Parameter, type Varying } from "../model/idioms.js";
import type { Population } from "../model/model.js";
import { pathOf } from "../model/sources.js";
import { varyingOf } from "../model/traverse.js";
import type { Frame } from "./frame.js";

/** The key of an element that is estimated with nothing to hold it. */
function freeKey({ parameter }: Varying, position: number): string | undefined {
  const { variable, prior } = elementOf(parameter, position);
  return variable && !prior ? keyOf(variable) : undefined;
}

function checkDeviations({ reader, years }: Frame, varying: Varying): void {
  const { deviations, parameter } = varying;
  if (!deviations || deviations.treatment === "known") return;
  const path = [...parameter.path.split("."), "deviations"];
  const keys = deviations.columns.map(({ members = [0] }) => members.map((k) => freeKey(varying, k)));
  const isEachFree = keys.flat().every(Boolean) && new Set(keys.map(([first]) => first)).size === keys.length;
  if (!deviations.year && !deviations.cohort && isEachFree) {
    reader.warn(
      path,
      `are by ${deviations.across?.name}, over a free mean for each ${deviations.across?.name}, so the two cannot be told apart. Estimate one mean for them all, as in estimate: [[1, 2, 3]], or remove the deviations.`,
      { name: "confounded" },
    );
  }
  const isEveryYearFree = (c: number): boolean =>
    years.every(
      (year) =>
        deviations.blocks?.some(
          (block) => block.estimated && block.columns.includes(c) && year >= block.years[0] && year <= block.years[1],
        ) ?? true,
    );
  if (
    deviations.treatment === "free" &&
    deviations.year &&
    keys.some((column, c) => column.every(Boolean) && isEveryYearFree(c))
  ) {
    reader.warn(
      path,
      "are free in every year, over an estimated mean, so the two cannot be told apart. Make the mean known, or leave some years out with blocks.",
      { name: "confounded" },
    );
  }
}

function checkDiffuseStarts({ reader }: Frame, model: Population): void {
  for (const stock of model.stocks.filter(({ initialNumbers }) => initialNumbers.model === "diffuse")) {
    const others = model.stocks.filter((other) => other !== stock && stock.range.every((r) => other.range.includes(r)));
    const isTagged = model.scannedTags?.some((tags) => model.stocks[tags.stock] === stock);
    const isCounted = model.indices.some(
      ({ measures, region }) =>
        measures === "ssb" && region === stock.home && others.every(({ home }) => home !== region),
    );
    if (others.length > 0 && !isTagged && !isCounted)
      reader.warn(
        ["stocks", stock.name, "initialNumbers"],
        `are diffuse, but the stock is only ever seen together with ${others[0].name}, so nothing keeps its first numbers from running to 0. Use model: equilibrium or random.`,
        { name: "confounded" },
      );
  }
}

function checkSdScales({ reader }: Frame, model: Population): void {
  for (const source of [...model.fleets, ...model.indices]) {
    const { sdScale, numbersAtAge } = source;
    const isFree = ({ elements }: Parameter): boolean => elements.every(({ variable, prior }) => variable && !prior);
    const isAllScaled =
      numbersAtAge && !numbersAtAge.variance && numbersAtAge.observations.every(({ sd }) => sd === null);
    if (isAllScaled && numbersAtAge.sd && isFree(numbersAtAge.sd) && isFree(sdScale))
      reader.warn(
        [...pathOf(source), "sdScale"],
        'is estimated along with the "sd" of the numbers at age, which it multiplies, so only their product can be estimated. Remove it.',
        { name: "confounded" },
      );
  }
}

/** A selectivity whose height is free cannot be told from the catchability or the F that multiplies it. */
function checkHeights({ reader, forms }: Frame, model: Population): void {
  const isUnscaled = (name: string): boolean => {
    const block = model.selectivity.find((each) => each.name === name);
    if (!block || !forms.selectivity[block.form].pointwise || block.deviations) return false;
    return block.parameter.elements.every(({ variable, prior, value }, a) =>
      variable ? !prior : value === 0 || !isCovered(name, a),
    );
  };
  const isCovered = (block: string, a: number): boolean =>
    model.fleets.some(({ selectivity }) => selectivity.includes(block)) ||
    model.indices.some(({ selectivity, covered }) => selectivity.includes(block) && covered.includes(a));
  const remedy = 'Fix the best-selected age at 1, by leaving it out of "estimate".';
  for (const { name, selectivity, catchability, numbersAtAge } of model.indices) {
    const block = model.selectivity.find((each) => each.name === selectivity[0]);
    const free = new Set(numbersAtAge?.ages.map((_, k) => freeKey(catchability, k)));
    const isEachFree = free.size === numbersAtAge?.ages.length && !free.has(undefined);
    if (
      isEachFree &&
      block?.parameter.elements.some((_, k) => freeKey(block, k)) &&
      [...model.fleets, ...model.indices].filter((each) => each.selectivity.includes(block.name)).length === 1
    )
      reader.warn(
        ["indices", name, "selectivity"],
        "is estimated along with a catchability for every age, so only their product can be estimated. Remove it, or give the catchability one value for all ages.",
        { name: "confounded" },
      );
    else if (freeKey(catchability, 0) && selectivity.every(isUnscaled))
      reader.warn(
        ["indices", name, "selectivity"],
        `has every age of ${selectivity[0]} free along with the catchability, so only their product can be estimated. ${remedy}`,
        { name: "confounded" },
      );
  }
  for (const { name, selectivity, fishingMortality, varyingF } of model.fleets) {
    const unscaled = selectivity.find(isUnscaled);
    const isFFree = varyingF
      ? freeKey(varyingF, 0)
      : fishingMortality.elements.every(({ variable, prior, value }) => (variable && !prior) || value === 0);
    if (unscaled && isFFree)
      reader.warn(
        ["fleets", name, "selectivity"],
        `has every age of ${unscaled} free along with F, so only their product can be estimated. ${remedy}`,
        { name: "confounded" },
      );
  }
}

/** This one is a fault, and not a warning. */
function checkMultipliers({ reader }: Frame, { fleets }: Population): void {
  for (const { name, catchMultiplier } of fleets) {
    const multiplier = catchMultiplier?.deviations;
    if (multiplier?.treatment === "free" && !multiplier.blocks) {
      reader.fault(
        ["fleets", name, "catchMultiplier", "deviations"],
        "are free in every year, so they could explain any catch, and F could not be estimated. Use blocks of years, or treatment: integrated.",
      );
    }
  }
}

export function warnOfConfounding(frame: Frame, model: Population): void {
  for (const varying of varyingOf(model)) checkDeviations(frame, varying);
  checkDiffuseStarts(frame, model);
  checkSdScales(frame, model);
  checkHeights(frame, model);
  checkMultipliers(frame, model);
}
