import { range, ticks } from "d3-array";
import { along, colorsFor, DIVERGING, POSITIVE, SEQUENTIAL } from "./colors.js";
import type { Axis, Figure, Layer, Row } from "./figure.js";
import { CHARACTER } from "./svg.js";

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
  if (!centre) return undefined;
  // A huge interval is cut off, so that the estimates can still be read.
  const [low, high] = centre;
  const isPositive = low >= 0 && high > 0 && !ends.some((end) => isNumber(end) && end < 0);
  const margin = 10 * (Math.max(-low, high) || Infinity);
  const [least, most] =
    axis.type === "log"
      ? [low / 100, high * 100]
      : isPositive && axis.include?.includes(0)
        ? [0, 2.5 * high]
        : [low - margin, high + margin];
  const rules = layers.flatMap((layer) =>
    layer.mark === (side === "x" ? "vertical" : "horizontal") && axis.type !== "whole" && isAmong(layer, rows)
      ? [layer.at]
      : [],
  );
  const [from, to] =
    extent([
      ...centre,
      ...ends.map((end) => (isNumber(end) ? Math.max(least, Math.min(end, most)) : end)),
      ...(axis.include ?? []),
      ...rules,
    ]) ?? centre;
  return [from, Math.min(to, axis.most ?? Infinity)];
}

/** The rows that a layer draws. */
export const rowsOf = ({ where }: Layer, rows: readonly Row[]): readonly Row[] =>
  where ? rows.filter((row) => row[where[0]] === where[1]) : rows;
export const isAmong = (layer: Layer, rows: readonly Row[]): boolean => rowsOf(layer, rows).length > 0;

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
  const chosen =
    fine.length < 2
      ? roundTicks(low, high, 3)
      : fine.length <= count + 1 || within([1]).length < 2
        ? fine
        : within([1]);
  return chosen.filter((_, k) => k % Math.ceil(chosen.length / (count + 1)) === 0);
}

/** The step between an axis's values, which tiles and bars fill. */
export function stepOf(rows: readonly Row[], { field }: Axis): number {
  const values = distinct(rows, field)
    .filter(isNumber)
    .sort((a, b) => a - b);
  return values.length < 2 ? 1 : Math.min(...values.slice(1).map((value, k) => value - values[k]));
}

/** Whole numbers, as close as their labels allow along so many pixels, and at least two where there are two. */
function wholeTicks(low: number, high: number, side: "x" | "y", pixels: number): number[] {
  const digits = String(Math.floor(high)).length;
  const each = side === "y" ? 15 : digits * CHARACTER + (digits > 2 ? 12 : 7);
  const at = (step: number): number[] => range(Math.ceil(low / step) * step, high + 1e-9, step).map((x) => x + 0);
  const steps = range(9).flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
  const found = at(steps.find((step) => (step * pixels) / (high - low) >= each && at(step).length <= 16) ?? 1e9);
  if (found.length > 1) return found;
  const inset = Math.floor((high - low) / 8);
  return [...new Set([Math.ceil(low) + inset, Math.floor(high) - inset])];
}

/** About so many round numbers, and never just one. */
function roundTicks(low: number, high: number, count: number): number[] {
  const found = ticks(low, high, count);
  return found.length > 1 || count > 8 ? found : roundTicks(low, high, count + 1);
}

/** Nothing if there is no value to show. `pixels` is the length of the axis. */
export function scaleOf(figure: Figure, side: "x" | "y", rows: readonly Row[], pixels: number): Scale | undefined {
  const axis = figure[side];
  const count = Math.max(2, Math.min(side === "x" ? 8 : 5, Math.floor(pixels / (side === "x" ? 70 : 38))));
  if (axis.type === "category") {
    const names = distinct(rows, axis.field);
    return { domain: names, ticks: names, format: String };
  }
  const span = spanOf(figure, side, rows);
  if (!span) return undefined;
  let [low, high] = span;
  if (axis.type === "log") {
    const format = (x: number): string =>
      high >= 9e3 && x >= 1e3 && x < 1e4 ? `${shortNumber(x / 1e3)}k` : shortNumber(x);
    return { domain: [low / 1.1, high * 1.1], ticks: logTicks(low / 1.1, high * 1.1, count), format };
  }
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
  if (axis.type === "whole") return { domain: [low, high], ticks: wholeTicks(low, high, side, pixels), format: String };
  const format = (x: number): string =>
    axis.type === "percent"
      ? `${shortNumber(100 * x)}%`
      : high >= 1e4 && high < 1e6 && x !== 0
        ? `${shortNumber(x / 1e3)}k`
        : shortNumber(x);
  return { domain: [low, high], ticks: roundTicks(low, high, count), format };
}

export type LegendEntry =
  | {
      readonly kind: "line" | "dashed" | "dot" | "area" | "cut";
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
    const [low, high] = extent([...rows.map((row) => row[tile.value]), ...(tile.range ?? [])]) ?? [0, 1];
    const reach = Math.max(-low, high) || 1;
    const digits = [2, 3, 4].find((count) => low.toPrecision(count) !== high.toPrecision(count)) ?? 2;
    const format = (x: number): string => shortNumber(Number(x.toPrecision(digits)));
    return tile.signed
      ? ramped(tile.value, DIVERGING, [-reach, reach], format)
      : ramped(tile.value, SEQUENTIAL, [low, high], format);
  }
  if (!series) return { of: () => POSITIVE, legend: [] };
  const names = distinct(rows, series);
  const span = names.every(isNumber) ? extent(names) : undefined;
  if (span && names.length > 12) return ramped(series, SEQUENTIAL, span, String);
  const assigned = span
    ? Object.fromEntries(names.map((name) => [name, along(SEQUENTIAL, (Number(name) - span[0]) / (span[1] - span[0]))]))
    : { ...colorsFor(names.map(String)), ...colors };
  const kind = layers.some(({ mark }) => mark === "stack")
    ? "area"
    : layers.some(({ mark, ink }) => mark === "line" && !ink)
      ? "line"
      : "dot";
  const isInTitles =
    !span && panel !== undefined && rows.every((row) => String(row[panel]).startsWith(String(row[series])));
  const isNamedAlready = isInTitles || series === panel || series === y.field || (names.length === 1 && !span);
  const legend = names.map(
    (name, k) =>
      ({ kind, label: span && k === 0 ? `${series} ${name}` : String(name), color: assigned[name] }) as const,
  );
  return { of: (row) => assigned[row[series] ?? ""] ?? "currentColor", legend: isNamedAlready ? [] : legend };
}
