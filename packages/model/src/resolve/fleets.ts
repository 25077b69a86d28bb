import type { KeyPath } from "@wham-ts/formats";
import type { WrittenFleet } from "../file/written.js";
import { LANDINGS } from "../keys/at-age.js";
import { declared } from "../keys/shapes.js";
import { FLEET, SELECTIVITY } from "../keys/sources.js";
import { describeRuns, isMap, membersOf, positions, total } from "../lists.js";
import { fishedBy } from "../model/at-age.js";
import { compositionsOf, rowsOf } from "../model/parts.js";
import { amountsOf, type Fleet, hasCatchIn } from "../model/sources.js";
import { resolveDiscards } from "./discards.js";
import { resolveFishing } from "./fishing.js";
import { type Frame, seasonsOf, yearRange } from "./frame.js";
import type { Setting } from "./gear.js";
import { resolveAmounts, resolveSource } from "./sources.js";
import { PROPORTION, resolveTable, WEIGHT } from "./tables.js";
import { BY_YEAR, resolveVarying } from "./varying.js";

/** The positions of the ages from the first to the last that its blocks do not all fix at 0. */
function selectedAges({ frame, blocks }: Setting, { selectivity = [], male }: WrittenFleet): number[] {
  const used = [selectivity, male?.selectivity ?? []].flatMap((each) =>
    typeof each === "string" ? [each] : each.map(({ use = "" }) => use),
  );
  const omits = (name: string, a: number): boolean => {
    const block = blocks[name];
    if (!isMap(block) || !frame.forms.selectivity[block.form ?? SELECTIVITY.keys.form.default]?.pointwise) return false;
    const isEstimated = Array.isArray(block.estimate)
      ? block.estimate.flat().includes(frame.ages[a])
      : block.estimate !== false;
    return Array.isArray(block.value) && block.value[a] === 0 && !isEstimated;
  };
  const all = positions(frame.ages.length);
  const selected = all.filter((a) => !used.every((name) => omits(name, a)));
  return selected.length > 0 ? membersOf([selected[0], selected[selected.length - 1]]) : all;
}

function checkWalk({ reader, ages }: Frame, path: KeyPath, fleet: Fleet): void {
  const { walk, numbersAtAge, ageComposition } = fleet;
  if (!walk) return;
  const unfished = ages.filter(
    (_, a) =>
      !fishedBy(walk).includes(a) &&
      ageComposition?.covered.includes(a) &&
      ageComposition.observations.flatMap(rowsOf).some(({ amounts }) => amounts[a] > 0),
  );
  if (unfished.length > 0)
    reader.warn(
      [...path, "ageComposition", "data"],
      `has fish of age ${describeRuns(unfished)}, which the walk of F leaves out, so they are not used. If that age is fished, add it to "fishingMortality.ages".`,
      { name: "unused-column" },
    );
  if (walk.states.length > 1 && !numbersAtAge && compositionsOf(fleet).length === 0)
    reader.warn(
      [...path, "fishingMortality"],
      `has a separate F for ${walk.states.length} ages or groups of ages, but the fleet has no age or length data to tell them apart. Give it such data, or give all ages one F, as in ages: [[1, 2, 3]].`,
      { name: "confounded" },
    );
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
    amountsOf(fleet),
    fleet.observedWeight,
    fleet.discards?.totals ?? [],
    ...compositionsOf(fleet).map(({ data }) => data.observations),
  ].flat();
  const fished = closed.filter((year) => observed.some((each) => each.year === year));
  if (fished.length > 0)
    reader.fault(
      [...path, "closed"],
      `includes ${describeRuns(fished)}, when the fleet has a catch or samples. Remove those data, or reopen the years.`,
    );
  const here = fleet.numbersAtAge ? [...path, "numbersAtAge", "data"] : [...path, "catch"];
  if (reader.isSpoiled(here)) return;
  if ((fleet.walk ?? fleet.varyingF) && zeros.some((year) => !closed.includes(year))) {
    const open = zeros.filter((year) => !closed.includes(year));
    reader.warn(
      here,
      `is 0 in ${describeRuns(open)}, which counts as unknown, so F there follows the other years. If the fishery was closed, list those years under "closed".`,
      { name: "no-catch", years: open },
    );
  }
  const last = years[years.length - 1];
  const gaps = years.filter((year, y) => fleet.fishingMortality.elements[y].variable && !hasCatchIn(fleet, year));
  const carried = fleet.carriesLastF && gaps.includes(last);
  if (carried)
    reader.warn(
      here,
      `has no catch in ${last}, so that year takes the F of ${last - 1}. If the fishery was closed, say so with closed: [[${last}, ${last}]].`,
      { name: "no-catch", years: [last] },
    );
  const unknown = carried ? gaps.slice(0, -1) : gaps;
  if (unknown.length === 0) return;
  const why = unknown.some((year) => zeros.includes(year))
    ? "A catch of 0 counts as unknown, so"
    : "The catch is unknown, so";
  reader.warn(
    here,
    `has no catch in ${describeRuns(unknown)}. ${why} F is still estimated there, but few data inform it. If the fishery was closed, list those years under "closed". If not, fishingMortality: { deviations: { year: random-walk } } lets them borrow from their neighbours.`,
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
  const fishing = resolveFishing(frame, path, written, closed);
  const fished = fishing.walk ? fishedBy(fishing.walk) : selectedAges(setting, written);
  const { data: discarded, units } = written.discards ?? {};
  const landsUnseen =
    written.catch === undefined && !written.numbersAtAge && discarded !== undefined && units !== "ratio";
  const { amounts, zeros } = landsUnseen
    ? { amounts: { totals: [] }, zeros: [] }
    : resolveAmounts(setting, path, written, ["catch", written.catch], fished);
  const middleOf = (season: number): number => total(frame.seasons.slice(0, season)) + frame.seasons[season] / 2;
  const sizeTime =
    total(seasons.map((t) => frame.seasons[t] * middleOf(t))) / total(seasons.map((t) => frame.seasons[t]));
  const repeatLastWeight = !amountsOf(amounts).some(({ year }) => year === years[years.length - 1]);
  const { share = LANDINGS.keys.share.default, weight } = written.landings ?? {};
  const landed = (key: string, table: typeof share, rule: typeof WEIGHT) =>
    resolveTable(frame, [...path, "landings", key], table, rule, { repeatLast: repeatLastWeight });
  const source = resolveSource(setting, path, written, {
    amounts,
    needsBlock: !fishing.walk && !frame.reader.isSpoiled([...path, "fishingMortality", "model"]),
    sizeTime: Number(sizeTime.toFixed(12)),
    needsWeight: true,
    repeatLastWeight,
  });
  if (fishing.walk && written.male?.selectivity !== undefined)
    frame.reader.fault(
      [...path, "male", "selectivity"],
      'is not used with a random walk of F, which has an F for each age. Use "selectivityScale".',
    );
  if (written.catchUnits && written.catch === undefined)
    frame.reader.fault([...path, "catchUnits"], 'is for a series under "catch", which this fleet lacks. Remove it.');
  const fleet: Fleet = {
    ...source,
    ...(written.catchUnits === "numbers" && { inNumbers: true }),
    ...resolveDiscards(setting, path, written, source.region),
    seasons,
    ...fishing,
    ...(written.landings && {
      landings: {
        share: landed("share", share, PROPORTION),
        weight: weight === undefined ? undefined : landed("weight", weight, WEIGHT),
      },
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
  checkWalk(frame, path, fleet);
  checkGaps(frame, path, fleet, closed, zeros);
  return fleet;
}
