import * as Plot from "@observablehq/plot";
import { NEGATIVE, POSITIVE } from "./colors.js";
import type { Figure, Row } from "./figure.js";
import { drawLegend } from "./legend.js";
import { markOf } from "./marks.js";
import {
  type Colouring,
  colouringOf,
  distinct,
  extent,
  type LegendEntry,
  type Scale,
  scaleOf,
  shortNumber,
} from "./scales.js";
import { append, CHARACTER, fitted, SVG } from "./svg.js";

export interface RenderOptions {
  /** In pixels. By default 640. */
  readonly width?: number;
  /** By default the page's. */
  readonly document?: Document;
}

const LABEL_HEIGHT = 17;
const FONT = "system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif";

interface Grid {
  readonly panels: readonly { readonly title?: string; readonly rows: readonly Row[] }[];
  readonly columns: number;
  readonly width: number;
  readonly height: number;
}

function gridOf({ rows, panel, panelWidth = 280, aspect, y }: Figure, width: number): Grid {
  const byTitle = new Map<string | undefined, Row[]>();
  for (const row of rows) {
    const title = panel && String(row[panel]);
    byTitle.set(title, byTitle.get(title) ?? []);
    byTitle.get(title)?.push(row);
  }
  const panels = [...byTitle].map(([title, own]) => ({ title, rows: own }));
  const most = Math.max(1, Math.min(panels.length, Math.floor(width / panelWidth)));
  const columns = Math.ceil(panels.length / Math.ceil(panels.length / most)) || 1;
  const each = Math.floor(width / columns);
  const listed = y.type === "category" ? 18 * distinct(rows, y.field).length + 32 : undefined;
  return {
    panels,
    columns,
    width: each,
    height:
      listed ??
      Math.round(
        aspect ? Math.min(420, each * aspect) : Math.max(Math.min(190, each * 0.78), Math.min(270, each * 0.52)),
      ),
  };
}

/** Bubbles are sized so that the largest about fills its cell. */
function bubblesOf(
  { rows, layers, x, y }: Figure,
  grid: Grid,
): { radius(value: number): number; legend: LegendEntry[] } {
  const layer = layers.find(({ mark }) => mark === "bubble");
  if (!layer || !("value" in layer)) return { radius: () => 0, legend: [] };
  const [low, high] = extent(rows.map((row) => row[layer.value])) ?? [0, 1];
  const largest = Math.max(-low, high) || 1;
  const cell = Math.min(grid.width / distinct(rows, x.field).length, grid.height / distinct(rows, y.field).length);
  const radius = (value: number): number =>
    Math.max(4.5, Math.min(9, 0.8 * cell)) * Math.sqrt(Math.abs(value) / largest);
  const key = Number((largest / 2).toPrecision(1));
  const entry = (value: number, color: string): LegendEntry => ({
    kind: "dot",
    label: shortNumber(value),
    color,
    radius: radius(value),
  });
  return {
    radius,
    legend: layer.signed ? [entry(key, POSITIVE), entry(-key, NEGATIVE)] : [entry(key, "currentColor")],
  };
}

function layerLegend({ layers }: Figure): LegendEntry[] {
  return layers.flatMap(({ label, mark, dashed, ink }) => {
    const kind =
      mark === "dot" || mark === "whisker"
        ? "dot"
        : mark === "bar" || mark === "band"
          ? "area"
          : dashed
            ? "dashed"
            : "line";
    return label ? [{ kind, label, color: kind === "area" ? "#9998" : ink ? "currentColor" : "#888" } as const] : [];
  });
}

const tickCounts = ({ width, height }: Grid): { x: number; y: number } => ({
  x: Math.max(2, Math.min(9, Math.floor(width / 85))),
  y: Math.max(2, Math.min(5, Math.floor(height / 48))),
});

function scalesOf(figure: Figure, grid: Grid): { x?: Scale; y?: Scale }[] {
  const counts = tickCounts(grid);
  const along = (side: "x" | "y"): (Scale | undefined)[] => {
    if (figure.free === side || figure.free === "both")
      return grid.panels.map(({ rows }) => scaleOf(figure, side, rows, counts[side]));
    return new Array<Scale | undefined>(grid.panels.length).fill(scaleOf(figure, side, figure.rows, counts[side]));
  };
  const [x, y] = [along("x"), along("y")];
  return grid.panels.map((_, k) => ({ x: x[k], y: y[k] }));
}

