import type { KeyPath } from "@wham-ts/formats";
import type { WrittenFleet, WrittenIndex } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { FLEET, INDEX } from "../keys/sources.js";
import { describeRuns, membersOf, total, within } from "../lists.js";
import { COMPOSITION_KINDS, type Fleet, type Index, type Source } from "../model/sources.js";
import type { Stock } from "../model/stock.js";
import { resolveComposition } from "./compositions.js";
import { agesOf, type Frame, rangeOf, regionOf, seasonsOf, yearRange } from "./frame.js";
import { resolveParameter } from "./parameter.js";
import { resolveObservedWeight, resolveTotals } from "./series.js";
import { resolveAgeingError, resolveTable, resolveTime, WEIGHT } from "./tables.js";
import { BY_YEAR, resolveVarying } from "./varying.js";

/** What fleets and indices are resolved against, beyond the frame. */
export interface Setting {
  readonly frame: Frame;
  readonly stocks: readonly Stock[];
  readonly blocks: readonly string[];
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
      reader.find(here, name, blocks, "a selectivity block");
  });
  const using = years.map((year) => periods.filter((period) => period.years && within(period.years, year)));
  const [none, several] = [0, 2].map((count) => years.filter((_, y) => Math.min(2, using[y].length) === count));
  if (none.length > 0)
    reader.fault(path, `has no block for ${describeRuns(none)}. The periods must cover the model's years.`);
  if (several.length > 0)
    reader.fault(path, `has more than one block for ${describeRuns(several)}. The periods must not overlap.`);
  return using.map(([period]) => period?.use ?? "");
}

interface Particulars {
  readonly totals: Source["totals"];
  readonly sizeTime: number | readonly number[];
  readonly covered?: readonly number[];
  readonly needsWeight: boolean;
  readonly repeatLastWeight?: boolean;
}

