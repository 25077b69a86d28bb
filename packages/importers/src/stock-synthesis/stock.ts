// A data file has no biology, which is in its control file. That is left for the user to give.
import type { WrittenStock } from "@wham-ts/model";
import { rough } from "../conversion.js";
import { type Context, countsSeasonsAsYears, spawningTimeOf } from "./context.js";
import { EQUILIBRIUM } from "./fleets.js";
import { quantileOf, type Spread } from "./selectivity.js";

const PATH = ["stocks", "stock"];

const BIOLOGY = {
  maturity: "the proportion mature at age",
  naturalMortality: "natural mortality",
  weight: "the weight of the fish in kg",
  growth: "the growth curve",
};

const inline = (value: unknown): string =>
  JSON.stringify(value).replaceAll('"', "").replace(/[:,{]/g, "$& ").replaceAll("}", " }");

/** The examples are on the scale of the file's ages and lengths. */
function needBiology({ data, ages, edges, need }: Context, lengths: Spread | undefined): void {
  const ask = (key: keyof typeof BIOLOGY, example: unknown, shown = inline(example)): void =>
    need(
      [...PATH, key],
      `The data file does not give ${BIOLOGY[key]}. Take it from the control file, and write it in place of REQUIRED. An example, with made-up numbers, is ${key}: ${shown}`,
      example,
    );
  const rate = rough(Math.min(0.5, 3 / data.oldestAge));
  const shown = (list: number[]): string =>
    `${inline(list.slice(0, 4)).replace("]", list.length > 4 ? ", …]" : "]")} (one value for each age from 0)`;
  const maturity = ages.map((age) => rough(Math.min(1, age * rate)));
  const weight = ages.map((age) => rough(2 * (1 - Math.exp(-rate * (age + 0.5))) ** 3));
  ask("maturity", maturity, shown(maturity));
  ask("naturalMortality", rate);
  if (edges.length === 0) {
    ask("weight", weight, shown(weight));
    return;
  }
  const longest = lengths ? quantileOf(lengths, 0.97) : 0.85 * edges[edges.length - 1];
  ask("weight", { model: "length-weight", coefficient: 0.00001, exponent: 3 });
  ask("growth", {
    model: "von-bertalanffy",
    rate: { value: rate },
    asymptoticLength: { value: rough(longest) },
    referenceLength: { value: rough(Math.max(longest / 4, (3 * edges[0] + longest) / 4)) },
    sd: { value: [rough(longest / 25), rough(longest / 10)] },
  });
}

/** `level` is a large yearly catch, and `lengths` are those of all fleets. */
export function stockOf(context: Context, level: number, lengths: Spread | undefined): WrittenStock {
  const { data, note } = context;
  needBiology(context, lengths);
  const isUnfished = !data.catches.some(
    ({ year, value, fleet }) => year === EQUILIBRIUM && value > 0 && data.fleets[fleet - 1]?.type === 1,
  );
  note(
    [...PATH, "initialNumbers"],
    `As in Stock Synthesis, the first year is in equilibrium with the mean recruitment${isUnfished ? ", and unfished, since there is no equilibrium catch" : ""}. If the stock was far from equilibrium then, estimate its numbers at age with initialNumbers: { model: by-age }.`,
  );
  if (data.sexes === 2)
    note(
      PATH,
      'The biology that you give here applies to both sexes. Where the males differ, give their values under the stock\'s key "male". SSB counts only the females.',
    );
  if (data.sexes === -1)
    note(
      PATH,
      "The file's number of sexes is -1: the sexes are pooled, but SSB counts only the females. To match that here, multiply maturity by the fraction of females.",
    );
  if (countsSeasonsAsYears(data))
    note(
      ["years"],
      `Each "year" of the file is ${data.seasonMonths[0]} months long. Give M and growth rates per ${data.seasonMonths[0]} months. The results' F, ages and years are in the same unit.`,
    );
  // Too large a stock is a safer start than one that cannot yield the catch.
  const recruits = { value: rough(3 * level), shared: "recruitment" };
  return {
    spawningTime: spawningTimeOf(data),
    initialNumbers: {
      model: "equilibrium",
      recruitment: recruits,
      fishingMortality: isUnfished ? 0 : { value: 0.05, prior: { sd: 1.5, treatment: "penalized" } },
    },
    recruitment: { model: "mean", mean: { ...recruits } },
  };
}
