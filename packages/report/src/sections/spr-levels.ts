import type { Value } from "@wham-ts/assessment";
import { calendarOf, hasRetention } from "@wham-ts/model";
import { membersOf, type Period, total, yearsOf } from "@wham-ts/model/lists";
import type { Row } from "@wham-ts/plots/specs";
import { type Conditions, sprPoint } from "@wham-ts/reference-points";
import type { FitRecord } from "../fit-record.js";

type Cells = readonly (readonly Value[])[] | undefined;

/** The conditions of the one stock in its one region, with each input averaged over the years that `periodOf` gives it. */
function conditionsFrom({ model, result }: FitRecord, periodOf: (input: string) => Period): Conditions {
  const [{ name, maturity, weight, spawningTime, beforeSpawning }] = model.stocks;
  const [own, [region]] = [result.stocks[name], model.regions];
  const mean = (input: string, cells: Cells): number[] => {
    const rows = yearsOf(periodOf(input)).map((year) => cells?.[year - model.years[0]] ?? [0]);
    return rows[0].map((_, a) => total(rows.map((row) => row[a] ?? 0)) / rows.length);
  };
  const [extra] = mean(
    "extraMortality",
    result.regions[region].extraMortality?.map((rate) => [rate]),
  );
  const stock = {
    home: 0,
    mortality: [mean("naturalMortality", own.naturalMortality[region]).map((m) => m + extra)],
    fishing: model.fleets.map((fleet) => mean("selectivity", result.fleets[fleet.name].fishingMortalityAtAge)),
    spawningTime: mean(
      "stockWeight",
      spawningTime.map((time) => [time]),
    )[0],
    beforeSpawning: beforeSpawning && {
      fishing: mean("stockWeight", beforeSpawning.fishing),
      mortality: mean("stockWeight", beforeSpawning.naturalMortality),
    },
    maturity: mean("maturity", maturity.model === "table" ? maturity.table : own.maturity),
    weight: mean("stockWeight", weight.model === "table" ? weight.table : own.weight),
    catchWeight: model.fleets.map((fleet) => mean("catchWeight", fleet.weight ?? result.fleets[fleet.name].weight)),
    arrival: result.referencePoints?.arrival?.[name] as number[][] | undefined,
  };
  return { calendar: calendarOf(model), stocks: [stock] };
}

function levels(conditions: Conditions, percents: readonly number[], at: Row = {}): Row[] {
  return percents.map((percent) => {
    const point = sprPoint(conditions, percent);
    return {
      ...at,
      percent,
      f: "reason" in point ? null : (point.f as number),
      yield: "reason" in point ? null : total(point.yields as number[]),
    };
  });
}

/**
 * F and yield per recruit at several levels of SPR, under the prevailing and under each year's conditions.
 * They are worked out here from the result's tables, which suffice only for one stock of one sex in one region, without
 * discards or given covariates. Other models get nothing.
 */
export function sprLevels(record: FitRecord): { prevailing: Row[]; annual: Row[] } | undefined {
  const { model, result } = record;
  const averageYears = result.referencePoints?.averageYears;
  if (
    !averageYears ||
    model.sexes ||
    hasRetention(model) ||
    model.stocks.length > 1 ||
    model.regions.length > 1 ||
    Object.keys(model.advice.settings.covariates).length > 0
  )
    return undefined;
  return {
    prevailing: levels(
      conditionsFrom(record, (input) => averageYears[input]),
      membersOf([4, 16]).map((k) => 5 * k),
    ),
    annual: membersOf(model.years).flatMap((year) =>
      levels(
        conditionsFrom(record, () => [year, year]),
        [20, 30, 40, 50],
        { year },
      ),
    ),
  };
}
