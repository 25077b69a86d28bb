import type { Estimate, Value } from "@wham-ts/assessment";
import { type Link, normal, toLinked, toNatural } from "@wham-ts/laplace";
import { type Index, NO_BLOCK, parametersOf } from "@wham-ts/model";
import { describeRuns, groupBy, membersOf, total } from "@wham-ts/model/lists";
import { AGE, type Axis, type Figure, type Layer, lines, type Row, tiles } from "@wham-ts/plots/specs";
import { figure, foldedIf, type Item, type Items, table, under } from "../document.js";
import { Z95 } from "../numbers.js";
import { ageRows, each, estimateRows, linkedError, ownAgeRows, parameterRows, seriesRows } from "../rows.js";
import { fleetLabel, indexLabel } from "../terms.js";
import { amount, panelsBySource, type View } from "./view.js";

export const SELECTIVITY = { field: "selectivity", label: "Selectivity", include: [0, 1] };

const meanOf = (rows: readonly (readonly Value[])[]): number[] =>
  rows[0].map((_, k) => total(rows.map((row) => row[k] ?? 0)) / rows.length);

/** Those with a block, or with a walk of F, whose pattern stands for one. */
const selective = ({ sources }: View): View["sources"] =>
  sources.filter(({ source }) => source.selectivity[0] !== NO_BLOCK || "walk" in source);

/** The ends of a 95% interval that is made on a link scale. */
function endsOn(link: Link, value: Value | undefined, se: Value | undefined): Row {
  if (typeof value !== "number" || typeof se !== "number") return {};
  const [centre, margin] = [toLinked(link, value), Z95 * linkedError(link, value, se)];
  const end = (sign: number): number =>
    Number.isFinite(centre) && Number.isFinite(margin) ? (toNatural(link, centre + sign * margin) as number) : value;
  return { lower: end(-1), upper: end(1) };
}

const selectivityEnds = (curve: Estimate<Value[]> | undefined, k: number): Row =>
  endsOn(Number(curve?.value[k]) > 1 + 1e-9 ? "log" : { lower: 0, upper: 1 }, curve?.value[k], curve?.se[k]);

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
        ...selectivityEnds(fitted.blockSelectivity?.[block || "walk"], a),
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

const hasBands = (rows: readonly Row[]): boolean => rows.some(({ lower, upper }) => lower !== upper);
const bandNote = (rows: readonly Row[]): string => (hasBands(rows) ? " The band is the 95% interval." : "");
const BAND = { mark: "band", from: "lower", to: "upper" } as const;

function curves(view: View): Items {
  const { result, model, sources, axes } = view;
  const panels = panelsBySource(view);
  // Where a source has several blocks, each has a panel that names its years.
  const named = (rows: readonly Row[]): Row[] =>
    rows.map((row) => {
      const blocks = sources.find(({ label }) => label === row.source)?.source.selectivity ?? [];
      const years = membersOf(model.years).filter((_, y) => blocks[y] === row.block);
      return { ...row, of: new Set(blocks).size > 1 ? `${row.source}, ${describeRuns(years)}` : row.source };
    });
  const byBlock = (rows: readonly Row[], x: Axis, more: Layer[] = []): Figure => ({
    ...panels,
    panel: "of",
    rows: named(rows),
    x,
    y: SELECTIVITY,
    layers: [...(hasBands(rows) ? [BAND] : []), { mark: "line" }, ...more],
  });
  const atAge = blockRows(view);
  const meanAtLength = sources.flatMap(({ label, fitted }) =>
    each(fitted.blockSelectivityAtLength, (curve, block) =>
      curve.value.map((selectivity, l) => ({
        source: label,
        block,
        length: result.lengths?.[l],
        selectivity,
        ...selectivityEnds(curve, l),
      })),
    ),
  );
  const atLength = sources.flatMap(({ label, fitted }) =>
    Object.entries(fitted.selectivityAtLength ?? {})
      .filter(([, curve], k, all) => curve.join() !== all[k - 1]?.[1].join())
      .flatMap(([year, curve]) =>
        curve.map((value, l) => ({
          source: label,
          from: Number(year),
          length: result.lengths?.[l],
          selectivity: value,
        })),
      ),
  );
  const varies = selective(view).some(
    ({ source, fitted }) => new Set(fitted.selectivity.map(String)).size > new Set(source.selectivity).size,
  );
  return [
    figure(
      "Selectivity at age",
      `Each block, averaged over its years.${bandNote(atAge)}`,
      byBlock(atAge, AGE, [{ mark: "dot" }]),
    ),
    foldedIf(
      !varies,
      figure(
        "Selectivity by year and age",
        "Any changes from left to right are blocks, deviations, growth or a walk of F.",
        tiles(selectivityCells(view), { y: AGE, value: "selectivity", panel: "source", panelWidth: 250 }),
      ),
    ),
    figure(
      "Mean selectivity at length",
      `Each block, averaged over its years.${bandNote(meanAtLength)}`,
      byBlock(meanAtLength, axes.length),
    ),
    foldedIf(
      meanAtLength.length === atLength.length,
      figure("Selectivity at length", "A line for each year in which the curve changes.", {
        ...panels,
        rows: atLength,
        x: axes.length,
        y: SELECTIVITY,
        layers: [{ mark: "line", by: "from", opacity: 0.55 }],
      }),
    ),
  ];
}

