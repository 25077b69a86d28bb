import { add, type Vector } from "@wham-ts/autodiff";
import type { Averaged, Source, Table } from "@wham-ts/model";
import { calendarOf } from "@wham-ts/model";
import type { Conditions, FishedStock } from "@wham-ts/reference-points";
import type { Nested } from "./averages.js";
import type { Biology } from "./biology.js";
import type { Fishing } from "./fishing.js";
import type { Yearly } from "./scope.js";
import { timeIn } from "./sizes.js";

/** Chooses what an input is taken to be: one year's value, or an average. `isModelled` tells growth from a table. */
export type View = <T extends Nested>(input: Averaged, series: Yearly<T>, isModelled?: boolean) => T;

export const inYear =
  (y: number): View =>
  (_input, series) =>
    series(y);

/** The weights of a stock's fish as a fleet or an index sees them. Its own table wins over the stock's weights. */
export function weightsSeenBy({ scope, stocks }: Biology, { weight, sizeTime }: Source, s: number): Yearly<Vector> {
  return weight ? (y) => scope.row(weight, y, "catchWeight") : (y) => stocks[s].weight(y, timeIn(scope, sizeTime)(y));
}

/** Sizes are costly to model, so they are worked out only if they are read. */
export function conditionsOf(
  biology: Biology,
  fishing: Pick<Fishing, "atAge" | "multipliers">,
  view: View,
): Conditions {
  const { model } = biology.scope;
  const extra = view("extraMortality", biology.extraMortality);
  const shareOf = (table: Table): Vector => view("stockWeight", (y) => biology.scope.row(table, y, "stockWeight"));
  const stocks = biology.stocks.map((each, s): FishedStock => {
    const { stock, migration } = each;
    const { beforeSpawning: shares } = stock;
    const isModelled = stock.weight.model !== "table";
    return {
      home: stock.home,
      range: stock.range,
      mortality: view("naturalMortality", each.naturalMortality).map((row, r) => row.map((m) => add(m, extra[r]))),
      fishing: view("selectivity", (y) => fishing.atAge(y)[s]),
      movement: migration && { timing: migration.timing, matrices: view("movement", migration.matrices) },
      spawningTime: view("stockWeight", each.spawningTime),
      ...(shares && {
        beforeSpawning: { fishing: shareOf(shares.fishing), mortality: shareOf(shares.naturalMortality) },
      }),
      get maturity() {
        return view("maturity", each.maturity, stock.maturity.model !== "table");
      },
      get weight() {
        return view("stockWeight", (y) => each.weight(y, each.spawningTime(y)), isModelled);
      },
      get catchWeight() {
        return model.fleets.map((fleet) =>
          view("catchWeight", weightsSeenBy(biology, fleet, s), isModelled && !fleet.weight),
        );
      },
    };
  });
  const { multipliers } = fishing;
  const catchMultipliers = multipliers.some(Boolean)
    ? view("selectivity", (y) => multipliers.map((rate) => rate?.at(y) ?? 1))
    : undefined;
  return { calendar: calendarOf(model), stocks, catchMultipliers };
}
