// The model's length bins: those of the data, and the population's where the data's are too few to weigh the fish by.
import type { Synthesis, SynthesisComposition } from "@wham-ts/formats";
import type { ModelFile } from "@wham-ts/model";
import { tidy } from "../conversion.js";
import { isOn, PREDATOR } from "./context.js";

const [NUMBERS, CENTIMETRES, INCHES] = [2, 3, 4];
const SAME = 1e-3;

/** A composition of lengths, with the lower edges of its bins in cm. */
export interface Measured extends SynthesisComposition {
  readonly bins: readonly number[];
}

const inOrder = (edges: readonly number[]): number[] =>
  [...edges].sort((a, b) => a - b).filter((edge, l, all) => l === 0 || edge - all[l - 1] > SAME);

/** The general size compositions. Those that are not numbers by length have no bins. */
export function generalSizesOf({ generalSizes }: Synthesis): Measured[] {
  return generalSizes.flatMap(({ units, scale, bins, records }) => {
    const edges = bins.map((edge) => tidy(Math.abs(edge) * (scale === INCHES ? 2.54 : 1)));
    const isLengths =
      units === NUMBERS && [CENTIMETRES, INCHES].includes(scale) && inOrder(edges).join() === edges.join();
    const own = isLengths ? edges : [];
    return records.map((record) => ({ ...record, bins: own }));
  });
}

/** The position of the bin that a length lies in. */
export const binOf = (edges: readonly number[], length: number): number =>
  Math.max(
    0,
    edges.findLastIndex((edge) => edge <= length + SAME),
  );

/** None, if no record that is in use is by length. */
export function edgesOf(data: Synthesis): number[] {
  const isUsed = (record: SynthesisComposition): boolean =>
    isOn(data, record) &&
    record.n > 0 &&
    record.amounts.some((x) => x > 0) &&
    (data.fleets[record.fleet - 1]?.type ?? PREDATOR) !== PREDATOR;
  const { lengthBins, populationBins } = data;
  const general = new Set(
    generalSizesOf(data)
      .filter(isUsed)
      .map(({ bins }) => bins),
  );
  const atLength = data.ages.some((record) => record.lengths && isUsed(record));
  const ordinary =
    atLength && lengthBins.length < 2 ? populationBins : atLength || data.lengths.some(isUsed) ? lengthBins : [];
  const edges = inOrder([...ordinary, ...[...general].flat()]).filter((edge) => edge >= 0);
  if (edges.length < 2) return [];
  // The population's bins are often far finer than the data's, and each bin costs time.
  const widths = edges
    .slice(1)
    .map((edge, l) => edge - edges[l])
    .sort((a, b) => a - b);
  const [usual, span] = [widths[Math.floor(widths.length / 2)], (populationBins.at(-1) ?? 0) - populationBins[0]];
  const step = Math.max(Math.min(usual, span / 10), span / Math.max(40, 2 * edges.length));
  const all = [...edges];
  for (const edge of populationBins)
    if (edge >= 0 && all.every((other) => Math.abs(other - edge) >= step - SAME)) all.push(edge);
  return inOrder(all);
}

export function lengthsKey(edges: readonly number[]): ModelFile["lengths"] {
  if (edges.length === 0) return undefined;
  const by = tidy(edges[1] - edges[0]);
  const isEven = edges.every((edge, l) => Math.abs(edge - edges[0] - l * by) < 1e-9);
  return isEven ? { from: edges[0], to: edges[edges.length - 1], by } : { edges: [...edges] };
}
