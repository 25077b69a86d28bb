// Selectivity, retention and catchability with standard errors. They are averaged over years, since each error takes time.
import { currentValue, div, mean, meanRows, mul, type Vector } from "@wham-ts/autodiff";
import type { CatchPart } from "@wham-ts/dynamics";
import { estimate } from "@wham-ts/laplace";
import { gearOf, NO_BLOCK, type Sex } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { peakAge } from "@wham-ts/reference-points";
import type { Population } from "../equations/assess.js";
import type { Sample } from "../equations/samples.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { BlockEstimates } from "./types.js";

/** What is the same in every year is not added up. */
export const meanOverYears = (rows: readonly Vector[]): Vector =>
  rows[0].map((first, k) => (rows.every((row) => row[k] === first) ? first : mean(rows.map((row) => row[k]))));

/** By block, the mean of the curves of its years. A year may have none. */
function blockMeans(blocks: readonly string[], curveIn: (y: number) => Vector | undefined) {
  const years = blocks.flatMap((block, y) => {
    const curve = curveIn(y);
    return curve ? [{ curve, block: block || "walk" }] : [];
  });
  const byBlock = [...groupBy(years, ({ block }) => block)];
  return unlessEmpty(
    Object.fromEntries(byBlock.map(([block, own]) => [block, estimate(meanOverYears(own.map(({ curve }) => curve)))])),
  );
}

export function blockEstimates(
  { biology, fishing, fleets }: Population,
  sample: Sample,
  sex?: Sex,
): Draft<BlockEstimates> {
  if (biology.scope.model.sexes && !sex) return {};
  const { source } = sample;
  const { selectivities } = fishing;
  const gear = gearOf(source, sex ?? "female");
  // A model that was cut short keeps the blocks of its later years.
  const [selectivity, retention] = [gear.selectivity, gear.retention ?? []].map((blocks) =>
    blocks.slice(0, biology.scope.years.length),
  );
  const units = sample.units.filter((u) => !sex || biology.units[u].sex === sex);
  const walking = fishing.walks[fleets.findIndex((fleet) => fleet.source === source)];
  const atAge = (y: number, part: CatchPart): Vector =>
    meanRows(units.map((u) => selectivities.atAge(source, u, y, part)));
  const selected = (y: number): Vector | undefined => {
    if (!walking) return selectivity[y] === NO_BLOCK ? undefined : atAge(y, "unsorted");
    const rates = walking.atAge(y);
    const peak = rates[peakAge([rates])];
    return atAge(y, "unsorted").map((share, a) => mul(share, div(rates[a], peak)));
  };
  const landed = (y: number): Vector => {
    const caught = atAge(y, "unsorted");
    return atAge(y, "landings").map((share, a) => (currentValue(caught[a]) > 0 ? div(share, caught[a]) : 0));
  };
  const byLength = (curve?: { isByLength: boolean; values: Vector }) => (curve?.isByLength ? curve.values : undefined);
  return {
    blockSelectivity: blockMeans(selectivity, selected),
    blockSelectivityAtLength: blockMeans(selectivity, (y) => byLength(selectivities.curve(source, y, sex))),
    blockRetention: blockMeans(retention, landed),
    blockRetentionAtLength: blockMeans(retention, (y) => byLength(selectivities.retention(source, y, sex))),
  };
}
