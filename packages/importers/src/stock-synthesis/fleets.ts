// The fleets that catch fish, and those that only discard them.
import type { SynthesisValue } from "@wham-ts/formats";
import type { WrittenBlock, WrittenFleet } from "@wham-ts/model";
import { describeRuns, isMap, membersOf, total } from "@wham-ts/model/lists";
import { rough, runsOf } from "../conversion.js";
import type { Account } from "../ledger.js";
import { BYCATCH, type Context, isOn, ofFleet, PREDATOR, SURVEY, SWITCHED_OFF, seasonOf } from "./context.js";
import { discardSeries, retentionOf } from "./discards.js";
import { DISCARDED, RETAINED, type Samples } from "./samples.js";
import { seriesOf, summed } from "./series.js";

export const EQUILIBRIUM = -999;
/** The starting F of a year with a large catch. Other years start in proportion to their catch. */
const START_F = 0.2;
const USUAL_CATCH_SD = 0.01;
/** The F of a year with samples and no catch. It removes next to nothing, but gives the samples a prediction. */
const TOKEN_F = 1e-6;

/** A fleet's records that are still in the model. */
export interface Records {
  readonly f: number;
  readonly name: string;
  readonly catches: Account<SynthesisValue>;
  readonly discards: Account<SynthesisValue>;
  readonly index: Account<SynthesisValue>;
  readonly samples: Samples;
}

export function catchAccount({ data, ledger }: Context, f: number): Account<SynthesisValue> {
  const { name, type, catchUnits } = data.fleets[f];
  const account = ledger.open(
    { source: name, data: "catch", unit: catchUnits === 2 ? "thousand" : "t" },
    ofFleet(data.catches, f),
    ({ value }) => Math.max(0, value),
  );
  if (type === BYCATCH) return account.pass("a bycatch fleet's catches are placeholders. Its discards are its data");
  if (type === SURVEY || type === PREDATOR)
    return account.pass("Stock Synthesis ignores the catches of a survey or a predator");
  // An equilibrium catch of 0 is used: it says that the stock began unfished.
  return account
    .lose(
      "an equilibrium catch before the first year cannot be fitted. The initial F is estimated from the other data instead, with a weak prior",
      ({ year, value }) => year === EQUILIBRIUM && value > 0,
    )
    .pass(SWITCHED_OFF, (record) => record.year !== EQUILIBRIUM && !isOn(data, record))
    .pass("they are negative", ({ value }) => value < 0);
}

export const landedIn = ({ catches }: Pick<Records, "catches">): SynthesisValue[] =>
  catches.kept.filter(({ value }) => value > 0);

/** The years and the seasons in which it fished. Those of a bycatch fleet are the ones with any record, or all if it lacks placeholders or discards. */
function activityOf({ data, years }: Context, records: Records): { years: number[]; seasons: number[] } {
  const isBycatch = data.fleets[records.f].type === BYCATCH;
  const all = membersOf([1, data.seasonMonths.length]);
  const catches = isBycatch
    ? ofFleet(data.catches, records.f).filter((record) => isOn(data, record) && record.value > 0)
    : landedIn(records);
  if (catches.length === 0 || (isBycatch && records.discards.kept.length === 0))
    return { years: [...years], seasons: all };
  const discards = isBycatch ? records.discards.kept : [];
  const seasons = [
    ...catches.flatMap(({ month }) => (month < 1 ? all : [Math.min(Math.floor(month), all.length)])),
    ...discards.map((record) => seasonOf(data, record) + 1),
  ];
  const active = new Set([...catches, ...discards].map(({ year }) => year));
  return { years: years.filter((year) => active.has(year)), seasons: all.filter((season) => seasons.includes(season)) };
}

function catchOf({ data, note, need }: Context, records: Records): WrittenFleet {
  const { type, catchUnits, hasCatchMultiplier } = data.fleets[records.f];
  const path = ["fleets", records.name];
  const landed = landedIn(records);
  if (type === BYCATCH) {
    if (records.discards.kept.length === 0)
      need(
        [...path, "discards", "data"],
        "This bycatch fleet has no discards in the file, and its catches are only placeholders. Give its discards as a CSV file, or remove the fleet.",
        { year: [data.years[1]], value: 1, cv: 0.1 },
      );
    return {};
  }
  if (landed.some(({ se }) => se <= 0))
    note(
      [...path, "catch"],
      `Some catches have a standard error of 0 or less in the file. They are given a log-scale sd of ${USUAL_CATCH_SD}.`,
    );
  if (hasCatchMultiplier)
    need(
      [...path, "catchMultiplier"],
      "This fleet has a catch multiplier, whose value is in the control file. Give it here as the true catch divided by the reported catch, or write 1 for none.",
      1,
    );
  return {
    catch: seriesOf(landed, (own) => summed(own, ({ se }) => (se > 0 ? se : USUAL_CATCH_SD))),
    catchUnits: catchUnits === 2 ? "numbers" : undefined,
  };
}

