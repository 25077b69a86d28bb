// Figures of how some values are distributed, beside the standard normal that residuals should follow.
import { bin, groups } from "d3-array";
import type { Figure, Row } from "./figure.js";
import { bars, type Options, points } from "./figures.js";
import { extent, isNumber } from "./scales.js";

type Distributed = Omit<Options, "y"> & { readonly value: string; readonly label: string };

function byPanel(rows: readonly Row[], { panel, value }: Distributed): { at: Row; values: number[] }[] {
  return groups(rows, (row) => (panel ? row[panel] : "")).map(([name, own]) => ({
    at: panel ? { [panel]: name } : {},
    values: own.map((row) => row[value]).filter(isNumber),
  }));
}

/** The distribution of one field. `normal` adds the standard normal curve, for judging residuals. */
export function histogram(
  rows: readonly Row[],
  { normal = false, ...settings }: Distributed & { readonly normal?: boolean },
): Figure {
  const { value, label, ...options } = settings;
  const counted = byPanel(rows, settings).flatMap(({ at, values }) => {
    const [low, high] = extent(normal ? [...rows.map((row) => row[value]), -3, 3] : values) ?? [0, 1];
    const width = (high - low || Math.abs(high) || 1) / (normal ? 17 : 11);
    const edges = Array.from({ length: normal ? 17 : 11 }, (_, k) => low + (k + 0.5) * width);
    return bin()
      .domain([low - width / 2, high + width])
      .thresholds(edges)(values)
      .map((inside, k) => {
        const centre = low + k * width;
        return {
          ...at,
          [value]: centre,
          count: inside.length,
          normal: normal ? (values.length * width * Math.exp(-(centre ** 2) / 2)) / Math.sqrt(2 * Math.PI) : undefined,
        };
      });
  });
  const layers = normal
    ? [{ mark: "line", y: "normal", ink: true, dashed: true, label: "standard normal" } as const]
    : [];
  return bars(counted, {
    free: normal ? "y" : "both",
    ...options,
    layers,
    x: { field: value, label },
    y: { field: "count", label: "Count", include: [0] },
  });
}

/** Tukey's lambda approximation, which is closer than a figure can show. */
const approximateNormalQuantile = (p: number): number => 4.91 * (p ** 0.14 - (1 - p) ** 0.14);
const MOST_POINTS = 400;

/** Of many values, the tails are all drawn and the middle is thinned. */
export function normalQuantiles(rows: readonly Row[], settings: Distributed): Figure {
  const { value, label, ...options } = settings;
  const ranked = byPanel(rows, settings).flatMap(({ at, values }) => {
    const stride = Math.ceil(values.length / MOST_POINTS);
    return values
      .sort((a, b) => a - b)
      .flatMap((x, k) =>
        k % stride === 0 || Math.min(k, values.length - k) < 25
          ? [{ ...at, expected: approximateNormalQuantile((k + 0.5) / values.length), [value]: x }]
          : [],
      );
  });
  return points(ranked, {
    ...options,
    x: { field: "expected", label: "Standard normal quantile" },
    y: { field: value, label },
    layers: [{ mark: "diagonal", dashed: true }],
  });
}
