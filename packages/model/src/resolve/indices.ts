import type { KeyPath } from "@wham-ts/formats";
import type { WrittenIndex } from "../file/written.js";
import { declared } from "../keys/shapes.js";
import { INDEX } from "../keys/sources.js";
import { describeRuns } from "../lists.js";
import { COMPOSITION_KINDS, type Fleet, type Index } from "../model/sources.js";
import { type Stock, spawningRegionsOf } from "../model/stock.js";
import { agesOf, type Frame } from "./frame.js";
import type { Setting } from "./gear.js";
import { byAge } from "./numbers-at-age.js";
import { resolveParameter } from "./parameter.js";
import { resolveAmounts, resolveSource } from "./sources.js";
import { resolveTime } from "./tables.js";
import { BY_YEAR, resolveVarying } from "./varying.js";

/** By what an index measures, the keys that it cannot have beyond those of a selectivity and of ages. */
const NOT_TAKEN = {
  ssb: ["time", "units", "weight", "ages", "sizeTime", "male"],
  stock: [],
  "exploitable-biomass": ["units", "weight", "ages", "sizeTime", "male"],
} as const;

function checkMeasure({ frame, stocks }: Setting, fleets: readonly Fleet[], written: WrittenIndex, index: Index): void {
  const { reader, regions, years } = frame;
  const { name, measures, region, totals } = index;
  if (!measures) return;
  const path = ["indices", name];
  for (const key of [
    ...NOT_TAKEN[measures],
    "selectivity",
    "numbersAtAge",
    "observedWeight",
    ...COMPOSITION_KINDS,
  ] as const)
    if (written[key] !== undefined) reader.fault([...path, key], `is not used with measures: ${measures}. Remove it.`);
  if (measures === "stock" && written.male?.selectivity !== undefined)
    reader.fault([...path, "male", "selectivity"], "is not used with measures: stock. Remove it.");
  if (measures === "ssb" && !stocks.some((stock) => spawningRegionsOf(stock).includes(region)))
    reader.fault(
      [...path, "measures"],
      `is ssb, but no stock spawns in ${regions[region]}. Give the index a stock's home region.`,
    );
  const isFished = (year: number): boolean =>
    fleets.some((fleet) => fleet.region === region && fleet.fishingMortality.elements[year - years[0]].value > 0);
  const unfished = totals.map(({ year }) => year).filter((year) => !isFished(year));
  if (measures === "exploitable-biomass" && unfished.length > 0)
    reader.fault(
      [...path, "measures"],
      `is exploitable-biomass, but no fleet fishes in its region in ${describeRuns(unfished)}. Remove those years from its data, or give it a selectivity.`,
    );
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

export function resolveIndex(setting: Setting, fleets: readonly Fleet[], name: string, written: WrittenIndex): Index {
  const { frame } = setting;
  const path: [string, string] = ["indices", name];
  const time = resolveTime(frame, [...path, "time"], written.time ?? INDEX.keys.time.default);
  checkEarlyTime(frame, [...path, "time"], time, setting.stocks);
  const covered = agesOf(frame, [...path, "ages"], written.ages);
  const inBiomass = written.units === "biomass";
  const { amounts } = resolveAmounts(setting, path, written, ["data", written.data], covered);
  const { numbersAtAge } = amounts;
  const { measures, catchability, power } = written;
  if (numbersAtAge && inBiomass && !measures)
    frame.reader.fault([...path, "units"], 'cannot be biomass with "numbersAtAge". Remove it.');
  const isSeen = (age: number): boolean => numbersAtAge?.observations.some((cell) => cell.age === age) ?? true;
  const ages = covered.map((a) => frame.ages[a]);
  const index: Index = {
    ...resolveSource(setting, path, written, {
      amounts,
      needsBlock:
        !measures &&
        !frame.reader.isSpoiled([...path, "measures"]) &&
        (!numbersAtAge || written.selectivity !== undefined),
      sizeTime: time.map((each) => Math.max(0, each)),
      covered,
      needsWeight: inBiomass || written.ageComposition?.units === "biomass",
    }),
    time,
    inBiomass,
    covered,
    catchability: resolveVarying(frame, [...path, "catchability"], catchability, {
      ...(numbersAtAge && byAge(ages, catchability, isSeen)),
      link: { lower: 0, upper: 1000 },
      ...declared(INDEX.keys.catchability),
      deviations: { axes: BY_YEAR, sd: 1 },
    }),
    ...(power !== undefined && {
      power: resolveParameter(frame, [...path, "power"], power, {
        link: "log",
        ...declared(INDEX.keys.power),
        ...(numbersAtAge && byAge(ages, power, isSeen)),
      }),
    }),
    ...(measures && { measures }),
  };
  checkMeasure(setting, fleets, written, index);
  return index;
}