interface PanelSetting {
  readonly figure: Figure;
  readonly grid: Grid;
  readonly document: Document;
  readonly marginLeft: number;
  readonly colouring: Colouring;
  radius(value: number): number;
}

function drawPanel(
  { figure, grid, document, marginLeft, colouring, radius }: PanelSetting,
  rows: readonly Row[],
  x: Scale,
  y: Scale,
): Element {
  const options = (scale: Scale, { type }: Figure["x"]): Plot.ScaleOptions => ({
    type: type === "log" ? "log" : type === "category" ? "point" : "linear",
    domain: scale.domain,
    ticks: [...scale.ticks],
    tickFormat:
      type === "category"
        ? (name: string) => fitted(String(name), marginLeft - 8)
        : (value: number) => scale.format(value as never),
    tickSize: 3,
    label: null,
  });
  const isFilled = figure.layers.some(({ mark }) => mark === "tile" || mark === "zone");
  const plot = Plot.plot({
    document,
    width: grid.width,
    height: grid.height,
    marginLeft,
    marginRight: 14,
    marginTop: figure.panel ? 20 : 6,
    marginBottom: 22,
    x: options(x, figure.x),
    y: { ...options(y, figure.y), grid: !isFilled },
    color: { type: "identity" },
    r: { type: "identity" },
    marks: [
      Plot.frame({ anchor: "bottom", strokeOpacity: 0.4 }),
      ...figure.layers.map((layer) => markOf(layer, { figure, rows, x, y, colouring, radius })),
    ],
  });
  // Plot's own style would let the page resize the panel within the figure.
  plot.querySelector("style")?.remove();
  for (const name of ["class", "font-family"]) plot.removeAttribute(name);
  plot.setAttribute("font-size", "11");
  plot.setAttribute("overflow", "visible");
  return plot;
}

/** One SVG element: the legend, the axis labels and the panels. Its text takes the page's colour. */
export function render(
  figure: Figure,
  { width = 640, document = globalThis.document }: RenderOptions = {},
): SVGSVGElement {
  const svg = document.createElementNS(SVG, "svg");
  const grid = gridOf(figure, width);
  const colouring = colouringOf(figure);
  const bubbles = bubblesOf(figure, grid);
  let top = drawLegend(svg, [...colouring.legend, ...layerLegend(figure), ...bubbles.legend], width);
  if (figure.y.label) {
    append(svg, "text", { x: 0, y: top + 11, opacity: 0.8 }, fitted(figure.y.label, width));
    top += LABEL_HEIGHT;
  }
  const scales = scalesOf(figure, grid);
  const longest = Math.max(
    1,
    ...scales.flatMap(({ y }) => y?.ticks.map((tick) => y.format(tick as never).length) ?? []),
  );
  const setting = {
    figure,
    grid,
    document,
    colouring,
    radius: bubbles.radius,
    marginLeft: Math.round(Math.min(grid.width * 0.55, longest * CHARACTER + 16)),
  };
  const missing = (x: number, y: number): void =>
    void append(
      svg,
      "text",
      { x: x + grid.width / 2, y: y + grid.height / 2, "text-anchor": "middle", opacity: 0.7 },
      "No finite values",
    );
  if (grid.panels.length === 0) missing(0, top);
  grid.panels.forEach(({ title, rows }, k) => {
    const [left, above] = [(k % grid.columns) * grid.width, top + Math.floor(k / grid.columns) * grid.height];
    const { x, y } = scales[k];
    if (x && y)
      append(svg, "g", { transform: `translate(${left},${above})` }).appendChild(drawPanel(setting, rows, x, y));
    else missing(left, above);
    if (title)
      append(
        svg,
        "text",
        { x: left + setting.marginLeft, y: above + 13, "font-weight": 600 },
        fitted(title, grid.width - setting.marginLeft - 8),
      );
  });
  const height = top + Math.max(1, Math.ceil(grid.panels.length / grid.columns)) * grid.height + LABEL_HEIGHT;
  append(
    svg,
    "text",
    { x: (width + setting.marginLeft) / 2, y: height - 5, "text-anchor": "middle", opacity: 0.8 },
    fitted(figure.x.label, width - setting.marginLeft),
  );
  const attributes = {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": `${figure.y.label} against ${figure.x.label}`,
    "font-family": FONT,
    "font-size": 11,
    fill: "currentColor",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  return svg;
}
