// Surveys, and the indices of fisheries. An index has one value a year, so a fleet with more becomes several.
import { type SynthesisRecord, type SynthesisValue, writeCsv } from "@wham-ts/formats";
import { logSdOf } from "@wham-ts/likelihoods";
import type { Folder, WrittenIndex } from "@wham-ts/model";
import { distinctNames } from "@wham-ts/model/documents";
import { groupBy, total } from "@wham-ts/model/lists";
import { rough, tidy } from "../conversion.js";
import { type Context, monthOf, seasonOf, timesOf } from "./context.js";
import type { Records } from "./fleets.js";
import { DISCARDED } from "./samples.js";
import { seriesOf } from "./series.js";

const NORMAL = -1;
const MEASURED: Readonly<Record<number, WrittenIndex>> = {
  30: { measures: "ssb" },
  33: { measures: "stock", ages: [0], time: 0 },
};
const UNFITTED: Readonly<Record<number, string>> = {
  2: "effort",
  31: "deviations of recruitment",
  32: "SSB times deviations of recruitment",
  34: "depletion",
  35: "a parameter's deviations",
  36: "deviations of recruitment",
};

export interface Setting {
  /** Whether the model has the file's seasons. An index must then keep to one. */
  readonly hasSeasons: boolean;
  /** A large yearly catch, from which the size of the stock is guessed. */
  readonly level: number;
  /** The names of the indices so far. */
  readonly taken: Set<string>;
  readonly spare: Folder;
}

function valuesOf(
  context: Context,
  { f, name, index: account }: Records,
  { spare }: Setting,
): readonly SynthesisValue[] {
  const { indexUnits } = context.data.fleets[f];
  if (indexUnits > 1 && !MEASURED[indexUnits] && account.kept.length > 0) {
    const file = `unused-${name}.csv`;
    const rows = account.kept.map(({ year, value, se }) => [year, value, se]);
    spare[file] = writeCsv([["year", "value", "sd"], ...rows]);
    account.lose(
      `an index of ${UNFITTED[indexUnits] ?? `units code ${indexUnits}`} cannot be fitted. It is saved as ${file}, for use as a covariate`,
    );
  }
  return account
    .lose("a lognormal error cannot fit a value of 0 or less", ({ value }) => value <= 0)
    .lose("their standard error is 0 or less", ({ se }) => se <= 0).kept;
}

/** What tells a fleet's indices apart: nothing, the season or the month. */
function partingOf(
  { data }: Context,
  records: readonly SynthesisRecord[],
  hasSeasons: boolean,
): (record: SynthesisRecord) => string {
  const partings = [
    () => "",
    (record: SynthesisRecord) => `season-${seasonOf(data, record) + 1}`,
    (record: SynthesisRecord) => `month-${Math.floor(monthOf(record))}`,
  ].slice(hasSeasons ? 1 : 0);
  const counts = partings.map((of) => groupBy(records, (record) => `${record.year} ${of(record)}`).size);
  const best = partings[counts.indexOf(Math.max(...counts))];
  // Seasons may begin within a month.
  return hasSeasons && best !== partings[0] ? (record) => `${partings[0](record)}-${best(record)}` : best;
}

/** The records of each index. Those that are left over in a year go to a further one. */
function partsOf(
  records: readonly SynthesisValue[],
  parting: (record: SynthesisRecord) => string,
): [string, SynthesisValue[]][] {
  return [...groupBy(records, parting)].flatMap(([label, own]) => {
    const years = groupBy(own, ({ year }) => year);
    return [...groupBy(own, (record) => years.get(record.year)?.indexOf(record)).values()].map(
      (each): [string, SynthesisValue[]] => [label, each],
    );
  });
}

function seriesIndex(
  context: Context,
  { f, name }: Records,
  own: readonly SynthesisValue[],
  catchability: object,
): WrittenIndex {
  const { indexUnits, indexError } = context.data.fleets[f];
  return {
    data: seriesOf(own, ([{ value, se }]) => ({ value, sd: indexError === NORMAL ? tidy(logSdOf(se / value)) : se })),
    ...(MEASURED[indexUnits] ?? {
      units: indexUnits === 1 ? "biomass" : "numbers",
      time: timesOf(context, own),
      selectivity: name,
    }),
    catchability: { ...catchability },
  };
}

/** A fleet's indices, by name. A survey's compositions go with its index, or become an index without values if it has none. */
export function convertIndices(
  context: Context,
  records: Records,
  isFishery: boolean,
  setting: Setting,
): Record<string, WrittenIndex> {
  const { data, note } = context;
  const { f, name, samples } = records;
  const values = valuesOf(context, records, setting);
  const parting = partingOf(context, values, setting.hasSeasons);
  const parts = partsOf(values, parting);
  const stem = isFishery ? `${name}-cpue` : name;
  const named = (wanted: string): string => distinctNames([wanted], () => stem, setting.taken)[0];
  const names = parts.map(([label]) => named(parts.length > 1 ? `${stem} ${label}` : stem));
  const start = total(values.map(({ value }) => value)) / values.length / (5 * setting.level);
  const catchability = {
    value: rough(start),
    upper: start > 10 ? rough(1000 * start) : undefined,
    shared: parts.length > 1 ? `q-${stem}` : undefined,
  };
  const indices = Object.fromEntries(
    parts.map(([, own], k) => [names[k], seriesIndex(context, records, own, catchability)]),
  );
  if (parts.length > 1)
    note(
      ["indices", names[0]],
      `${data.fleets[f].name} has values in several seasons or months, or several in one year. An index here has one value a year, so it is split into ${parts.length} indices, which share one catchability and one selectivity.`,
    );
  if (parts.length > 0 && data.fleets[f].indexError !== 0)
    note(
      ["indices", names[0], "data"],
      "The file gives this index normal or Student's t errors. Here the errors are lognormal.",
    );
  if (isFishery) return indices;

  samples.lose("they are of discards, but the fleet catches nothing", ({ partition }) => partition === DISCARDED);
  const hosts = MEASURED[data.fleets[f].indexUnits] ? [] : parts.map(([label]) => label);
  const hostOf = (record: SynthesisRecord): string =>
    hosts.includes(parting(record)) || setting.hasSeasons ? parting(record) : (hosts[0] ?? "");
  const ageingError = samples.ageingError(["indices", names[0] ?? stem]);
  for (const label of new Set(samples.records.map(hostOf))) {
    const isOwn = (record: SynthesisRecord): boolean => hostOf(record) === label;
    const own =
      names[hosts.indexOf(label)] ?? named(parts.length > 0 ? `${stem} samples ${label}` : `${stem} ${label}`);
    const tables = samples.tables(["indices", own], isOwn);
    if (!Object.values(tables).some(Boolean)) continue;
    const [valued, sampled] = [parts[hosts.indexOf(label)]?.[1] ?? [], samples.records.filter(isOwn)];
    const time = timesOf(context, [
      ...valued,
      ...sampled.filter(({ year }) => !valued.some((each) => each.year === year)),
    ]);
    const sizeTime = samples.sizeTime(isOwn);
    if (valued.length === 0)
      note(
        ["indices", own],
        "This survey has compositions but no index values. Its catchability affects nothing, and is fixed at 1.",
      );
    indices[own] = {
      ...(indices[own] ?? { data: { year: [sampled[0].year], value: [null] }, selectivity: name, catchability: 1 }),
      time,
      sizeTime: String(sizeTime) === String(time) ? undefined : sizeTime,
      ...tables,
      ageingError: samples.hasAges(isOwn) ? ageingError : undefined,
    };
  }
  return indices;
}
