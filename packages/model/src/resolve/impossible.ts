// Catches and samples that known values leave the model no way to predict.
import type { CatchPart } from "@wham-ts/dynamics";
import type { KeyPath } from "@wham-ts/formats";
import { describeRuns, mapValues, membersOf } from "../lists.js";
import type { FishingRule } from "../model/advice.js";
import { gridOf, type Population } from "../model/model.js";
import { compositionsOf, omittedAges, rowsOf } from "../model/parts.js";
import { gearOf } from "../model/sexes.js";
import { amountsOf, SEXES, type Sex, type Source } from "../model/sources.js";
import { warnOfRows } from "../review/measures.js";
import type { Frame } from "./frame.js";

/** Whether a retention curve is 0 throughout. Only known values, which may lie on a bound, can make it so. */
function keepsNone({ forms, lengths }: Frame, model: Population, name: string | undefined): boolean {
  const block = model.selectivity.find((each) => each.name === name);
  const form = block && forms.selectivity[block.form];
  if (!block || !form || (form.over === "length" && !lengths)) return false;
  const grid = gridOf(form, model.ages, lengths);
  const names = Object.keys(form.parameters(grid));
  const values = mapValues(form.parameters(grid), (_, key) => block.parameter.elements[names.indexOf(key)].value);
  return form.curve(grid, values).every((share) => share === 0);
}

/** Whether the recruits of every stock in a region are all of the other sex. */
const isAbsent = ({ stocks }: Population, region: number, sex: Sex): boolean =>
  stocks.every(
    ({ range, femaleShare }) =>
      !range.includes(region) || femaleShare?.parameter.elements[0].value === (sex === "male" ? 1 : 0),
  );

/** Whether known values leave a part of a source's catch with no fish of a sex, or by default of any. */
export function isEmpty(
  frame: Frame,
  model: Population,
  source: Source,
  part: CatchPart,
  y: number,
  sex?: Sex,
): boolean {
  return (sex ? [sex] : SEXES).every(
    (each) =>
      isAbsent(model, source.region, each) ||
      new Set(omittedAges(model, source, part, each, y)).size === frame.ages.length ||
      (part === "landings" && keepsNone(frame, model, gearOf(source, each).retention?.[y])),
  );
}

const WHY: Record<CatchPart, string> = {
  landings: "the known values of its retention and selectivity let it land none",
  discards: "the known values of its retention and selectivity let it discard none",
  unsorted: "the known values of its selectivity let it catch none",
};

function checkSource(frame: Frame, model: Population, path: KeyPath, source: Source): void {
  const { reader, years, ages } = frame;
  const refuse = (here: KeyPath, part: CatchPart, rows: readonly { year: number; sex?: Sex }[]): boolean => {
    const wrong = rows.filter(({ year, sex }) => isEmpty(frame, model, source, part, year - years[0], sex));
    if (wrong.length === 0) return false;
    const [{ year, sex }] = wrong;
    const why = sex && isAbsent(model, source.region, sex) ? '"femaleShare" allows none' : WHY[part];
    const when = describeRuns(wrong.map((each) => each.year));
    reader.fault(
      here,
      `has ${sex ? `${sex}s` : "fish"} in ${when}, but ${why}. Remove those data, or change the values.`,
      reader.placeOfYear(here, year),
    );
    return true;
  };
  const { discards } = source;
  if (discards) {
    refuse([...path, ...(source.numbersAtAge ? ["numbersAtAge", "data"] : ["catch"])], "landings", amountsOf(source));
    if (!refuse([...path, "discards", "data"], "discards", discards.totals) && discards.units === "ratio")
      refuse([...path, "discards", "data"], "landings", discards.totals);
  }
  for (const { part, kind, data } of compositionsOf(source)) {
    const here = [...path, ...(part === "landings" ? [] : [part]), kind, "data"];
    const rows = data.observations.flatMap((each) => rowsOf(each).map((row) => ({ ...row, year: each.year })));
    if (
      refuse(
        here,
        part,
        rows.filter(({ amounts }) => amounts.some(Boolean)),
      ) ||
      kind === "lengthComposition" ||
      !discards
    )
      continue;
    const sortedOut = rows.flatMap(({ year, sex, amounts }) => {
      const isOut = (a: number, of: CatchPart): boolean =>
        (sex ? [sex] : SEXES).every((each) => omittedAges(model, source, of, each, year - years[0]).includes(a));
      const a = amounts.findIndex((amount, k) => amount > 0 && isOut(k, part) && !isOut(k, "unsorted"));
      return a < 0 ? [] : [{ year, age: ages[a] }];
    });
    warnOfRows(
      reader,
      here,
      "unused-column",
      sortedOut,
      ({ age }, when) =>
        `has fish of age ${age} in ${when}, which are not used, since their retention is fixed at ${part === "landings" ? 0 : 1}. If such fish are ${part === "landings" ? "landed" : "discarded"}, estimate it.`,
    );
  }
}

export function checkPossible(frame: Frame, model: Population): void {
  if (frame.reader.faults.length > 0) return;
  for (const [group, sources] of Object.entries({ fleets: model.fleets, indices: model.indices }))
    for (const source of sources)
      if (source.discards ?? source.male) checkSource(frame, model, [group, source.name], source);
}

/** A fleet cannot be given a catch to land if it never lands any. */
export function checkLandings(
  frame: Frame,
  model: Population,
  path: KeyPath,
  rules: readonly FishingRule[],
  basis = "landings",
): undefined {
  if (basis !== "landings" || !model.fleets.some(({ retention }) => retention) || frame.reader.faults.length > 0)
    return;
  const never = model.fleets.map((fleet) =>
    membersOf(model.years).every((_, y) => isEmpty(frame, model, fleet, "landings", y)),
  );
  for (const rule of rules) {
    if (rule.kind !== "catch") continue;
    const { value } = rule;
    const f =
      typeof value === "number"
        ? value > 0 && never.every(Boolean)
          ? 0
          : -1
        : value.findIndex((amount, k) => amount > 0 && never[k]);
    if (f >= 0)
      return frame.reader.fault(
        [...path, path[0] === "catchOptions" ? "catch" : "fishing"],
        `gives ${model.fleets[f].name} a catch to land, but its retention is 0. Give it none, or say what the catch means with basis: dead or basis: total.`,
      );
  }
}
