import type { KeyPath } from "@wham-ts/formats";
import type { WrittenBlock, WrittenFleet, WrittenIndex, WrittenSeries } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { FLEET } from "../keys/sources.js";
import { describeRuns, within } from "../lists.js";
import { COMPOSITION_KINDS, NO_BLOCK, type Source } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import { resolveComposition } from "./compositions.js";
import { type Frame, rangeOf, regionOf } from "./frame.js";
import { resolveNumbersAtAge } from "./numbers-at-age.js";
import { resolveParameter } from "./parameter.js";
import { resolveObservedWeight, resolveTotals } from "./series.js";
import { resolveAgeingError, resolveTable, resolveTime, WEIGHT } from "./tables.js";

/** What fleets and indices are resolved against, beyond the frame. */
export interface Setting {
  readonly frame: Frame;
  readonly stocks: readonly Stock[];
  readonly blocks: Readonly<Record<string, WrittenBlock>>;
  /** Whether each source keeps the years of its rows, for peels by source. */
  readonly keepsRows: boolean;
}

function blocksByYear({ frame, blocks }: Setting, path: KeyPath, written: WrittenFleet["selectivity"]): string[] {
  const { reader, years } = frame;
  if (written === undefined) return reader.need(path, undefined, 'Name a block under "selectivity".') ?? [];
  const periods = typeof written === "string" ? [{ years: rangeOf(years), use: written }] : written;
  periods.forEach((period, k) => {
    const here = typeof written === "string" ? path : [...path, k];
    reader.need([...here, "years"], period.years, "Give the period's [first, last].");
    const name = reader.need([...here, "use"], period.use, "Name a block.");
    if (name !== undefined && !reader.isSpoiled(["selectivity", name]))
      reader.find(here, name, Object.keys(blocks), "a selectivity block");
  });
  const using = years.map((year) => periods.filter((period) => period.years && within(period.years, year)));
  const [none, several] = [0, 2].map((count) => years.filter((_, y) => Math.min(2, using[y].length) === count));
  if (none.length > 0)
    reader.fault(path, `has no block for ${describeRuns(none)}. The periods must cover the model's years.`);
  if (several.length > 0)
    reader.fault(path, `has more than one block for ${describeRuns(several)}. The periods must not overlap.`);
  return using.map(([period]) => period?.use ?? "");
}

type Amounts = Pick<Source, "totals" | "numbersAtAge" | "rows">;

/** A source's series, or its numbers at these `ages`; and the years in which a series has a 0. */
export function resolveAmounts(
  { frame, keepsRows }: Setting,
  path: KeyPath,
  written: WrittenFleet | WrittenIndex,
  [key, series]: readonly [string, WrittenSeries | undefined],
  ages: readonly number[],
): { amounts: Amounts; zeros: number[] } {
  if (!written.numbersAtAge) {
    // A misspelt or faulty table of numbers has its own fault.
    if (frame.reader.isSpoiled([...path, "numbersAtAge"]))
      frame.reader.spoiled.push([...path, key], [...path, "selectivity"]);
    const { totals, zeros, rows } = resolveTotals(frame, [...path, key], series);
    return { amounts: { totals, ...(keepsRows && { rows }) }, zeros };
  }
  for (const [other, given] of Object.entries({ [key]: series, ageComposition: written.ageComposition }))
    if (given !== undefined)
      frame.reader.fault(
        [...path, other],
        'cannot go with "numbersAtAge", which would count the same fish twice. Keep one of the two.',
      );
  const { numbersAtAge, rows } = resolveNumbersAtAge(frame, path, written.numbersAtAge, ages);
  return { amounts: { totals: [], numbersAtAge, ...(keepsRows && { rows }) }, zeros: [] };
}

interface Particulars {
  readonly amounts: Amounts;
  readonly needsBlock: boolean;
  readonly sizeTime: number | readonly number[];
  readonly covered?: readonly number[];
  readonly needsWeight: boolean;
  readonly repeatLastWeight?: boolean;
}

export function resolveSource(
  setting: Setting,
  path: [string, string],
  written: WrittenFleet | WrittenIndex,
  own: Particulars,
): Source {
  const { frame, stocks } = setting;
  const { reader } = frame;
  const region = regionOf(frame, [...path, "region"], written.region);
  const met = stocks.filter(({ range }) => range.includes(region));
  if (met.length === 0)
    reader.fault(
      [...path, "region"],
      `is ${frame.regions[region]}, which no stock can reach. Give a stock a move or a presence there.`,
    );
  const sizeless = met.find(({ name, growth }) => !growth && !reader.isSpoiled(["stocks", name, "growth"]));
  const kinds = COMPOSITION_KINDS.filter((kind) => {
    if (written[kind] && kind !== "ageComposition" && sizeless)
      return reader.fault(
        [...path, kind],
        `needs growth, which the stock ${sizeless.name} lacks. Give it "growth", and the model "lengths".`,
      );
    return written[kind] !== undefined;
  });
  if (written.observedWeight && (written.weight !== undefined || met.some(({ weight }) => weight.model === "table"))) {
    reader.fault(
      [...path, "observedWeight"],
      `needs modelled weights. Give each stock's "weight" a model, and leave out the table "weight" here.`,
    );
  }
  if (written.ageingError && !written.ageComposition && !written.ageAtLength && !written.numbersAtAge)
    reader.warn([...path, "ageingError"], "is not used, since there are no age data here.", { name: "unused-key" });
  const [{ weight: first }] = stocks;
  const inherited =
    first.model === "table" && stocks.every(({ weight }) => weight.model === "table") ? first.table : undefined;
  const rule = own.needsWeight ? WEIGHT : { must: "a number", accepts: () => true };
  const weight =
    written.weight === undefined
      ? inherited
      : resolveTable(frame, [...path, "weight"], written.weight, rule, { repeatLast: own.repeatLastWeight });
  return {
    name: path[1],
    path: path.join("."),
    region,
    selectivity: own.needsBlock
      ? blocksByYear(setting, [...path, "selectivity"], written.selectivity)
      : frame.years.map(() => NO_BLOCK),
    weight,
    sizeTime: resolveTime(frame, [...path, "sizeTime"], written.sizeTime ?? own.sizeTime, { sameSeason: false }),
    sdScale: resolveParameter(frame, [...path, "sdScale"], written.sdScale, {
      link: "log",
      ...declared(FLEET.keys.sdScale),
    }),
    ...own.amounts,
    observedWeight: written.observedWeight
      ? resolveObservedWeight(frame, [...path, "observedWeight"], written.observedWeight)
      : [],
    ageingError:
      written.ageingError === undefined
        ? undefined
        : resolveAgeingError(frame, [...path, "ageingError"], written.ageingError),
    ...Object.fromEntries(
      kinds.map((kind) => {
        const isOfSomeAges = kind === "lengthComposition" && own.covered && own.covered.length < frame.ages.length;
        const data = resolveComposition(frame, path, kind, written[kind] ?? {}, own.covered);
        return [kind, isOfSomeAges ? { ...data, ages: own.covered } : data];
      }),
    ),
  };
}
