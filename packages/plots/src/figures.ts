// Each figure is a function from tidy rows to a `Figure`. Axes name the rows' own fields.
import { NEGATIVE, POSITIVE } from "./colors.js";
import type { Axis, Figure, Layer, Row } from "./figure.js";

export const YEAR: Axis = { field: "year", label: "Year", type: "whole" };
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
    projectedFrom === undefined ? [] : [{ mark: "vertical", at: projectedFrom - 1, dashed: true, text: "projected →" }];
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

export const stacked = (rows: readonly Row[], options: Options): Figure => figureOf(rows, [{ mark: "stack" }], options);
/** Upright; or level, if `y` is a category. */
export const bars = (rows: readonly Row[], options: Options): Figure => figureOf(rows, [{ mark: "bar" }], options);

type Valued = Options & { readonly value: string; readonly signed?: boolean };
export const tiles = (rows: readonly Row[], { value, signed, ...options }: Valued): Figure =>
  figureOf(rows, [{ mark: "tile", value, signed }], options);
export const bubbles = (rows: readonly Row[], { value, signed, ...options }: Valued): Figure =>
  figureOf(rows, [{ mark: "bubble", value, signed }], options);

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

/** SSB and F over their reference points. Rows with `part: "region"` outline the last year's uncertainty, and the others are the `path`. */
export function kobePlot(
  rows: readonly Row[],
  {
    chances,
    ...options
  }: Omit<Options, "y"> & {
    readonly chances?: Readonly<Record<"neither" | "overfishingOnly" | "overfishedOnly" | "both", number>>;
  } = {},
): Figure {
  const zone = (name: keyof NonNullable<typeof chances>, isLow: boolean, isHeavy: boolean, color: string): Layer => ({
    mark: "zone",
    x: isLow ? [null, 0.5] : [0.5, null],
    y: isHeavy ? [1, null] : [null, 1],
    color,
    text: chances ? `${Math.round(100 * chances[name])}%` : "",
  });
  const layers: Layer[] = [
    zone("neither", false, false, POSITIVE),
    zone("overfishingOnly", false, true, "#e6c700"),
    zone("overfishedOnly", true, false, "#e6c700"),
    zone("both", true, true, NEGATIVE),
    { mark: "line", where: ["part", "path"], opacity: 0.4 },
    { mark: "line", where: ["part", "region"], dashed: true },
    { mark: "dot", where: ["part", "last"] },
    { mark: "text", where: ["part", "last"], text: "year" },
  ];
  const x = { field: "ssbRatio", label: "SSB ÷ its reference point", include: [0, 1.5] };
  return figureOf(rows, layers, {
    x,
    y: { field: "fRatio", label: "F ÷ its reference point", include: [0, 1.5] },
    aspect: 0.62,
    ...options,
  });
}