function catchability(view: View): Items {
  const { model, result, firstYear } = view;
  const panels = { ...panelsBySource(view), y: amount("Catchability"), free: "y" } as const;
  const ends = ({ name, catchability }: Index, k: number): Row => {
    const { value, logSe } = result.indices[name].catchabilityEstimate ?? {};
    const [q, error] = [value?.[k], logSe?.[k]];
    return endsOn(catchability.parameter.elements[0].link, q, typeof error === "number" ? error * Number(q) : null);
  };
  const yearly = model.indices.flatMap((index) =>
    seriesRows(result.indices[index.name].catchability, firstYear, { source: indexLabel(index.name) }).map(
      (row, y): Row => ({ ...row, ...ends(index, y) }),
    ),
  );
  const level = [...groupBy(yearly, ({ source }) => source).values()].filter((own) =>
    own.every(({ value }) => value === own[0].value),
  );
  const atAge = model.indices.flatMap((index) => {
    const { catchabilityAtAge: byYear } = result.indices[index.name];
    const [first = 0] = index.numbersAtAge?.ages ?? [];
    return (byYear ? meanOf(byYear) : []).map((value, k) => ({
      source: indexLabel(index.name),
      age: model.ages[0] + first + k,
      value,
      ...ends(index, k),
    }));
  });
  const varying = model.indices.flatMap((index) => {
    const { catchabilityAtAge: byYear = [] } = result.indices[index.name];
    return new Set(byYear.map(String)).size > 1
      ? ownAgeRows(byYear, model, index, { source: indexLabel(index.name) })
      : [];
  });
  return [
    table(
      "Constant catchabilities",
      ["Index", "Catchability", "Lower 95%", "Upper 95%"],
      level.map(([{ source, value, lower, upper }]) => [source, value, lower, upper]),
      "The index per selected fish, or per unit of their weight.",
    ),
    foldedIf(
      level.flat().length === yearly.length,
      figure("Catchability by year", `The index per selected fish.${bandNote(yearly)}`, lines(yearly, panels)),
    ),
    figure(
      "Catchability at age",
      `The index per fish, averaged over the years.${bandNote(atAge)}`,
      lines(atAge, { ...panels, x: AGE, layers: [{ mark: "dot" }] }),
    ),
    figure(
      "Catchability by year and age",
      "A line for each age.",
      lines(varying, { ...panels, series: "age", colors: undefined }),
    ),
  ];
}

export function selectivity(view: View): Items {
  const { result, firstYear, colors } = view;
  return [
    curves(view),
    under(
      "Catchability",
      catchability(view),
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
