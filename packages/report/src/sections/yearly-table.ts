// Recruitment, SSB, F and catch by year, with their intervals.

import type { LogEstimate, Series } from "@wham-ts/assessment";
import { fbarsOf } from "../advice-tables.js";
import type { Items, TableItem } from "../document.js";
import { intervalOf, pick } from "../numbers.js";
import { totalCatch } from "../rows.js";
import { catchWordOf, DEAD_CATCH, fbarAgesText, isFemaleSsb } from "../terms.js";
import { unitNote, withUnit } from "../units.js";
import type { View } from "./view.js";

interface Quantity {
  readonly name: string;
  readonly series: LogEstimate<Series> | undefined;
  readonly unit?: "biomass" | "numbers";
}

function yearlyTable(
  { units, firstYear, result }: View,
  title: string,
  about: string,
  quantities: readonly Quantity[],
): TableItem {
  const shown = quantities.flatMap(({ series, ...quantity }) =>
    series ? [{ ...quantity, series, hasErrors: series.logSe.some((se) => se !== null) }] : [],
  );
  const notes = [
    about,
    shown.some(({ hasErrors }) => hasErrors) && "Low and high are the ends of the 95% interval.",
    unitNote(units, ...new Set(shown.flatMap(({ unit }) => unit ?? []))),
  ];
  return {
    type: "table",
    title,
    caption: notes.filter(Boolean).join(" "),
    columns: [
      "Year",
      ...shown.flatMap(({ name, unit, hasErrors }) => [
        withUnit(name, unit && units[unit]),
        ...(hasErrors ? [`${name} low`, `${name} high`] : []),
      ]),
    ],
    rows: result.ssb.value.map((_, y) => [
      String(firstYear + y),
      ...shown.flatMap(({ series, hasErrors }) => {
        const { value, lower, upper } = intervalOf(pick(series, y));
        return hasErrors ? [value, lower, upper ?? (lower === null ? null : "∞")] : [value];
      }),
    ]),
    digits: 3,
    open: true,
  };
}

/** One table; and with several stocks, a second with the recruitment and the SSB of each. */
export function yearlyTables(view: View): Items {
  const { result, model } = view;
  const stocks = Object.entries(result.stocks);
  const isOne = stocks.length === 1;
  const ofStocks = stocks.flatMap(([name, { recruitment, ssb }]): Quantity[] => [
    { name: isOne ? "Recruits" : `Recruits of ${name}`, series: recruitment, unit: "numbers" },
    { name: isOne ? "SSB" : `SSB of ${name}`, series: ssb, unit: "biomass" },
  ]);
  const ofFishing: Quantity[] = [
    ...fbarsOf(result).map(([name, series]) => ({ name, series })),
    { name: catchWordOf(model), series: totalCatch(result), unit: "biomass" },
  ];
  const recruits = `Recruits are of age ${result.ages[0]}${isFemaleSsb(model) ? " and both sexes, and SSB is of females" : ""}.`;
  const fishing = `Fbar is the mean F per year at ${fbarAgesText(model)}. The ${result.discards ? "landings are" : "catch is"} as fitted by the model, and so can differ from the data.`;
  const discarded = yearlyTable(
    view,
    "Discards by year",
    `These are the model's fitted values. The discards include those that survive. ${DEAD_CATCH}`,
    [
      { name: "Discards", series: result.discards, unit: "biomass" },
      { name: "Dead catch", series: result.deadCatch, unit: "biomass" },
    ],
  );
  const main = isOne
    ? yearlyTable(view, "Summary by year", `${recruits} ${fishing}`, [...ofStocks, ...ofFishing])
    : [
        yearlyTable(view, "Summary by year", fishing, [
          { name: "SSB", series: result.ssb, unit: "biomass" },
          ...ofFishing,
        ]),
        yearlyTable(view, "Summary by year and stock", recruits, ofStocks),
      ];
  return [main, result.discards && discarded];
}
