import * as Plot from "@observablehq/plot";
import { NEGATIVE, POSITIVE } from "./colors.js";
import type { Figure, Row } from "./figure.js";
import { type DrawnPanel, remember } from "./hover.js";
import { type Grid, gridOf } from "./layout.js";
import { drawLegend } from "./legend.js";
import { cutMarks, cutOff, markOf } from "./marks.js";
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

/** The size to draw a figure at, and the document to draw it in. */
export interface RenderOptions {
  /** In pixels. By default 640. */
  readonly width?: number;
  /** In pixels. By default it follows from the width and the panels. */
  readonly height?: number;
  /** For a page: the panels are set closer, and made lower if need be. `paged` splits a figure that has too many. */
  readonly maxHeight?: number;
  /** By default the page's. */
  readonly document?: Document;
}

const LABEL_HEIGHT = 17;
const FONT = "system-ui, -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif";

/** Bubbles are sized so that the largest about fills its cell. */
function bubblesOf(
  { rows, layers, x, y }: Figure,
  grid: Grid,
): { radius(value: number): number; legend: LegendEntry[] } {
  const layer = layers.find(({ mark }) => mark === "bubble");
  if (!layer || !("value" in layer)) return { radius: () => 0, legend: [] };
  const [low, high] = extent([...rows.map((row) => row[layer.value]), ...(layer.range ?? [])]) ?? [0, 1];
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

function layerLegend({ layers, rows }: Figure, colouring: Colouring): LegendEntry[] {
  const [first = "#888", second] = new Set(rows.map(colouring.of));
  const own = second ? "#888" : first;
  return layers.flatMap(({ label, mark, dashed, ink, color }) => {
    const kind =
      mark === "dot" || mark === "whisker"
        ? "dot"
        : mark === "bar" || mark === "band"
          ? "area"
          : dashed
            ? "dashed"
            : "line";
    return label
      ? [{ kind, label, color: color ?? (kind === "area" ? "#bbb" : ink ? "currentColor" : own) } as const]
      : [];
  });
}

const marginsOf = ({ panel }: Figure) => ({ marginRight: 14, marginTop: panel ? 22 : 8, marginBottom: 22 });

function sizeOf(figure: Figure, { width, height }: Grid, marginLeft: number): [number, number] {
  const { marginRight, marginTop, marginBottom } = marginsOf(figure);
  return [width - marginLeft - marginRight, height - marginTop - marginBottom];
}

function scalesOf(figure: Figure, grid: Grid): { x?: Scale; y?: Scale }[] {
  const size = sizeOf(figure, grid, 34);
  const pixels = { x: size[0], y: size[1] };
  const along = (side: "x" | "y"): (Scale | undefined)[] => {
    if (figure.free === side || figure.free === "both")
      return grid.panels.map(({ rows }) => scaleOf(figure, side, rows, pixels[side]));
    return new Array<Scale | undefined>(grid.panels.length).fill(scaleOf(figure, side, figure.rows, pixels[side]));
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
): ReturnType<typeof Plot.plot> {
  const setting = { figure, rows, x, y, colouring, radius, size: sizeOf(figure, grid, marginLeft) };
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
    ...marginsOf(figure),
    x: options(x, figure.x),
    y: { ...options(y, figure.y), grid: !isFilled },
    color: { type: "identity" },
    r: { type: "identity" },
    marks: [
      Plot.frame({ anchor: "bottom", strokeOpacity: 0.4 }),
      ...figure.layers.map((layer) => markOf(layer, setting)),
      cutMarks(setting),
    ],
  });
  // Plot's own style would let the page resize the panel within the figure.
  plot.querySelector("style")?.remove();
  for (const name of ["class", "font-family"]) plot.removeAttribute(name);
  plot.setAttribute("font-size", "11");
  plot.setAttribute("overflow", "visible");
  return plot;
}

/** Draws what stands above the panels, and returns its height. */
function drawHead(svg: Element, figure: Figure, legend: readonly LegendEntry[], width: number): number {
  let top = drawLegend(svg, legend, width);
  const line = (text: string | undefined, style: Record<string, string | number>): void => {
    if (!text) return;
    append(svg, "text", { x: 2, y: top + 11, ...style }, fitted(text, width));
    top += LABEL_HEIGHT;
  };
  line(figure.stamp, { fill: NEGATIVE, "font-weight": 700 });
  line(figure.y.label, { opacity: 0.8 });
  return top;
}

/** One SVG element: the legend, the axis labels and the panels. Its text takes the page's colour. */
export function render(
  figure: Figure,
  { width = 640, height: exact, maxHeight, document = globalThis.document }: RenderOptions = {},
): SVGSVGElement {
  const svg = document.createElementNS(SVG, "svg");
  const colouring = colouringOf(figure);
  let grid = gridOf(figure, width);
  let scales = scalesOf(figure, grid);
  const isCut = grid.panels.some(({ rows }, k) => scales[k].y && cutOff(figure, rows, scales[k].y).length > 0);
  const legend = (): LegendEntry[] => [
    ...colouring.legend,
    ...layerLegend(figure, colouring),
    ...bubblesOf(figure, grid).legend,
    ...(isCut ? [{ kind: "cut", label: "the interval goes higher", color: "#888" } as const] : []),
  ];
  const allowed = exact ?? maxHeight;
  if (allowed !== undefined) {
    const around = drawHead(document.createElementNS(SVG, "svg"), figure, legend(), width) + LABEL_HEIGHT;
    grid = gridOf(figure, width, { height: allowed - around, isExact: exact !== undefined });
    scales = scalesOf(figure, grid);
  }
  const top = drawHead(svg, figure, legend(), width);
  const longest = Math.max(
    1,
    ...scales.flatMap(({ y }) => y?.ticks.map((tick) => y.format(tick as never).length) ?? []),
  );
  const setting = {
    figure,
    grid,
    document,
    colouring,
    radius: bubblesOf(figure, grid).radius,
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
  const drawn: DrawnPanel[] = [];
  remember(svg, { figure, grid, panels: drawn });
  grid.panels.forEach(({ title, rows }, k) => {
    const [left, above] = [(k % grid.columns) * grid.width, top + Math.floor(k / grid.columns) * grid.height];
    const { x, y } = scales[k];
    if (x && y) {
      const plot = drawPanel(setting, rows, x, y);
      // The marks carry labels such as "line", which mean nothing to a screen reader.
      append(svg, "g", { transform: `translate(${left},${above})`, "aria-hidden": "true" }).appendChild(plot);
      drawn.push({ left, top: above, rows, x: plot.scale("x"), y: plot.scale("y") });
    } else missing(left, above);
    // A long title starts further left, before it is shortened.
    const indent = (title?.length ?? 0) * CHARACTER > grid.width - setting.marginLeft - 8 ? 4 : setting.marginLeft;
    if (title)
      append(
        svg,
        "text",
        { x: left + indent, y: above + 13, "font-weight": 600 },
        fitted(title, grid.width - indent - 8),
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
    height: exact ?? height,
    viewBox: `0 0 ${width} ${Math.max(exact ?? 0, height)}`,
    role: "img",
    "aria-label": `${figure.y.label} against ${figure.x.label}`,
    "font-family": FONT,
    "font-size": 11,
    fill: "currentColor",
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  return svg;
}
