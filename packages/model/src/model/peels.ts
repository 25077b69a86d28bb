// The models of a retrospective analysis.
import type { Specification } from "./model.js";
import { compositionsOf, sourceOfTerm } from "./parts.js";
import { amountsOf, type Fleet, hasCatchIn, type Source } from "./sources.js";
import { withObservations } from "./traverse.js";
import { endingIn, withRowsTo } from "./years.js";

/** The fleet, with each year later than `after` that has no catch taking the F of the year before, since no data could estimate its own. `firstYear` is the model's. */
export function withCarriedF(fleet: Fleet, firstYear: number, after: number): Fleet {
  const elements = [...fleet.fishingMortality.elements];
  for (let y = Math.max(1, after - firstYear + 1); y < elements.length; y++)
    if (elements[y].variable && !hasCatchIn(fleet, firstYear + y)) elements[y] = elements[y - 1];
  return { ...fleet, fishingMortality: { ...fleet.fishingMortality, elements } };
}

const samplesOf = (source: Source): { readonly year: number }[] =>
  [
    source.observedWeight,
    source.discards?.totals ?? [],
    ...compositionsOf(source).map(({ data }) => data.observations),
  ].flat();

const rowsOf = (source: Source): number[] => [
  ...(source.rows ?? []),
  ...[...amountsOf(source), ...samplesOf(source)].map(({ year }) => year),
];

function peeledBySource<M extends Specification>(model: M, count: number): M {
  const rows = new Map([
    ...[...model.fleets, ...model.indices].map((source) => [source.path, rowsOf(source)] as const),
    ...(model.scannedTags ?? []).map(
      ({ name, observations }) => [`scannedTags.${name}`, observations.map(({ year }) => year)] as const,
    ),
  ]);
  const endOf = (path: string): number => (rows.get(path) ?? []).reduce((a, b) => Math.max(a, b), -Infinity) - count;
  const leftOf = (path: string, end = endOf(path)): number[] => (rows.get(path) ?? []).filter((year) => year <= end);
  const lastYear = [...rows.keys()]
    .flatMap((path) => leftOf(path))
    .reduce((a, b) => Math.max(a, b), model.years[0] + 1);
  const dropped = withObservations(model, (list, term) => {
    const path = sourceOfTerm(model, term)?.path ?? term;
    const end = rows.has(path) ? endOf(path) : Infinity;
    return list.filter(({ year }) => year <= end);
  });
  const cut = endingIn(dropped, lastYear);
  return {
    ...cut,
    fleets: cut.fleets.map((fleet) =>
      withCarriedF(withRowsTo(fleet, endOf(fleet.path)), model.years[0], endOf(fleet.path)),
    ),
    indices: cut.indices
      .filter((index) => amountsOf(index).length + samplesOf(index).length > 0)
      .map((index) => withRowsTo(index, endOf(index.path))),
    // Tags go by their release, however late they were found.
    scannedTags: dropped.scannedTags?.filter(({ observations }) => observations.length > 0),
  };
}

/** The model without so many years: its own last ones, or the last ones of each source. */
export const peeled = <M extends Specification>(model: M, count: number): M =>
  model.peels === "by-source" ? peeledBySource(model, count) : endingIn(model, model.years[1] - count);
