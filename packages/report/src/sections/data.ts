import { amountsOf, reportedCatches, type Source } from "@wham-ts/model";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, bubbles, lines, points, type Row, stacked, YEAR } from "@wham-ts/plots/specs";
import { livesOf, takersOf, unlikeLives } from "../by-sex.js";
import { figure, folded, type Items, under } from "../document.js";
import { ageRows, asShares } from "../rows.js";
import { ofSex, partLabel } from "../terms.js";
import { observedNumbers } from "./at-age.js";
import { amount, overYearsOrAges, SHARE, type View } from "./view.js";

/** An index that has the stock's weights only by default, and never reads them. */
const isUnweighed = (source: Source): boolean =>
  "inBiomass" in source && !source.inBiomass && (source.numbersAtAge !== undefined || "measures" in source);

/** A row for each kind of data from each source, with a dot for each year that the fit uses. */
function dataChart({ model, plain, nameOf }: View): Items {
  const dots = (data: string, kind: string, of: readonly { year: number }[]): Row[] =>
    [...new Set(of.map(({ year }) => year))].map((year) => ({ data, kind, year }));
  const rows = [
    ...[...groupBy(plain, ({ term, sex }) => `${term} ${sex !== undefined}`).values()].flatMap((own) => {
      const { whole, kind } = nameOf(own[0].term);
      return dots(own[0].sex ? `${whole} by sex` : whole, kind, own);
    }),
    ...(model.tags ?? []).flatMap(({ name, releases, observations }) => [
      ...dots(`${name} releases`, "tags", releases),
      ...dots(`${name} recaptures`, "tags", observations),
    ]),
    ...model.covariates
      .filter(({ process }) => process.kind === "known")
      .flatMap(({ name, observations }) => observations.map(({ year }) => ({ data: name, kind: "covariate", year }))),
    ...(model.scannedTags ?? []).flatMap(({ name, observations }) =>
      [...new Set(observations.map(({ recaptureYear }) => recaptureYear))].map((year) => ({
        data: `${name} recaptures`,
        kind: "tags",
        year,
      })),
    ),
  ];
  return figure(
    "Data by year",
    "A dot for each year of data that the fit uses.",
    points(rows, {
      x: { ...YEAR, include: model.years },
      y: { field: "data", label: "", type: "category" },
      series: "kind",
    }),
  );
}

/** Each different table of weights once, named for all that have it. */
function weightRows(view: View): Row[] {
  const { model } = view;
  const tables = [
    ...livesOf(view).flatMap(({ label, given: { weight } }) =>
      weight.model === "table" ? [{ of: `${label} at spawning`, table: weight.table }] : [],
    ),
    ...takersOf(view)
      .filter(({ source }) => !isUnweighed(source))
      .flatMap(({ source, sex, gear }) =>
        (
          [
            ["landings", gear.weight],
            ["discards", gear.discardWeight],
          ] as const
        ).flatMap(([part, table]) =>
          table?.every((row) => row.every((weight) => weight >= 0))
            ? [{ of: ofSex(partLabel(source, part), sex), table }]
            : [],
        ),
      ),
  ];
  return [...groupBy(tables, ({ table }) => table.join()).values()].flatMap(([{ of, table }, ...same]) =>
    ageRows(table, model, {
      of: same.length > 1 ? `${of}, and ${same.length} others` : [of, ...same.map((each) => each.of)].join(", "),
    }),
  );
}

export function data(view: View): Items {
  const { model, result, sources, colors, axes } = view;
  const bySource = { series: "source", colors };
  const catches = model.fleets.flatMap((fleet) =>
    (fleet.inNumbers
      ? fleet.totals.map(({ year }) => ({
          year,
          value: result.fleets[fleet.name].predictedCatch[year - view.firstYear],
        }))
      : reportedCatches(model, fleet)
    ).map(({ year, value }) => ({ source: partLabel(fleet, "landings"), year, value })),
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
  const weights = overYearsOrAges(weightRows(view), axes.weight, "of");
  const maturity = unlikeLives(view, ({ given, fitted }) => fitted.maturity ?? given.maturity).flatMap(
    ({ label, given: { maturity: own }, fitted }) =>
      ageRows(own.model === "table" ? own.table : fitted.maturity, model, { stock: label }),
  );
  const mature = overYearsOrAges(maturity, { ...amount("Proportion mature"), include: [0, 1] }, "stock");
  const observed = (ending: string): Row[] =>
    view
      .fits(ending)
      .map(({ source, year, age, length, observed: proportion }) => ({ source, year, age, length, proportion }));
  const composition = { ...bySource, value: "proportion", panel: "source", panelWidth: 420 };
  return [
    dataChart(view),
    figure(
      "Catch by fleet",
      `Each bar is a year's reported ${result.discards ? "landings" : "catch"}.${model.fleets.some(({ inNumbers }) => inNumbers) ? " A catch in numbers is shown by its fitted weight." : ""}`,
      stacked(catches, { ...bySource, y: axes.catch }),
    ),
    model.fleets.length > 1 &&
      folded(
        figure(
          "Shares of the catch",
          "Each fleet's share of each year's catch in weight.",
          stacked(asShares(catches), { ...bySource, y: SHARE }),
        ),
      ),
    figure(
      "Indices",
      "Each index divided by its own mean, so that their trends can be compared.",
      lines(indices, { ...bySource, y: standardised, layers: [{ mark: "dot" }] }),
    ),
    folded(
      figure(
        "Indices on a log scale",
        "Each index divided by its own mean. On this scale, equal distances are equal ratios.",
        lines(indices, { ...bySource, y: { ...standardised, type: "log", include: [] }, layers: [{ mark: "dot" }] }),
      ),
    ),
    observedNumbers(view),
    figure(
      "Age compositions",
      "A bubble's area shows the observed proportion at that age. A year class runs diagonally upwards.",
      bubbles(observed(".ageComposition"), { ...composition, y: AGE }),
    ),
    figure(
      "Length compositions",
      "A bubble's area shows the observed proportion in that length bin.",
      bubbles(
        observed(".lengthComposition").filter(({ proportion }) => Number(proportion) > 0),
        { ...composition, y: axes.length, aspect: 0.7 },
      ),
    ),
    under(
      "Biology",
      figure("Weight at age", `The mean weight of one fish, as given to the model. ${weights.note}`, weights.figure),
      figure("Maturity at age", `The proportion of the fish that are mature. ${mature.note}`, mature.figure),
    ),
  ];
}
