import type { Synthesis } from "@wham-ts/formats";
import type { ModelFile, WrittenBlock, WrittenFleet, WrittenIndex } from "@wham-ts/model";
import { distinctNames } from "@wham-ts/model/documents";
import { groupBy, membersOf, total } from "@wham-ts/model/lists";
import type { Conversion, Need, Note } from "../conversion.js";
import { Ledger } from "../ledger.js";
import { edgesOf, lengthsKey } from "./bins.js";
import { accountOf, BYCATCH, type Context } from "./context.js";
import { discardAccount } from "./discards.js";
import { catchAccount, convertFleet, landedIn, type Records } from "./fleets.js";
import { convertIndices } from "./indices.js";
import { Samples } from "./samples.js";
import { blockOf } from "./selectivity.js";
import { stockOf } from "./stock.js";
import { convertTags } from "./tags.js";
import { enterRest, enterUnfitted } from "./unfitted.js";

/** A bycatch fleet with no record at all takes no part. A fleet of the first type without a catch is only a survey. */
const isFishery = ({ data }: Context, records: Records): boolean =>
  data.fleets[records.f].type === BYCATCH
    ? [data.catches, data.discards].some((all) => all.some(({ fleet, value }) => fleet === records.f + 1 && value > 0))
    : landedIn(records).length > 0;

/** A large yearly catch of all fleets. It only scales starting values, so a fish may count as a kg. */
function levelOf(all: readonly Records[]): number {
  const years = groupBy(all.flatMap(landedIn), ({ year }) => year);
  const totals = [...years.values()].map((own) => total(own.map(({ value }) => value))).sort((a, b) => b - a);
  return totals[Math.floor(totals.length / 5)] ?? 1000;
}

/** A source without lengths or ages takes the block of the one of its kind that has most. */
function blocksOf(
  context: Context,
  all: readonly Records[],
  sources: readonly (readonly [group: string, name: string, source: WrittenFleet | WrittenIndex])[],
): Record<string, WrittenBlock> {
  const used = all.filter(({ name }) => sources.some(([, , { selectivity }]) => selectivity === name));
  const sampled = used.flatMap((records) => {
    const spread = records.samples.spread();
    return spread ? [{ records, spread, size: total(spread.fish.map(({ n }) => n)) }] : [];
  });
  for (const records of used.filter((each) => !sampled.some((other) => other.records === each))) {
    const isAlike = (other: Records): number => Number(isFishery(context, other) === isFishery(context, records));
    const [lender] = sampled.toSorted((a, b) => isAlike(b.records) - isAlike(a.records) || b.size - a.size);
    const own = sources.filter(([, , { selectivity }]) => selectivity === records.name);
    if (!lender) {
      context.need(
        ["selectivity", records.name],
        "No lengths or ages show this selectivity. Give the control file's, as in { form: logistic, value: [2, 0.5], estimate: false }",
        { value: [context.data.oldestAge / 2, 0.5], estimate: false },
      );
      continue;
    }
    for (const [, , source] of own) source.selectivity = lender.records.name;
    context.note(
      [own[0][0], own[0][1], "selectivity"],
      `It has no compositions that could show a selectivity of its own, so it takes that of ${lender.records.name}. Check the control file's.`,
    );
  }
  return Object.fromEntries(sampled.map(({ records, spread }) => [records.name, blockOf(context, spread)]));
}

function noteAssumptions({ data, edges, note }: Context): void {
  note(
    ["selectivity"],
    "The forms of selectivity, like that of recruitment, are first guesses. The control file has the assessment's own, with its weights of the data. Tail compression and the constants added to proportions are not applied.",
  );
  if (edges.length > 0)
    note(
      ["fleets"],
      "Stock Synthesis weighs a fleet's fish by the lengths that it selects, as weight: { model: selected } does. Without that key they have the mean weight of their age.",
    );
  if (edges.length > data.lengthBins.length)
    note(["lengths"], "These are the bins of the data, with some of the population's where those are wide or end.");
  if (data.seasonMonths.length > 1)
    note(
      ["fleets"],
      "A fleet's catches of one year are added up, and taken at one F through the seasons in which it ever fished.",
    );
  if (data.isByLine)
    note(
      ["format"],
      "Some settings, or the lines that end some lists, are shorter or longer than version 3.30 now has them. They were read line by line.",
    );
}

