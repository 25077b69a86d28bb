// A data file has no biology, which is in its control file. That is left for the user to give.
import type { WrittenStock } from "@wham-ts/model";
import { rough } from "../conversion.js";
import { type Context, countsSeasonsAsYears, spawningTimeOf } from "./context.js";
import { EQUILIBRIUM } from "./fleets.js";
import { quantileOf, type Spread } from "./selectivity.js";

const PATH = ["stocks", "stock"];

const inline = (value: unknown): string =>
  JSON.stringify(value).replaceAll('"', "").replace(/[:,{]/g, "$& ").replaceAll("}", " }");

/** The examples are on the scale of the file's ages and lengths. */
function needBiology({ data, ages, edges, need }: Context, lengths: Spread | undefined): void {
  const ask = (key: string, example: unknown, shown = inline(example)): void =>
    need(
      [...PATH, key],
      `The data file has no ${key}, which is in the control file. Add it, as in ${key}: ${shown}`,
      example,
    );
  const rate = rough(Math.min(0.5, 3 / data.oldestAge));
  const shown = (list: number[]): string =>
    `${inline(list.slice(0, 4)).replace("]", list.length > 4 ? ", …]" : "]")}, one for each age from 0.`;
  const maturity = ages.map((age) => rough(Math.min(1, age * rate)));
  const weight = ages.map((age) => rough(2 * (1 - Math.exp(-rate * (age + 0.5))) ** 3));
  ask("maturity", maturity, shown(maturity));
  ask("naturalMortality", rate, `${rate}.`);
  if (edges.length === 0) {
    ask("weight", weight, `${shown(weight)} It is in kg.`);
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
    `As in Stock Synthesis, the first year is in equilibrium with the mean recruitment${isUnfished ? ", and unfished, since there is no equilibrium catch" : ""}. If its ages were far from that, estimate them by-age.`,
  );
  if (data.sexes === 2)
    note(
      PATH,
      'What you give here serves both sexes. Where the males differ, give theirs under "male". SSB is of the females.',
    );
  if (data.sexes === -1)
    note(
      PATH,
      "The file has one sex, and counts only the females in SSB. To do so too, multiply maturity by their share.",
    );
  if (countsSeasonsAsYears(data))
    note(
      ["years"],
      `Each "year" of the file is ${data.seasonMonths[0]} months long. Give M and growth per such step, and read F and ages in those steps.`,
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
