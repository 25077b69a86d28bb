import { amountsOf, reportedCatches, type Source } from "@wham-ts/model";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, bubbles, lines, type Row, stacked } from "@wham-ts/plots/specs";
import { figure, type Items, under } from "../document.js";
import { ageRows, asShares } from "../rows.js";
import { observedNumbers } from "./at-age.js";
import { amount, SHARE, type View } from "./view.js";

/** An index that has the stock's weights only by default, and never reads them. */
const isUnweighed = (source: Source): boolean =>
  "inBiomass" in source && !source.inBiomass && (source.numbersAtAge !== undefined || "measures" in source);

export function data(view: View): Items {
  const { model, result, sources, colors, axes } = view;
  const bySource = { series: "source", colors };
  const catches = model.fleets.flatMap((fleet, f) =>
    reportedCatches(model, fleet).map(({ year, value }) => ({ source: sources[f].label, year, value })),
  );
  const indices = sources.slice(model.fleets.length).flatMap(({ label, source }) => {
    const totals = [...groupBy(amountsOf(source), ({ year }) => year)].map(([year, own]) => ({
      year,
      value: total(own.map(({ value }) => value)),
    }));
    const mean = total(totals.map(({ value }) => value)) / totals.length;
    return result.ssb.value.map(
      (_, y): Row => ({
        source: label,
        year: view.firstYear + y,
        value: (totals.find(({ year }) => year === view.firstYear + y)?.value ?? Number.NaN) / mean || null,
      }),
    );
  });
  const standardised = amount("Index ÷ its mean");
  const weights = [
    ...model.stocks.flatMap(({ name, weight }) =>
      weight.model === "table" ? ageRows(weight.table, model, { of: `${name} at spawning` }) : [],
    ),
    ...sources
      .filter(({ source }) => !isUnweighed(source))
      .flatMap(({ label, source }) =>
        ageRows(source.weight?.some((row) => row.some((weight) => weight < 0)) ? undefined : source.weight, model, {
          of: label,
        }),
      ),
  ];
  const maturity = model.stocks.flatMap(({ name, maturity: own }) =>
    ageRows(own.model === "table" ? own.table : result.stocks[name].maturity, model, { stock: name }),
  );
  const observed = (ending: string): Row[] =>
    view
      .fits(ending)
      .map(({ source, year, age, length, observed: proportion }) => ({ source, year, age, length, proportion }));
  const composition = { ...bySource, value: "proportion", panel: "source", panelWidth: 420 };
  return [
    figure("Catch by fleet", "Each bar is a year's reported catch.", stacked(catches, { ...bySource, y: axes.catch })),
    model.fleets.length > 1 &&
      figure(
        "Shares of the catch",
        "How the catch is divided among the fleets.",
        stacked(asShares(catches), { ...bySource, y: SHARE }),
      ),
    figure(
      "Indices",
      "Each index over its own mean. Lines that move together agree about the stock.",
      lines(indices, { ...bySource, y: standardised, layers: [{ mark: "dot" }] }),
    ),
    figure(
      "Indices on a log scale",
      "The same, where equal distances are equal ratios.",
      lines(indices, { ...bySource, y: { ...standardised, type: "log", include: [] }, layers: [{ mark: "dot" }] }),
    ),
    observedNumbers(view),
    figure(
      "Age compositions",
      "A bubble's area is the proportion at that age. Strong year classes run diagonally upwards.",
      bubbles(observed(".ageComposition"), { ...composition, y: AGE }),
    ),
    figure(
      "Length compositions",
      "A bubble's area is the proportion in that bin.",
      bubbles(
        observed(".lengthComposition").filter(({ proportion }) => Number(proportion) > 0),
        { ...composition, y: axes.length, aspect: 0.7 },
      ),
    ),
    under(
      "Biology",
      figure(
        "Weight at age",
        "The known weights, with a line for each age.",
        lines(weights, { y: axes.weight, series: "age", panel: "of" }),
      ),
      figure(
        "Maturity at age",
        "The proportion that spawns, with a line for each age.",
        lines(maturity, { y: { ...amount("Proportion mature"), include: [0, 1] }, series: "age", panel: "stock" }),
      ),
    ),
  ];
}
