// The values of a drawn figure that lie nearest to a point.
import type { Scale } from "@observablehq/plot";
import type { Figure, Layer, Row } from "./figure.js";
import type { Grid } from "./layout.js";
import { isNumber, rowsOf } from "./scales.js";

export interface DrawnPanel {
  readonly left: number;
  readonly top: number;
  readonly rows: readonly Row[];
  readonly x?: Scale;
  readonly y?: Scale;
}

interface Drawn {
  readonly figure: Figure;
  readonly grid: Grid;
  readonly panels: readonly DrawnPanel[];
}

/** A point of a figure, in its own pixels, and its values in words. */
export interface Reading {
  readonly x: number;
  readonly y: number;
  readonly lines: readonly string[];
}

const drawings = new WeakMap<Element, Drawn>();
export const remember = (svg: Element, drawn: Drawn): void => void drawings.set(svg, drawn);

const isPointed = ({ mark }: Layer): boolean => ["line", "dot", "bar", "stack", "tile", "bubble"].includes(mark);
const fieldOf = (layer: Layer, { y }: Figure): string =>
  "y" in layer && typeof layer.y === "string" ? layer.y : y.field;

function linesOf(figure: Figure, row: Row): string[] {
  const { x, y, layers, panel, series } = figure;
  const text = (value: Row[string], type?: string): string => {
    if (!isNumber(value)) return String(value);
    if (type === "whole") return String(value);
    const rounded = Number((type === "percent" ? 100 * value : value).toPrecision(4));
    const isPlain = Math.abs(rounded) >= 1e4 && Math.abs(rounded) < 1e15;
    return (isPlain ? rounded.toLocaleString("en") : String(rounded)) + (type === "percent" ? "%" : "");
  };
  const said = new Map<string, string>();
  const say = (field: string | undefined, label: string | undefined, type?: string): void => {
    if (field === undefined || said.has(field) || (row[field] ?? null) === null) return;
    said.set(
      field,
      typeof row[field] === "string" ? String(row[field]) : `${label || field}: ${text(row[field], type)}`,
    );
  };
  for (const [field, value] of Object.entries(row))
    if (
      typeof value === "string" &&
      !["part", "fit", "of"].includes(field) &&
      !String(row[panel ?? ""]).includes(value)
    )
      say(field, field);
  for (const field of [panel, series, ...layers.map((layer) => ("by" in layer ? layer.by : undefined)), "year"])
    if (field !== x.field && field !== y.field) say(field, field, "whole");
  say(x.field, x.label, x.type);
  for (const layer of layers.filter(isPointed)) {
    const field = fieldOf(layer, figure);
    say(field, field === y.field && !layer.label ? y.label : layer.label, y.type);
    if ("value" in layer) say(layer.value, layer.value);
  }
  for (const layer of layers)
    if ("from" in layer && isNumber(row[layer.from]) && row[layer.from] !== row[layer.to]) {
      const { field, type } = layer.mark === "span" ? x : y;
      const ends = `${text(row[layer.from], type)} to ${text(row[layer.to] ?? "∞", type)}`;
      const owner = said.has("observed") && layer.mark === "whisker" ? "observed" : field;
      if (/^p\d\d$/.test(layer.from))
        said.set(layer.from, `central ${100 - 2 * Number(layer.from.slice(1))}%: ${ends}`);
      else if (said.has(owner)) said.set(owner, `${said.get(owner)} (${ends})`);
    }
  return [...said.values()];
}

/** What lies nearest to a point of a figure that `render` drew. Nothing if the point is in no panel. */
export function readingAt(svg: Element, x: number, y: number): Reading | undefined {
  const { figure, grid, panels = [] } = drawings.get(svg) ?? {};
  const panel =
    grid && panels.find(({ left, top }) => x >= left && x < left + grid.width && y >= top && y < top + grid.height);
  if (!figure || !panel) return undefined;
  let nearest: { distance: number; x: number; y: number; row: Row } | undefined;
  for (const layer of figure.layers.filter(isPointed)) {
    const field = fieldOf(layer, figure);
    const stacks = new Map<unknown, number>();
    for (const row of rowsOf(layer, panel.rows)) {
      const [along, own] = [row[figure.x.field] ?? null, row[field] ?? null];
      if (along === null || own === null || ("value" in layer && !isNumber(row[layer.value]))) continue;
      const up = (value: unknown): number => panel.top + panel.y?.apply(value);
      const at = { x: panel.left + panel.x?.apply(along), y: up(own) };
      let gap = at.y - y;
      if (layer.mark === "stack") {
        const base = stacks.get(along) ?? 0;
        stacks.set(along, base + Number(own));
        const [foot, head] = [up(base), up(base + Number(own))];
        [at.y, gap] = [(foot + head) / 2, Math.max(0, y - foot, head - y)];
      }
      // Along a series the reader means the year under the pointer, however far above the line that is.
      const distance = Math.hypot(
        (at.x - x) * (figure.x.type === "whole" ? 8 : 1),
        gap * (figure.y.type === "category" ? 50 : 1),
      );
      if (distance < (nearest?.distance ?? Infinity)) nearest = { distance, ...at, row };
    }
  }
  return nearest && { x: nearest.x, y: nearest.y, lines: linesOf(figure, nearest.row) };
}
