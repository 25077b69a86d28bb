// The years over which reference points and projections average their inputs.
import { groupBy, positions } from "@wham-ts/model/lists";
import { atLeast } from "./cells.js";
import { type Draft, isSame, type Written } from "./draft.js";
import { refusal } from "./input.js";
import type { Stock } from "./stocks.js";

export type Period = [first: number, last: number] | { years: number[] };

/** From positions among the model's years. Throws if a model file cannot say the same. */
export function periodOf({ years }: Draft, entry: string, given: readonly number[]): Period {
  const chosen = given.map((y) => years[y]).sort((a, b) => a - b);
  if (chosen.length === 0 || chosen.some((year, k) => year === undefined || year === chosen[k - 1]))
    refusal(`data$${entry}`, "lists no years, repeats a year, or has one outside the model's years");
  const [first, last] = [chosen[0], chosen[chosen.length - 1]];
  return last - first + 1 === chosen.length ? [first, last] : { years: chosen };
}

/** The one period of all the sets. Each set is stored as its size and then its positions. */
function common(draft: Draft, entry: string, sets: readonly ((k: number) => number)[], by: string): Period | undefined {
  const periods = sets.map((set) =>
    periodOf(
      draft,
      entry,
      positions(Math.max(0, Math.min(set(0), draft.Y + 1)) || 0).map((k) => set(k + 1)),
    ),
  );
  if (periods.some((period) => !isSame(period, periods[0])))
    refusal(
      `data$${entry}`,
      `has years that differ by ${by}, but a model file has one set of averaging years for all of them`,
    );
  return periods[0];
}

/** `prefix` starts the names of the entries. An input that the model does not have has no period. */
export function averagedInputs(draft: Draft, prefix: string, stocks: readonly Stock[], extra: readonly number[]) {
  const { input, S, R, A, fleets } = draft;
  const byColumn = (ending: string, count: number, columns: readonly number[], by: string): Period | undefined => {
    const entry = `${prefix}_${ending}`;
    const sets = columns.map((c) => (k: number) => input.data(entry, atLeast(1), count)(k, c));
    return common(draft, entry, sets, by);
  };
  const byStock = (ending: string, regionsOf: (stock: Stock) => readonly number[]): Period | undefined => {
    const entry = `${prefix}_${ending}`;
    const sets = stocks.flatMap((stock, s) =>
      regionsOf(stock).map((r) => (k: number) => input.data(entry, S, R, atLeast(1))(s, r, k)),
    );
    return common(draft, entry, sets, "stock or region");
  };
  const byAge = (isChosen: (stock: Stock, a: number) => boolean): Period | undefined => {
    const entry = `${prefix}_NAA`;
    const sets = stocks.flatMap((stock, s) =>
      stock.presence.flatMap((ages, r) =>
        ages
          .filter((a) => isChosen(stock, a))
          .map((a) => (k: number) => input.data(entry, S, R, A, atLeast(1))(s, r, a, k)),
      ),
    );
    return common(draft, entry, sets, "stock, region or age");
  };
  const hasCurve = ({ written }: Stock): boolean =>
    ["beverton-holt", "ricker"].includes(String((written.recruitment as Written).model));
  const all = positions(fleets.length);
  return {
    selectivity: () => byColumn("sel", fleets.length, all, "fleet"),
    catchWeight: () => byColumn("waacatch", fleets.length, all, "fleet"),
    stockWeight: () => byStock("waassb", ({ home }) => [home]),
    maturity: () => byStock("mat", ({ home }) => [home]),
    naturalMortality: () => byStock("M", ({ range }) => range),
    extraMortality: () => byColumn("L", R, extra, "region"),
    movement: () => byStock("move", ({ range, written }) => (written.movement ? range : [])),
    stockRecruit: () => byStock("SRR", ({ home }) => (stocks.every(hasCurve) ? [home] : [])),
    recruitment: () => byAge((_, a) => a === 0),
    survival: () => byAge(({ written }, a) => a > 0 && written.survival !== undefined),
  };
}

/** The key `averageYears`: one period, or the commonest as the default. Those under `apart` are named whatever they are. */
export function averageYearsOf(periods: Readonly<Record<string, Period | undefined>>, apart: Written = {}): unknown {
  const given = Object.entries(periods).filter(([, period]) => period);
  const [usual] = [...groupBy(given, ([, period]) => JSON.stringify(period)).values()].sort(
    (a, b) => b.length - a.length,
  );
  const others = [
    ...given.filter((each) => !usual.includes(each)),
    ...Object.entries(apart).filter(([, period]) => period),
  ];
  return others.length === 0 ? usual[0][1] : { default: usual[0][1], ...Object.fromEntries(others) };
}
