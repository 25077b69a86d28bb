// Stocks, fleets and indices sex by sex. With one sex each is just itself.

import type { FleetResult, IndexResult, LifeResult, SexSelection, StockResult } from "@wham-ts/assessment";
import { gearOf, type Model, SEXES, type Sex, type Source, unitsOf } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import type { FitRecord } from "./fit-record.js";
import { ofSex, sourceLabel } from "./terms.js";

/** A stock, or one sex of it. */
export interface Life {
  readonly stock: string;
  readonly sex?: Sex;
  /** Such as "flounder, males". */
  readonly label: string;
  readonly given: Model["stocks"][number];
  readonly fitted: LifeResult & Pick<StockResult, "numbersAtAge">;
}

export const livesOf = ({ model, result }: Pick<FitRecord, "model" | "result">): Life[] =>
  unitsOf(model)
    .sort((a, b) => a.s - b.s)
    .map(({ stock: given, sex: own }) => {
      const [whole, sex] = [result.stocks[given.name], model.sexes && own];
      return { stock: given.name, sex, label: ofSex(given.name, sex), given, fitted: whole.sexes?.[own] ?? whole };
    });

/** A fleet or an index, as it acts on one sex. */
export interface Taker {
  readonly source: Source;
  readonly sex?: Sex;
  /** Such as "trawl catch, males". */
  readonly label: string;
  readonly gear: ReturnType<typeof gearOf>;
  readonly fitted: SexSelection;
}

/** The fleets and then the indices. */
export function takersOf({ model, result }: Pick<FitRecord, "model" | "result">): Taker[] {
  const of = (source: Source, whole: FleetResult | IndexResult): Taker[] =>
    (model.sexes ? SEXES : [undefined]).map((sex) => ({
      source,
      sex,
      label: ofSex(sourceLabel(source), sex),
      gear: gearOf(source, sex ?? "female"),
      fitted: (sex && whole.sexes?.[sex]) || whole,
    }));
  return [
    ...model.fleets.flatMap((fleet) => of(fleet, result.fleets[fleet.name])),
    ...model.indices.flatMap((index) => of(index, result.indices[index.name])),
  ];
}

/** As `livesOf`, but a stock comes just once, under its own name, if `of` gives the same for both its sexes. */
export function unlikeLives(record: Pick<FitRecord, "model" | "result">, of: (life: Life) => unknown): Life[] {
  return [...groupBy(livesOf(record), ({ stock }) => stock).values()].flatMap(([females, males]) => {
    if (!males) return [females];
    return JSON.stringify(of(females)) === JSON.stringify(of(males))
      ? [{ ...females, sex: undefined, label: females.stock }]
      : [females, males];
  });
}
