import type { Value } from "@wham-ts/assessment";
import { normal, toLinked, toNatural } from "@wham-ts/laplace";
import { NO_BLOCK, parametersOf } from "@wham-ts/model";
import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, lines, type Row, tiles } from "@wham-ts/plots/specs";
import { figure, type Item, type Items, under } from "../document.js";
import { ageRows, each, estimateRows, linkedError, ownAgeRows, parameterRows, seriesRows } from "../rows.js";
import { panelsBySource } from "./fits.js";
import { amount, fleetLabel, type View } from "./view.js";

export const SELECTIVITY = { field: "selectivity", label: "Selectivity", include: [0, 1] };

const meanOf = (rows: readonly (readonly Value[])[]): number[] =>
  rows[0].map((_, k) => total(rows.map((row) => row[k] ?? 0)) / rows.length);

/** Those with a block, or with a walk of F, whose pattern stands for one. */
const selective = ({ sources }: View): View["sources"] =>
  sources.filter(({ source }) => source.selectivity[0] !== NO_BLOCK || "walk" in source);

/** Each source's selectivity at age, averaged over the years of each of its blocks. */
export function blockRows(view: View): Row[] {
  const { model } = view;
  return selective(view).flatMap(({ label, source, fitted }) =>
    [...groupBy([...fitted.selectivity.keys()], (y) => source.selectivity[y])].flatMap(([block, years]) =>
      meanOf(years.map((y) => fitted.selectivity[y])).map((selectivity, a) => ({
        source: label,
        block: block || "walk",
        age: model.ages[0] + a,
        selectivity,
      })),
    ),
  );
}

export const selectivityCells = (view: View): Row[] =>
  selective(view).flatMap(({ label, fitted }) =>
    ageRows(fitted.selectivity, view.model, { source: label }, "selectivity"),
  );

/** The densities of the parameters whose paths match, before and after the data. */
export function priorsAndPosteriors(view: View, title: string, matches: (path: string) => boolean): Item | undefined {
  const estimates = parameterRows(view);
  const rows = parametersOf(view.model)
    .filter(({ path }) => matches(path))
    .flatMap(({ path, elements, names }) =>
      elements.flatMap(({ prior, link }, k) => {
        const { value, se } = estimates.filter(({ parameter }) => parameter === path)[k] ?? {};
        if (!prior || typeof value !== "number") return [];
        const curves = {
          prior,
          ...(typeof se === "number" && se > 0
            ? { posterior: { mean: toLinked(link, value), sd: linkedError(link, value, se) } }
            : {}),
        };
        const parameter = `${path.replace(/^(stocks|indices)\.|movement\.moves\./g, "")}${names ? ` (${names[k]})` : ""}`;
        return each(curves, ({ mean, sd }, curve) =>
          Array.from({ length: 61 }, (_, i) => {
            const linked = mean + (sd * (i - 30)) / 10;
            const x = toNatural(link, linked) as number;
            return {
              parameter,
              curve,
              value: x,
              density: Math.exp(normal(mean, sd).logDensity(linked) as number) * linkedError(link, x, 1),
            };
          }),
        );
      }),
    );
  return figure(
    title,
    "Where the posterior looks like the prior, the data have said little.",
    lines(rows, {
      x: { field: "value", label: "Value" },
      y: amount("Density", "density"),
      series: "curve",
      panel: "parameter",
      free: "both",
    }),
  );
}

export function selectivity(view: View): Items {
  const { result, sources, firstYear, axes, colors } = view;
  const panels = panelsBySource(view);
  const atLength = sources.flatMap(({ label, fitted }) => {
    const distinct = Object.entries(fitted.selectivityAtLength ?? {}).filter(
      ([, curve], k, all) => curve.join() !== all[k - 1]?.[1].join(),
    );
    return distinct.flatMap(([year, curve]) =>
      curve.map((value, l) => ({ source: label, from: Number(year), length: result.lengths?.[l], selectivity: value })),
    );
  });
  const byLine = (by: string) => [{ mark: "line", by, opacity: by === "from" ? 0.55 : 1 }] as const;
  return [
    figure("Selectivity at age", "A line for each block, averaged over its years.", {
      ...panels,
      rows: blockRows(view),
      x: AGE,
      y: SELECTIVITY,
      layers: [...byLine("block"), { mark: "dot" }],
    }),
    figure(
      "Selectivity by year and age",
      "Changes from left to right are blocks, deviations, growth or a walk of F.",
      tiles(selectivityCells(view), { y: AGE, value: "selectivity", panel: "source", panelWidth: 250 }),
    ),
    figure("Selectivity at length", "A line for each year in which the curve changes.", {
      ...panels,
      rows: atLength,
      x: axes.length,
      y: SELECTIVITY,
      layers: byLine("from"),
    }),
    under(
      "Catchability",
      figure(
        "Catchability by year",
        "The index per selected fish. It is level unless it has deviations or effects.",
        lines(
          each(result.indices, ({ catchability }, name) =>
            seriesRows(catchability, firstYear, { source: `${name} index` }),
          ),
          { ...panels, y: amount("Catchability"), free: "y" },
        ),
      ),
      figure("Catchability at age", "The index per fish. With deviations or effects, each year has a line.", {
        ...panels,
        rows: view.model.indices.flatMap((index) => {
          const byYear = result.indices[index.name].catchabilityAtAge ?? [];
          const isNew = (y: number): boolean => byYear[y].join() !== byYear[y - 1]?.join();
          return ownAgeRows(byYear, view.model, index, { source: `${index.name} index` }).filter(({ year }) =>
            isNew(Number(year) - firstYear),
          );
        }),
        x: AGE,
        y: amount("Catchability"),
        free: "y",
        layers: [...byLine("year"), { mark: "dot" }],
      }),
      figure(
        "Catch multipliers",
        "The true catch over the reported one.",
        lines(
          each(result.fleets, ({ catchMultiplier }, name) =>
            estimateRows(catchMultiplier, firstYear, { source: fleetLabel(name) }),
          ),
          { series: "source", colors, y: amount("Multiplier") },
        ),
      ),
    ),
    under(
      "Priors",
      priorsAndPosteriors(view, "Priors and posteriors", (path) => !path.includes(".movement.")),
    ),
  ];
}
