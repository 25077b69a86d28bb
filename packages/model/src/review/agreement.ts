// Tables that are each plausible, and cannot both be right.

import type { KeyPath } from "@wham-ts/formats";
import type { Reader } from "../file/reader.js";
import { membersOf, rounded, total } from "../lists.js";
import type { Advice } from "../model/advice.js";
import type { Table } from "../model/along.js";
import type { Population } from "../model/model.js";
import { compositionsOf } from "../model/parts.js";
import { amountsOf, pathOf, reportedCatches, type Source } from "../model/sources.js";
import { factor, median, times, warnOfRows } from "./measures.js";

const tableOf = (input: { readonly model: string; readonly table?: Table }): Table | undefined => input.table;
const totalsPath = (source: Source): string[] => [
  ...pathOf(source),
  ...(source.numbersAtAge ? ["numbersAtAge", "data"] : ["covered" in source ? "data" : "catch"]),
];

function compareWeights(
  reader: Reader,
  path: KeyPath,
  own: Table | undefined,
  other: Table | undefined,
  what: string,
): void {
  if (!own || !other || own === other) return;
  const usual = (table: Table, a: number): number => median(table.map((row) => row[a]).filter((weight) => weight > 0));
  const ratio = median(own[0].map((_, a) => usual(own, a) / usual(other, a)).filter((each) => each > 0));
  if (factor(ratio, 1) > 5)
    reader.warn(path, `is ${times(ratio)} ${what}. Nothing is converted, so give all weights in one unit.`, {
      name: "mixed-units",
    });
}

function reviewWeightUnits(reader: Reader, { stocks, fleets, units }: Population): void {
  const [first, ...others] = stocks;
  const reference = tableOf(first.weight);
  const what = `the weight of the stock ${first.name}`;
  // Weights of 1 make all of a model's catches numbers, which is sound only if every fleet has them.
  const isCounted = ({ weight }: Source): boolean => weight?.every((row) => row.every((each) => each === 1)) ?? false;
  for (const fleet of fleets) {
    const path = ["fleets", fleet.name, "weight"];
    if (!isCounted(fleet)) compareWeights(reader, path, fleet.weight, reference, what);
    else if (!fleets.every(isCounted))
      reader.warn(
        path,
        "is 1, so every yield, quota and catch option adds this fleet's numbers to the other fleets' weight. If its catch is in numbers, give it real weights and catchUnits: numbers.",
        { name: "mixed-units" },
      );
  }
  for (const { name, landings } of fleets)
    compareWeights(reader, ["fleets", name, "landings", "weight"], landings?.weight, reference, what);
  for (const { name, discardWeight, male, weight } of fleets) {
    compareWeights(reader, ["fleets", name, "discards", "weight"], discardWeight, reference, what);
    if (male?.discardWeight !== discardWeight)
      compareWeights(reader, ["fleets", name, "male", "discardWeight"], male?.discardWeight, reference, what);
    if (male?.weight !== (first.male?.weight && tableOf(first.male.weight)))
      compareWeights(reader, ["fleets", name, "male", "weight"], male?.weight, weight, "the weight of its females");
  }
  for (const { name, weight, male } of stocks)
    compareWeights(
      reader,
      ["stocks", name, "male", "weight"],
      male?.weight && tableOf(male.weight),
      tableOf(weight),
      "the weight of its females",
    );
  for (const { name, weight } of others)
    compareWeights(reader, ["stocks", name, "weight"], tableOf(weight), reference, what);
  const usual = median(reference?.flat() ?? []);
  if (units.weight?.toLowerCase() === "kg" && usual > 500)
    reader.warn(
      ["stocks", first.name, "weight"],
      `is about ${rounded(usual)} at the middle ages, and "units" says kg. Is it in grams? Nothing is converted.`,
      { name: "mixed-units" },
    );
}

