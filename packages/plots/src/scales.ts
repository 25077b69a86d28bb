import { ticks } from "d3-array";
import { along, colorsFor, DIVERGING, POSITIVE, SEQUENTIAL } from "./colors.js";
import type { Axis, Figure, Row } from "./figure.js";

export const isNumber = (x: unknown): x is number => typeof x === "number" && Number.isFinite(x);
export const distinct = (rows: readonly Row[], field: string): (string | number)[] => [
  ...new Set(rows.flatMap((row) => row[field] ?? [])),
];

export function extent(values: readonly unknown[]): [number, number] | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (isNumber(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : undefined;
}

/** Short enough for an axis: 12k, 3.4M, 2e-5. */
export function shortNumber(x: number): string {
  const size = Math.abs(x);
  if (size !== 0 && (size < 1e-3 || size >= 1e12)) return Number(x.toPrecision(3)).toExponential().replace("+", "");
  const [unit, suffix] = size >= 1e9 ? [1e9, "G"] : size >= 1e6 ? [1e6, "M"] : size >= 1e4 ? [1e3, "k"] : [1, ""];
  return `${Number((x / unit).toPrecision(5))}${suffix}`.replace("-", "−");
}

/** The values that an axis must show. An interval may reach only so far beyond the estimates, or one wild year would flatten the rest. */
function spanOf({ layers, panel, x, y }: Figure, side: "x" | "y", rows: readonly Row[]): [number, number] | undefined {
  const axis = side === "x" ? x : y;
  const usable = (fields: readonly string[]): unknown[] =>
    fields
      .flatMap((field) => rows.map((row) => row[field]))
      .filter((value) => axis.type !== "log" || (isNumber(value) && value > 0));
  const own = layers.flatMap((layer) => (side === "y" && "y" in layer && typeof layer.y === "string" ? [layer.y] : []));
  const totals = new Map<unknown, number>();
  if (side === "y" && layers.some(({ mark }) => mark === "stack"))
    for (const row of rows) {
      const stack = `${panel && row[panel]} ${row[x.field]}`;
      totals.set(stack, (totals.get(stack) ?? 0) + Number(row[y.field] ?? 0));
    }
  const centre = extent([...usable([axis.field, ...own]), ...totals.values()]);
  const ends = usable(
    layers.flatMap((layer) =>
      "from" in layer && (layer.mark === "span") === (side === "x") ? [layer.from, layer.to] : [],
    ),
  );
  // A huge interval of a positive quantity is cut off, so that the estimates can still be read.
  const isPositive = centre && centre[0] >= 0 && centre[1] > 0 && !ends.some((end) => isNumber(end) && end < 0);
  const reach = isPositive && axis.include?.includes(0) ? 2.5 * centre[1] : Infinity;
  const rules = layers.flatMap((layer) =>
    layer.mark === (side === "x" ? "vertical" : "horizontal") && axis.type !== "whole" ? [layer.at] : [],
  );
  return (
    centre &&
    extent([
      ...centre,
      ...ends.map((end) => (isNumber(end) ? Math.min(end, reach) : end)),
      ...(axis.include ?? []),
      ...rules,
    ])
  );
}

export interface Scale {
  readonly domain: readonly (string | number)[];
  readonly ticks: readonly (string | number)[];
  format(value: never): string;
}

function logTicks(low: number, high: number, count: number): number[] {
  const powers = Array.from(
    { length: Math.ceil(Math.log10(high)) - Math.floor(Math.log10(low)) + 1 },
    (_, k) => Math.floor(Math.log10(low)) + k,
  );
  const within = (steps: number[]): number[] =>
    powers.flatMap((power) => steps.map((step) => Number(`${step}e${power}`))).filter((x) => x >= low && x <= high);
  const fine = within([1, 2, 5]);
  const chosen = fine.length < 2 ? ticks(low, high, 3) : fine.length <= count + 1 ? fine : within([1]);
  return chosen.filter((_, k) => k % Math.ceil(chosen.length / (count + 1)) === 0);
}

/** The step between an axis's values, which tiles and bars fill. */
export function stepOf(rows: readonly Row[], { field }: Axis): number {
  const values = distinct(rows, field)
    .filter(isNumber)
    .sort((a, b) => a - b);
  return values.length < 2 ? 1 : Math.min(...values.slice(1).map((value, k) => value - values[k]));
}

/** Nothing if there is no value to show. `count` is about how many ticks there is room for. */
export function scaleOf(figure: Figure, side: "x" | "y", rows: readonly Row[], count: number): Scale | undefined {
  const axis = figure[side];
  if (axis.type === "category") {
    const names = distinct(rows, axis.field);
    return { domain: names, ticks: names, format: String };
  }
  const span = spanOf(figure, side, rows);
  if (!span) return undefined;
  let [low, high] = span;
  if (axis.type === "log")
    return { domain: [low / 1.1, high * 1.1], ticks: logTicks(low / 1.1, high * 1.1, count), format: shortNumber };
  const isFilled = figure.layers.some(
    ({ mark }) => mark === "tile" || mark === "bubble" || (side === "x" && (mark === "bar" || mark === "stack")),
  );
  const isPadded = side === "y" || figure.layers.some(({ mark }) => mark === "dot" || mark === "text");
  const isFlat = high - low <= 1e-9 * Math.abs(high);
  const pad = isFilled
    ? stepOf(rows, axis) / 2
    : isFlat
      ? axis.type === "whole"
        ? 1
        : Math.abs(high) / 10 || 1
      : isPadded
        ? (high - low) * 0.04
        : 0;
  [low, high] = [low === 0 && !isFilled && axis.include?.includes(0) ? 0 : low - pad, high + pad];
  const marks = ticks(low, high, axis.type === "whole" ? Math.min(count, Math.max(1, high - low)) : count);
  if (axis.type === "whole") return { domain: [low, high], ticks: marks.filter(Number.isInteger), format: String };
  const format = (x: number): string =>
    axis.type === "percent"
      ? `${shortNumber(100 * x)}%`
      : high >= 1e4 && high < 1e6 && x !== 0
        ? `${shortNumber(x / 1e3)}k`
        : shortNumber(x);
  return { domain: [low, high], ticks: marks, format };
}

export type LegendEntry =
  | {
      readonly kind: "line" | "dashed" | "dot" | "area";
      readonly label: string;
      readonly color: string;
      readonly radius?: number;
    }
  | {
      readonly kind: "ramp";
      readonly label: string;
      readonly ramp: readonly string[];
      readonly ends: readonly [string, string];
    };

export interface Colouring {
  of(row: Row): string;
  readonly legend: readonly LegendEntry[];
}

function ramped(
  field: string,
  ramp: readonly string[],
  [low, high]: readonly [number, number],
  format: (x: number) => string,
): Colouring {
  return {
    of: (row) => along(ramp, (Number(row[field]) - low) / (high - low)),
    legend: [{ kind: "ramp", label: field, ramp, ends: [format(low), format(high)] }],
  };
}

export function colouringOf({ rows, series, colors, layers, panel, y }: Figure): Colouring {
  const tile = layers.find((layer) => layer.mark === "tile");
  if (tile && "value" in tile) {
    const [low, high] = extent(rows.map((row) => row[tile.value])) ?? [0, 1];
    const reach = Math.max(-low, high) || 1;
    const format = (x: number): string => shortNumber(Number(x.toPrecision(2)));
    return tile.signed
      ? ramped(tile.value, DIVERGING, [-reach, reach], format)
      : ramped(tile.value, SEQUENTIAL, [low, high], format);
  }
  if (!series) return { of: () => POSITIVE, legend: [] };
  const names = distinct(rows, series);
  const span = names.every(isNumber) ? extent(names) : undefined;
  if (span && names.length > 10) return ramped(series, SEQUENTIAL, span, String);
  const assigned = span
    ? Object.fromEntries(names.map((name) => [name, along(SEQUENTIAL, (Number(name) - span[0]) / (span[1] - span[0]))]))
    : { ...colorsFor(names.map(String)), ...colors };
  const kind = layers.some(({ mark }) => mark === "stack")
    ? "area"
    : layers.some(({ mark, ink }) => mark === "line" && !ink)
      ? "line"
      : "dot";
  const isNamedAlready = series === panel || series === y.field || (names.length === 1 && !span);
  const legend = names.map(
    (name, k) =>
      ({ kind, label: span && k === 0 ? `${series} ${name}` : String(name), color: assigned[name] }) as const,
  );
  return { of: (row) => assigned[row[series] ?? ""] ?? "currentColor", legend: isNamedAlready ? [] : legend };
}
