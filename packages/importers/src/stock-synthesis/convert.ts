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

/** A bycatch fleet with no record at all takes no part. Any other fleet without a catch is only a survey. */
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
        "The file has no length or age compositions from which to estimate this selectivity. Give the control file's selectivity, as in { form: logistic, value: [2, 0.5], estimate: false }",
        { value: [context.data.oldestAge / 2, 0.5], estimate: false },
      );
      continue;
    }
    for (const [, , source] of own) source.selectivity = lender.records.name;
    context.note(
      [own[0][0], own[0][1], "selectivity"],
      `${records.name} has no length or age compositions from which to estimate a selectivity, so it takes that of ${lender.records.name}. Check that against the control file.`,
    );
  }
  return Object.fromEntries(sampled.map(({ records, spread }) => [records.name, blockOf(context, spread)]));
}

function noteAssumptions({ data, edges, note }: Context): void {
  note(
    ["selectivity"],
    "The models of selectivity and recruitment are the import's guesses. The assessment's own are in the control file, which is not read, and so are its data weights (lambdas and variance adjustments). The data file's tail compression and the constants that it adds to proportions are not applied.",
  );
  if (edges.length > 0)
    note(
      ["fleets"],
      "In Stock Synthesis, the weight at age of a fleet's catch depends on the lengths that the fleet selects. To do the same, give the fleet weight: { model: selected }. Without that key, its fish have the stock's mean weight at age.",
    );
  if (edges.length > data.lengthBins.length)
    note(
      ["lengths"],
      "These are the length bins of the data. Some of the population's bins are added where the data's bins are wide, and beyond their ends.",
    );
  if (data.seasonMonths.length > 1)
    note(
      ["fleets"],
      "Each fleet's seasonal catches are added up by year. Within a year, the fleet has the same F in every season in which it ever fished.",
    );
  if (data.isByLine)
    note(
      ["format"],
      "Some lines of settings, or some of the -9999 lines that end lists, have more or fewer values than Stock Synthesis 3.30 now expects. Each was read as one whole line. Check the counts in the ledger against the file.",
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