/** A weight of 0 drops fish from the SSB or the catch, though they are there. */
function reviewZeroWeights(reader: Reader, { stocks, fleets, years, ages }: Population): void {
  const warn = (path: KeyPath, rows: readonly { year: number; a: number }[], why: string): void =>
    warnOfRows(
      reader,
      path,
      "zero-weight",
      rows.filter(({ a }) => a >= 0),
      ({ a }, when) =>
        `is 0 for age ${ages[0] + a} in ${when}, ${why}. If the weight is unknown, fill it in from other years.`,
    );
  for (const { name, weight, maturity } of stocks) {
    const [weights, mature] = [tableOf(weight), tableOf(maturity)];
    if (!weights || !mature) continue;
    const rows = membersOf(years).map((year, y) => ({
      year,
      a: weights[y].findIndex((each, a) => each === 0 && mature[y][a] > 0.1),
    }));
    warn(["stocks", name, "weight"], rows, "so those mature fish add nothing to the SSB");
  }
  for (const { name, weight, ageComposition } of fleets) {
    if (!weight || weight === tableOf(stocks[0].weight)) continue;
    const rows = (ageComposition?.observations ?? []).map(({ year, amounts }) => ({
      year,
      a: weight[year - years[0]].findIndex((each, a) => each === 0 && amounts[a] > 0.02),
    }));
    warn(["fleets", name, "weight"], rows, "though such fish were caught, so they add nothing to the catch");
  }
}

/** Fleets differ in size, but seldom does one take a hundred times what all the others do. */
function reviewCatchUnits(reader: Reader, model: Population): void {
  const sizes = model.fleets
    .map((fleet) => ({ fleet, size: median(reportedCatches(model, fleet).map(({ value }) => value)) }))
    .filter(({ size }) => size > 0)
    .sort((a, b) => b.size - a.size);
  const [largest, next] = sizes;
  const ratio = next ? largest.size / total(sizes.slice(1).map(({ size }) => size)) : 0;
  const isExplained = reader.warnings.some(
    ({ name, key }) => name === "scale-jump" && largest && key === totalsPath(largest.fleet).join("."),
  );
  if (ratio > 100 && !isExplained)
    reader.warn(
      totalsPath(largest.fleet),
      `is ${times(largest.size / next.size)} that of ${next.fleet.name}. Is one of them in other units, such as kg for tonnes? Nothing is converted.`,
      { name: "mixed-units" },
    );
}

/** A block that was copied in the model file, and still names the first one's file. Round numbers may be placeholders. */
function reviewCopies(reader: Reader, { fleets, indices }: Population): void {
  const seen = new Map<string, string>();
  const note = (path: KeyPath, values: readonly number[]): void => {
    if (new Set(values).size < 5) return;
    const earlier = seen.get(values.join());
    if (earlier)
      reader.warn(path, `has the same numbers as ${earlier}, so they count twice. Does it name the wrong file?`, {
        name: "repeated-data",
      });
    else seen.set(values.join(), path.join("."));
  };
  for (const source of [...fleets, ...indices]) {
    note(
      totalsPath(source),
      amountsOf(source).map(({ value }) => value),
    );
    note([...pathOf(source), "discards", "data"], source.discards?.totals.map(({ value }) => value) ?? []);
    for (const { part, kind, data } of compositionsOf(source))
      note(
        [...pathOf(source), ...(part === "landings" ? [] : [part]), kind, "data"],
        data.observations.slice(0, 10).flatMap(({ amounts }) => amounts),
      );
  }
}

export function reviewAgreement(reader: Reader, model: Population): void {
  reviewWeightUnits(reader, model);
  reviewZeroWeights(reader, model);
  reviewCatchUnits(reader, model);
  reviewCopies(reader, model);
}

/** The weights that are given for the future, against those of the past. */
export function reviewFutureWeights(reader: Reader, model: Population, { projections, catchOptions }: Advice): void {
  const scenarios = [
    ...projections.map((scenario) => ({ scenario, path: ["projections", scenario.name] })),
    ...catchOptions.slice(0, 1).map((scenario) => ({ scenario, path: ["catchOptions"] })),
  ];
  const past = "that of the model's years";
  for (const { scenario, path } of scenarios) {
    for (const [s, { name, weight }] of model.stocks.entries())
      compareWeights(reader, [...path, "stocks", name, "weight"], scenario.stocks[s].weight, tableOf(weight), past);
    for (const [f, { name, weight }] of model.fleets.entries())
      compareWeights(reader, [...path, "fleets", name, "weight"], scenario.fleets[f].weight, weight, past);
  }
}
