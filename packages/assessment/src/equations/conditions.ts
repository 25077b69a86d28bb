import { add, sub, type Vector } from "@wham-ts/autodiff";
import type { CatchPart } from "@wham-ts/dynamics";
import type { Input, Source, Table } from "@wham-ts/model";
import { calendarOf, gearOf } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import type { Conditions, FishedStock, Sorting } from "@wham-ts/reference-points";
import type { Nested } from "./averages.js";
import type { Biology, StockBiology } from "./biology.js";
import type { Fishing } from "./fishing.js";
import { withLazy } from "./lazy.js";
import type { Yearly } from "./scope.js";
import { timeIn } from "./sizes.js";

/** Chooses what an input is taken to be: one year's value, or an average. `isModelled` tells growth from a table. */
export type View = <T extends Nested>(input: Input, series: Yearly<T>, isModelled?: boolean) => T;

export const inYear =
  (y: number): View =>
  (_input, series) =>
    series(y);

const tableOf = (source: Source, { sex }: StockBiology, part: CatchPart): Table | undefined =>
  (part === "discards" && gearOf(source, sex).discardWeight) || gearOf(source, sex).weight;

/** The weights of one stock or sex in a part of what a fleet or an index takes. Its own table wins over the stock's weights. */
export function weightsSeenBy(
  { scope, units }: Biology,
  { selectivities }: Pick<Fishing, "selectivities">,
  source: Source,
  u: number,
  part: CatchPart = "landings",
): Yearly<Vector> {
  const { sex, weight, weightOfSelected } = units[u];
  const table = tableOf(source, units[u], part);
  if (table) return (y) => scope.row(table, y, "catchWeight");
  const time = timeIn(scope, source.sizeTime);
  if (!gearOf(source, sex).weighsSelected || !weightOfSelected) return (y) => weight(y, time(y));
  return (y) => {
    const { byLength } = selectivities.selection(source, y, sex, part);
    return byLength ? weightOfSelected(y, time(y), byLength) : weight(y, time(y));
  };
}

/** Where the recruits settle, and who spawns. It is empty for a stock of one sex that stays with its home. */
function membershipOf({ s, sex, stock, recruitShares, femaleShare }: StockBiology, view: View): Partial<FishedStock> {
  const females = femaleShare && view("recruitmentShares", femaleShare);
  return {
    ...(stock.spawningRegions && { spawningRegions: stock.spawningRegions }),
    ...(recruitShares && { recruitShares: view("recruitmentShares", recruitShares) }),
    ...(females !== undefined && {
      stock: s,
      sexShare: sex === "female" ? females : sub(1, females),
      spawns: sex === "female" || stock.spawners === "both",
    }),
  };
}

/** Sizes are costly to model, so they are worked out only if they are read. Without `fishing`, there is none. */
export function conditionsOf(biology: Biology, fishing: Fishing | undefined, view: View): Conditions {
  const { model } = biology.scope;
  const extra = view("extraMortality", biology.extraMortality);
  const shareOf = (table: Table): Vector => view("stockWeight", (y) => biology.scope.row(table, y, "stockWeight"));
  const none = () => model.fleets.map(() => membersOf(model.ages).map(() => 0));
  const stocks = biology.units.map((each, u): FishedStock => {
    const { stock, sex, migration } = each;
    const { beforeSpawning: shares } = stock;
    const isModelled = stock.weight.model !== "table";
    const weights = (part: CatchPart) =>
      fishing
        ? model.fleets.map((fleet) =>
            view(
              "catchWeight",
              weightsSeenBy(biology, fishing, fleet, u, part),
              // Selected weights follow from the selectivity, which is never continued.
              isModelled && !tableOf(fleet, each, part) && !gearOf(fleet, sex).weighsSelected,
            ),
          )
        : none();
    const sorting = fishing?.sorting;
    const sorted = (key: keyof Sorting) => view("selectivity", (y) => sorting?.(y)[u][key] ?? []);
    const rates = {
      home: stock.home,
      range: stock.range,
      ...membershipOf(each, view),
      mortality: view("naturalMortality", each.naturalMortality).map((row, r) => row.map((m) => add(m, extra[r]))),
      fishing: fishing ? view("selectivity", (y) => fishing.atAge(y)[u]) : none(),
      ...(sorting && {
        sorting: { landed: sorted("landed"), discarded: sorted("discarded"), killed: sorted("killed") },
      }),
      movement: migration && { timing: migration.timing, matrices: view("movement", migration.matrices) },
      spawningTime: view("stockWeight", each.spawningTime),
      ...(shares && {
        beforeSpawning: { fishing: shareOf(shares.fishing), mortality: shareOf(shares.naturalMortality) },
      }),
    };
    return withLazy(rates, {
      maturity: () => view("maturity", each.maturity, stock.maturity.model !== "table"),
      weight: () => view("stockWeight", (y) => each.weight(y, each.spawningTime(y)), isModelled),
      catchWeight: () => weights("landings"),
      discardWeight: () => sorting && weights("discards"),
    });
  });
  const multipliers = fishing?.multipliers ?? [];
  const catchMultipliers = multipliers.some(Boolean)
    ? view("selectivity", (y) => multipliers.map((rate) => rate?.at(y) ?? 1))
    : undefined;
  return { calendar: calendarOf(model), stocks, catchMultipliers };
}

/** The conditions of one stock: those of its females, and of any males. */
export const sexesOf = ({ stocks }: Conditions, s: number): FishedStock[] =>
  stocks.filter(({ stock }, u) => (stock ?? u) === s);
