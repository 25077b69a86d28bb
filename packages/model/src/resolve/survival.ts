// Deviations in the survival of the older ages.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenStock, WrittenTable } from "../file/written.js";
import { SURVIVAL } from "../keys/stocks.js";
import type { Table } from "../model/along.js";
import { hasDensity } from "../model/idioms.js";
import type { Stock, Survival } from "../model/stock.js";
import { resolveDeviations } from "./deviations.js";
import type { Frame } from "./frame.js";
import { checkBiasCorrection, checkOneStart, type MapOf } from "./numbers.js";
import { cellsOf } from "./tables.js";

export function resolveSurvival(
  frame: Frame,
  path: KeyPath,
  written: WrittenStock["survival"],
  presence: Stock["presence"],
): Stock["survival"] {
  const { reader, regions } = frame;
  const { coupled = SURVIVAL.keys.coupled.default, regions: exceptions = {} } = written ?? {};
  const resolveAt = (here: KeyPath, given: MapOf<"survival">["deviations"]): Survival | null => {
    if (!reader.need([...here, "deviations"], given, "Give their axes, as in { year: iid, age: iid }.") || !given)
      return null;
    const elements = { axis: "age", names: frame.ages.slice(1) };
    const deviations = resolveDeviations(frame, [...here, "deviations"], given, {
      axes: ["year age"],
      sd: 1,
      elements,
      term: path.join("."),
      refuses: ["shared"],
      skipsFirstYear: true,
    });
    checkBiasCorrection(frame, [...here, "deviations"], deviations);
    if (coupled && !hasDensity(deviations))
      reader.fault([...path, "coupled"], "cannot go with free or known deviations, or with blocks. Remove it.");
    return { deviations, coupled };
  };
  const common = written ? resolveAt(path, written.deviations) : null;
  for (const name of Object.keys(exceptions)) {
    const r = reader.find([...path, "regions", name], name, regions, "a region");
    if (r >= 0 && !presence[r].some((a) => a > 0))
      reader.fault(
        [...path, "regions", name],
        `has survival deviations, but the stock is never in ${name} on 1 January. Add the region to "presence", or remove this.`,
      );
  }
  return regions.map((name, r) => {
    if (presence[r].length === 0) return null;
    const own = Object.hasOwn(exceptions, name) ? exceptions[name] : undefined;
    const here = [...path, "regions", name];
    // A region that only has starts of its own still shares the stock's sds and correlations.
    const isApart = own && (own.deviations || own.value === undefined);
    const survival = isApart ? resolveAt(here, own.deviations ?? written?.deviations) : common;
    const value = own?.value ?? written?.value;
    if (!survival || value === undefined) return survival;
    const at = own?.value === undefined ? path : here;
    checkOneStart(frame, at, { value, deviations: own?.deviations ?? written?.deviations });
    if (!hasDensity(survival.deviations))
      reader.fault([...at, "value"], "is not used with free or known deviations, or with blocks. Remove it.");
    return { ...survival, starts: startingTable(frame, [...at, "value"], value) };
  });
}

/** Coupled recruits are treated as the older ages are, with an sd of their own. */
export function checkCoupledPenalty({ reader }: Frame, path: KeyPath, { recruitment, survival, home }: Stock): void {
  const isPenalized = survival[home]?.coupled && survival[home].deviations.treatment === "penalized";
  if (isPenalized && recruitment.model === "random" && recruitment.deviations.sd.elements[0].variable)
    reader.warn(
      [...path, "deviations", "sd"],
      "is estimated, but the recruits are coupled with penalized survival, so it tends to 0. Give a known sd, or integrate the survival.",
      { name: "penalized-sd" },
    );
}

/** By year and age, with 0 in the gaps. */
function startingTable(frame: Frame, path: KeyPath, written: WrittenTable): Table {
  const rows = cellsOf(frame, path, written, frame.years, { gaps: true });
  const bad = rows?.find((row) => row?.values.some((value) => value !== null && value < 0));
  if (bad) frame.reader.fault(path, "has a negative number of fish. Give the numbers, not their logs.", bad.place);
  const table = frame.years.map((_, y) => frame.ages.map((_, a) => rows?.[y]?.values[a] ?? 0));
  if (typeof written === "string") frame.inline(path, table);
  return table;
}