export function fromStockSynthesis(data: Synthesis): Conversion {
  const notes: Note[] = [];
  const needs: Need[] = [];
  const context: Context = {
    data,
    ledger: new Ledger(),
    years: membersOf(data.years),
    ages: membersOf([0, data.oldestAge]),
    edges: edgesOf(data),
    note: (path, message) => void notes.push({ path, message }),
    need: (path, message, example) => void needs.push({ path, message, example }),
  };
  const names = distinctNames(
    data.fleets.map(({ name }) => name),
    (f) => `fleet-${f + 1}`,
  );
  const all = names.map(
    (name, f): Records => ({
      f,
      name,
      catches: catchAccount(context, f),
      discards: discardAccount(context, f),
      index: accountOf(context, f, "index", data.indices),
      samples: new Samples(context, f),
    }),
  );
  const level = levelOf(all);
  const fisheries = new Map(
    all
      .filter((records) => isFishery(context, records))
      .map((records) => [records.f, { name: records.name, ...convertFleet(context, records, level) }]),
  );
  if (fisheries.size === 0)
    context.need(
      ["fleets"],
      "The file has no catch above 0 in its years. Give at least one fleet, with its catch and selectivity.",
      undefined,
    );
  const fleets = Object.fromEntries([...fisheries.values()].map(({ name, fleet }) => [name, fleet]));
  const tags = convertTags(context, fisheries);
  const hasSeasons =
    data.seasonMonths.length > 1 && (tags !== undefined || Object.values(fleets).some(({ seasons }) => seasons));
  const setting = { hasSeasons, level, taken: new Set<string>(), spare: {} };
  const indices: Record<string, WrittenIndex> = {};
  for (const records of all) {
    if (!fisheries.has(records.f)) records.discards.lose("the fleet has no catch, and so no F");
    Object.assign(indices, convertIndices(context, records, fisheries.has(records.f), setting));
    enterUnfitted(context, records.f);
  }
  const sources = Object.entries({ fleets, indices }).flatMap(([group, own]) =>
    Object.entries(own).map(([name, source]) => [group, name, source] as const),
  );
  const retentions = [...fisheries.values()].flatMap(({ fleet, retention }) =>
    retention ? [[fleet.retention, retention]] : [],
  );
  const lengths = all.flatMap(({ samples }) => samples.spread() ?? []).filter(({ over }) => over === "length");
  const unvalued = Object.keys(indices).filter((name) => indices[name].catchability === 1);
  const file: ModelFile = {
    format: 1,
    units: { biomass: "t", numbers: "thousands", weight: "kg", length: context.edges.length > 0 ? "cm" : undefined },
    years: [data.years[0], data.years[1]],
    ages: [0, data.oldestAge],
    sexes: data.sexes === 2 ? 2 : undefined,
    seasons: hasSeasons ? [...data.seasonMonths] : undefined,
    lengths: lengthsKey(context.edges),
    acknowledge: unvalued.length > 0 ? unvalued.map((name) => `no-data indices.${name}.data`) : undefined,
    stocks: {
      stock: stockOf(
        context,
        level,
        lengths.length > 0 ? { over: "length", fish: lengths.flatMap(({ fish }) => fish) } : undefined,
      ),
    },
    selectivity: { ...blocksOf(context, all, sources), ...Object.fromEntries(retentions) },
    fleets: fisheries.size > 0 ? fleets : undefined,
    indices: Object.keys(indices).length > 0 ? indices : undefined,
    tags,
  };
  noteAssumptions(context);
  const spare = { ...setting.spare, ...enterRest(context) };
  return { file, notes, needs, ledger: context.ledger.entries, spare };
}
