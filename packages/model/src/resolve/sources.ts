import type { KeyPath } from "@wham-ts/formats";
import type { WrittenFleet, WrittenIndex, WrittenSeries, WrittenUnsorted } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { FLEET } from "../keys/sources.js";
import { gearOf, unitsOf } from "../model/sexes.js";
import { COMPOSITION_KINDS, type Compositions, type Source } from "../model/sources.js";
import { resolveComposition } from "./compositions.js";
import { regionOf } from "./frame.js";
import { type Needs, resolveGear, type Setting } from "./gear.js";
import { resolveNumbersAtAge } from "./numbers-at-age.js";
import { resolveParameter } from "./parameter.js";
import { resolveObservedWeight, resolveTotals } from "./series.js";
import { resolveAgeingError, resolveTime } from "./tables.js";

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

/** The compositions that are written under a path, of a source in this region. `covered` are the ages of an index. */
export function resolveCompositions(
  { frame, stocks }: Setting,
  path: KeyPath,
  written: WrittenUnsorted,
  region: number,
  covered?: readonly number[],
): Compositions {
  const { reader } = frame;
  const sizeless = stocks.find(
    ({ name, growth, range }) => range.includes(region) && !growth && !reader.isSpoiled(["stocks", name, "growth"]),
  );
  const tables = COMPOSITION_KINDS.flatMap((kind) => {
    if (!written[kind]) return [];
    if (kind !== "ageComposition" && sizeless)
      return (
        reader.fault(
          [...path, kind],
          `needs growth, which the stock ${sizeless.name} lacks. Give it "growth", and the model "lengths".`,
        ) ?? []
      );
    if (path[0] === "fleets" && kind === "ageComposition" && written[kind].units)
      reader.fault([...path, kind, "units"], "is for indices. A fleet's composition is always in numbers.");
    const data = resolveComposition(frame, path, kind, written[kind], covered);
    const isOfSomeAges = kind === "lengthComposition" && covered && covered.length < frame.ages.length;
    return [[kind, isOfSomeAges ? { ...data, ages: covered } : data]];
  });
  return Object.fromEntries(tables);
}

interface Particulars extends Needs {
  readonly amounts: Amounts;
  readonly sizeTime: number | readonly number[];
  readonly covered?: readonly number[];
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
  const met = unitsOf({ ...frame, stocks }).filter(({ stock }) => stock.range.includes(region));
  if (met.length === 0)
    reader.fault(
      [...path, "region"],
      `is ${frame.regions[region]}, which no stock can reach. Give a stock a move or a presence there.`,
    );
  const gear = resolveGear(setting, path, written, met, own);
  const hasTable = met.some(({ sex, stock }) => stock.weight.model === "table" || gearOf(gear, sex).weight);
  if (written.observedWeight && hasTable) {
    reader.fault(
      [...path, "observedWeight"],
      `needs modelled weights. Give each stock's "weight" a model, and leave out the table "weight" here.`,
    );
  }
  const { discards, unsorted } = written as WrittenFleet;
  const readsAges = [written, discards, unsorted].some((part) => part?.ageComposition ?? part?.ageAtLength);
  if (written.ageingError && !readsAges && !written.numbersAtAge)
    reader.warn(
      [...path, "ageingError"],
      "is not used, since this fleet or index has no age data. Remove it, or add the data.",
      { name: "unused-key" },
    );
  return {
    name: path[1],
    path: path.join("."),
    region,
    ...gear,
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
    ...resolveCompositions(setting, path, written, region, own.covered),
  };
}