function resolveSource(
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
  if (written.ageingError && !written.ageComposition && !written.ageAtLength)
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
    selectivity: blocksByYear(setting, [...path, "selectivity"], written.selectivity),
    weight,
    sizeTime: resolveTime(frame, [...path, "sizeTime"], written.sizeTime ?? own.sizeTime, { sameSeason: false }),
    sdScale: resolveParameter(frame, [...path, "sdScale"], written.sdScale, {
      link: "log",
      ...declared(FLEET.keys.sdScale),
    }),
    totals: own.totals,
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

/** Says what becomes of the years without a catch, since a closed fishery and an unknown catch are easily confused. */
function checkGaps(
  { reader, years }: Frame,
  path: KeyPath,
  fleet: Fleet,
  closed: readonly number[],
  zeros: readonly number[],
): void {
  const observed = [
    fleet.totals,
    fleet.observedWeight,
    ...COMPOSITION_KINDS.map((kind) => fleet[kind]?.observations ?? []),
  ].flat();
  const fished = closed.filter((year) => observed.some((each) => each.year === year));
  if (fished.length > 0)
    reader.fault(
      [...path, "closed"],
      `includes ${describeRuns(fished)}, when the fleet has a catch or samples. Remove those data, or reopen the years.`,
    );
  if (reader.isSpoiled([...path, "catch"])) return;
  const last = years[years.length - 1];
  const gaps = years.filter(
    (year, y) => fleet.fishingMortality.elements[y].variable && !fleet.totals.some((each) => each.year === year),
  );
  const carried = fleet.carriesLastF && gaps.includes(last);
  if (carried)
    reader.warn(
      [...path, "catch"],
      `has no catch in ${last}, so that year takes the F of ${last - 1}. If the fishery was closed, say so with closed: [[${last}, ${last}]].`,
      { name: "no-catch", years: [last] },
    );
  const unknown = carried ? gaps.slice(0, -1) : gaps;
  if (unknown.length === 0) return;
  const why = unknown.some((year) => zeros.includes(year))
    ? "A catch of 0 counts as unknown, so"
    : "The catch is unknown, so";
  reader.warn(
    [...path, "catch"],
    `has no catch in ${describeRuns(unknown)}. ${why} F is still estimated there, from little. If the fishery was closed, list those years under "closed".`,
    { name: "no-catch", years: unknown },
  );
}

export function resolveFleet(setting: Setting, name: string, written: WrittenFleet): Fleet {
  const { frame } = setting;
  const { years } = frame;
  const path: [string, string] = ["fleets", name];
  const seasons = seasonsOf(frame, [...path, "seasons"], written.seasons);
  const closed = (written.closed ?? []).flatMap((range, k) =>
    membersOf(yearRange(frame, [...path, "closed", k], range, [1, 0])),
  );
  const { totals, zeros } = resolveTotals(frame, [...path, "catch"], written.catch);
  const middleOf = (season: number): number => total(frame.seasons.slice(0, season)) + frame.seasons[season] / 2;
  const sizeTime =
    total(seasons.map((t) => frame.seasons[t] * middleOf(t))) / total(seasons.map((t) => frame.seasons[t]));
  if (written.ageComposition?.units)
    frame.reader.fault(
      [...path, "ageComposition", "units"],
      "is for indices. A fleet's composition is always in numbers.",
    );
  const repeatLastWeight = !totals.some(({ year }) => year === years[years.length - 1]);
  const fleet: Fleet = {
    ...resolveSource(setting, path, written, {
      totals,
      sizeTime: Number(sizeTime.toFixed(12)),
      needsWeight: true,
      repeatLastWeight,
    }),
    seasons,
    fishingMortality: resolveParameter(frame, [...path, "fishingMortality"], written.fishingMortality, {
      link: "log",
      ...declared(FLEET.keys.fishingMortality),
      role: "table",
      elements: { axis: "year", names: years },
      forced: new Map(closed.map((year) => [year - years[0], 0])),
    }),
    carriesLastF: (written.lastYearF ?? FLEET.keys.lastYearF.default) === "carried",
    catchMultiplier:
      written.catchMultiplier === undefined
        ? undefined
        : resolveVarying(frame, [...path, "catchMultiplier"], written.catchMultiplier, {
            link: "log",
            ...declared(FLEET.keys.catchMultiplier),
            deviations: { axes: BY_YEAR, sd: 0.1 },
          }),
  };
  checkGaps(frame, path, fleet, closed, zeros);
  return fleet;
}

function checkEarlyTime(
  { reader, seasons }: Frame,
  path: KeyPath,
  time: readonly number[],
  stocks: readonly Stock[],
): void {
  if (time.every((each) => each >= 0)) return;
  if (seasons.length > 1 || stocks.some(({ movement }) => movement))
    reader.fault(path, "can be below 0 only in a model with one season and no movement. Give a time from 0 to 1.");
  else
    reader.warn(
      path,
      "is below 0, so the survey is taken to be before 1 January, and that year's own mortality is run backwards to reach it. If it was in January, write 0.",
      { name: "negative-time" },
    );
}

export function resolveIndex(setting: Setting, name: string, written: WrittenIndex): Index {
  const { frame } = setting;
  const path: [string, string] = ["indices", name];
  const time = resolveTime(frame, [...path, "time"], written.time ?? INDEX.keys.time.default);
  checkEarlyTime(frame, [...path, "time"], time, setting.stocks);
  const covered = agesOf(frame, [...path, "ages"], written.ages);
  const inBiomass = written.units === "biomass";
  const { totals } = resolveTotals(frame, [...path, "data"], written.data);
  return {
    ...resolveSource(setting, path, written, {
      totals,
      sizeTime: time.map((each) => Math.max(0, each)),
      covered,
      needsWeight: inBiomass || written.ageComposition?.units === "biomass",
    }),
    time,
    inBiomass,
    covered,
    catchability: resolveVarying(frame, [...path, "catchability"], written.catchability, {
      link: { lower: 0, upper: 1000 },
      ...declared(INDEX.keys.catchability),
      deviations: { axes: BY_YEAR, sd: 1 },
    }),
  };
}