/** Its tables of samples, by the part of the catch that they are of. */
function sortingOf(context: Context, records: Records): { fleet: WrittenFleet; retention?: WrittenBlock } {
  const { f, name, discards, samples } = records;
  const path = ["fleets", name];
  const isBycatch = context.data.fleets[f].type === BYCATCH;
  if (!isBycatch && discards.kept.length === 0 && !samples.records.some(({ partition }) => partition === DISCARDED))
    return { fleet: samples.tables(path) };
  const here = [...path, "discards"];
  const series = { mortality: 1, ...discardSeries(context, f, [...here, "data"], discards.kept) };
  context.note(
    [...here, "mortality"],
    'All discarded fish are assumed to die. If the control file gives a lower discard mortality, set "mortality" to it.',
  );
  if (isBycatch)
    return {
      fleet: { retention: `${name}-retention`, discards: { ...series, ...samples.tables(here) } },
      retention: { form: "age-specific", value: 0, estimate: false },
    };
  const unsorted = samples.tables(
    [...path, "unsorted"],
    ({ partition }) => partition !== DISCARDED && partition !== RETAINED,
  );
  const landings = samples.tables(path, ({ partition }) => partition === RETAINED);
  const discarded = samples.tables(here, ({ partition }) => partition === DISCARDED);
  const retention = retentionOf(context, samples, discards.kept);
  return {
    fleet: {
      // Sorting by length makes the discards of an age far lighter than its landings.
      weight: isMap(retention) && retention.form?.startsWith("length") ? { model: "selected" } : undefined,
      ...landings,
      retention: `${name}-retention`,
      discards: { ...series, ...discarded },
      unsorted: Object.values(unsorted).some(Boolean) ? unsorted : undefined,
    },
    retention,
  };
}

export interface ConvertedFleet {
  readonly fleet: WrittenFleet;
  readonly retention?: WrittenBlock;
  /** When it lands fish. */
  readonly landing: { readonly years: readonly number[]; readonly seasons: readonly number[] };
}

/** `level` is a large yearly catch of all the fleets. */
export function convertFleet(context: Context, records: Records, level: number): ConvertedFleet {
  const { data, years, note } = context;
  const { f, name, discards, samples } = records;
  const path = ["fleets", name];
  const { type, timing } = data.fleets[f];
  const active = activityOf(context, records);
  discards.lose("the fleet has no catch in those years, and so no F", ({ year }) => !active.years.includes(year));
  const { fleet, retention } = sortingOf(context, records);
  const sampled = new Set(samples.records.map(({ year }) => year));
  const idle = years.filter((year) => !active.years.includes(year));
  const [token, closed] = [true, false].map((isSampled) => idle.filter((year) => sampled.has(year) === isSampled));
  const amounts = type === BYCATCH ? discards.kept : landedIn(records);
  // Catches have small errors, so a search that starts with one F for a catch that grew a thousandfold starts very badly.
  const starts = years.map((year) => {
    const amount = total(amounts.filter((each) => each.year === year).map(({ value }) => value));
    const share = total(active.seasons.map((season) => data.seasonMonths[season - 1])) / total(data.seasonMonths);
    return Number(Math.max(TOKEN_F, Math.min(1, (START_F * amount) / level / share)).toPrecision(1));
  });
  const fished = starts.filter((start) => start > TOKEN_F);
  const start = rough(total(fished) / fished.length || 0.01);
  const isLevel = token.length === 0 && fished.every((each) => each > start / 4);
  const unknown =
    type === BYCATCH ? active.years.filter((year) => !discards.kept.some((each) => each.year === year)) : [];
  if (unknown.length > 0)
    note(
      [...path, "fishingMortality"],
      `This bycatch fleet has no discard data for ${describeRuns(unknown)}, so its F is made a random walk, which keeps it near the F of the neighbouring years.`,
    );
  else if (token.length > 0)
    note(
      [...path, "fishingMortality"],
      `This fleet has compositions but no catch in ${describeRuns(token)}. So that they can be fitted, its F in those years is fixed at a negligible ${TOKEN_F}.`,
    );
  const byYear = isLevel ? { value: start } : { value: starts, estimate: token.length > 0 ? active.years : undefined };
  const isExact = timing >= 0 || samples.records.some(({ month }) => Math.abs(month) >= 1000);
  return {
    fleet: {
      ...catchOf(context, records),
      seasons: active.seasons.length < data.seasonMonths.length ? active.seasons : undefined,
      closed: closed.length > 0 ? runsOf(closed) : undefined,
      fishingMortality: unknown.length > 0 ? { value: start, deviations: { year: "random-walk" } } : byYear,
      lastYearF: unknown.length === 0 && token.includes(data.years[1]) ? "estimated" : undefined,
      selectivity: name,
      sizeTime: isExact || data.seasonMonths.length > 1 ? samples.sizeTime() : undefined,
      ...fleet,
      ageingError: samples.ageingError(path),
    },
    retention,
    landing: type === BYCATCH ? { years: [], seasons: [] } : active,
  };
}
