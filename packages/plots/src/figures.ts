// Each figure is a function from tidy rows to a `Figure`. Axes name the rows' own fields.
import { NEGATIVE, POSITIVE } from "./colors.js";
import type { Axis, Figure, Layer, Row } from "./figure.js";

/** An axis for the field `year`. */
export const YEAR: Axis = { field: "year", label: "Year", type: "whole" };
/** An axis for the field `age`. */
export const AGE: Axis = { field: "age", label: "Age", type: "whole" };

/** `layers` are drawn over the figure's own. */
export type Options = Partial<Omit<Figure, "rows" | "y">> & { readonly y: Axis };

function figureOf(rows: readonly Row[], own: readonly Layer[], { x = YEAR, layers = [], ...options }: Options): Figure {
  return { ...options, rows, x, layers: [...own, ...layers] };
}

/** Lines, with a band wherever the rows have `lower` and `upper`. */
export function lines(
  rows: readonly Row[],
  { projectedFrom, ...options }: Options & { readonly projectedFrom?: number },
): Figure {
  const band: Layer[] = rows.some(({ lower }) => typeof lower === "number")
    ? [{ mark: "band", from: "lower", to: "upper" }]
    : [];
  const start: Layer[] =
    projectedFrom === undefined ? [] : [{ mark: "vertical", at: projectedFrom - 1, dashed: true, text: "last data" }];
  return figureOf(rows, [...band, { mark: "line" }, ...start], options);
}

/** Points, with whiskers wherever the rows have `lower` and `upper`. */
export function points(rows: readonly Row[], options: Options): Figure {
  return figureOf(
    rows,
    [
      ...(rows.some(({ lower }) => typeof lower === "number")
        ? [{ mark: "whisker", from: "lower", to: "upper" } as const]
        : []),
      { mark: "dot" },
    ],
    options,
  );
}

/** Rows with `observed` and `predicted`. `lower` and `upper` are the observation's interval. */
export function observedAndPredicted(
  rows: readonly Row[],
  { bars = false, ...options }: Options & { readonly bars?: boolean },
): Figure {
  const observed: Layer[] = bars
    ? [{ mark: "bar", y: "observed", ink: true, opacity: 0.25, label: "observed" }]
    : [
        { mark: "whisker", from: "lower", to: "upper", ink: true, opacity: 0.3 },
        { mark: "dot", y: "observed", ink: true, opacity: 0.7, label: "observed" },
      ];
  return figureOf(rows, [...observed, { mark: "line", y: "predicted", label: "predicted" }], options);
}

/** The series stacked on one another, as for catch by fleet. */
export const stacked = (rows: readonly Row[], options: Options): Figure => figureOf(rows, [{ mark: "stack" }], options);
/** Upright; or level, if `y` is a category. */
export const bars = (rows: readonly Row[], options: Options): Figure => figureOf(rows, [{ mark: "bar" }], options);

type Valued = Options & {
  readonly value: string;
  readonly signed?: boolean;
  readonly range?: readonly [number, number];
};
/** A grid of cells that are coloured by `value`. With `signed`, the colours part at 0. */
export const tiles = (rows: readonly Row[], { value, signed, range, ...options }: Valued): Figure =>
  figureOf(rows, [{ mark: "tile", value, signed, range }], options);
/** A grid of circles that are sized by `value`. With `signed`, the colour shows the sign. */
export const bubbles = (rows: readonly Row[], { value, signed, range, ...options }: Valued): Figure =>
  figureOf(rows, [{ mark: "bubble", value, signed, range }], options);

/** The `median` of replicates, in bands from `p25` to `p75` and from `p05` to `p95`. */
export function fan(rows: readonly Row[], options: Options): Figure {
  return figureOf(
    rows,
    [
      { mark: "band", from: "p05", to: "p95", opacity: 0.13 },
      { mark: "band", from: "p25", to: "p75", opacity: 0.22 },
      { mark: "line" },
    ],
    options,
  );
}

/** The same for each category of `y`, as level boxes and whiskers. */
export function boxes(rows: readonly Row[], options: Options): Figure {
  return figureOf(
    rows,
    [
      { mark: "span", from: "p05", to: "p95" },
      { mark: "span", from: "p25", to: "p75", opacity: 0.45 },
      { mark: "dot", ink: true },
    ],
    options,
  );
}

const chanceText = (p: number): string => (p < 0.005 ? "<1%" : p >= 0.995 ? ">99%" : `${Math.round(100 * p)}%`);

/**
 * SSB and F over their reference points. Rows with `part: "region"` outline the last year's uncertainty. The `path` has
 * arrows, and its `last` year and any `waypoint` are labelled.
 */
export function kobePlot(
  rows: readonly Row[],
  {
    chances,
    overfishedBelow = 0.5,
    overfishingAbove = 1,
    ...options
  }: Omit<Options, "y"> & {
    readonly chances?: Readonly<Record<"neither" | "overfishingOnly" | "overfishedOnly" | "both", number>>;
    readonly overfishedBelow?: number;
    readonly overfishingAbove?: number;
  } = {},
): Figure {
  const zone = (name: keyof NonNullable<typeof chances>, isLow: boolean, isHeavy: boolean, color: string): Layer => ({
    mark: "zone",
    x: isLow ? [null, overfishedBelow] : [overfishedBelow, null],
    y: isHeavy ? [overfishingAbove, null] : [null, overfishingAbove],
    color,
    text: chances ? chanceText(chances[name]) : "",
  });
  const layers: Layer[] = [
    zone("neither", false, false, POSITIVE),
    zone("overfishingOnly", false, true, "#e6c700"),
    zone("overfishedOnly", true, false, "#e6c700"),
    zone("both", true, true, NEGATIVE),
    { mark: "line", where: ["part", "path"], opacity: 0.45, arrows: true },
    { mark: "line", where: ["part", "region"], dashed: true, ink: !options.series },
    { mark: "dot", where: ["part", "waypoint"], opacity: 0.6 },
    { mark: "dot", where: ["part", "last"], ink: !options.series },
    { mark: "text", text: "label" },
  ];
  // A very wide ring is cut off, so that the path can still be read.
  const axis = (field: string, label: string, threshold: number): Axis => {
    const estimates = rows.filter(({ part }) => part !== "region").map((row) => Number(row[field]) || 0);
    return {
      field,
      label,
      include: [0, Math.max(1.5, 1.2 * threshold, 1.08 * Math.max(0, ...estimates))],
      most: 2 * Math.max(1.5, threshold, ...estimates),
    };
  };
  const named = (part: string): Row[] =>
    rows.filter((row) => row.part === part).map((row) => ({ ...row, label: row.year }));
  const others = rows.filter(({ part }) => part !== "last" && part !== "waypoint");
  return figureOf([...named("last"), ...others, ...named("waypoint")], layers, {
    x: axis("ssbRatio", "SSB ÷ its reference point", overfishedBelow),
    y: axis("fRatio", "F ÷ its reference point", overfishingAbove),
    aspect: 0.62,
    ...options,
  });
}
