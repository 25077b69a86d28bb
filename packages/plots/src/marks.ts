import * as Plot from "@observablehq/plot";
import { range } from "d3-array";
import { NEGATIVE, POSITIVE } from "./colors.js";
import type { Figure, Layer, Row } from "./figure.js";
import { type Colouring, distinct, isNumber, rowsOf, type Scale, stepOf } from "./scales.js";
import { CHARACTER } from "./svg.js";

export interface Setting {
  readonly figure: Figure;
  readonly rows: readonly Row[];
  readonly x: Scale;
  readonly y: Scale;
  readonly colouring: Colouring;
  /** The width and height within the axes, in pixels. */
  readonly size: readonly [number, number];
  /** Of a bubble with this value. */
  radius(value: number): number;
}

/** Keeps a label legible where it crosses a line. A dark page gives it its own colour. */
const HALO = { stroke: "#fff", strokeWidth: 3, strokeOpacity: 0.75 } as const;

/** Where a row lies, in pixels from the lower left corner. */
function placeOf(row: Row, { figure, x, y, size }: Setting): [number, number] {
  const share = ({ field, type }: Figure["x"], { domain }: Scale): number => {
    const [at, low, high] = [row[field] ?? Number.NaN, domain[0], domain[1]].map((each) =>
      type === "log" ? Math.log(Number(each)) : Number(each),
    );
    return (at - low) / (high - low);
  };
  return [size[0] * share(figure.x, x), size[1] * share(figure.y, y)];
}

/** Labels that would overlap one that came before are left out. */
function uncrowded(rows: readonly Row[], setting: Setting): Row[] {
  const placed: [number, number][] = [];
  return rows.filter((row) => {
    const [u, v] = placeOf(row, setting);
    return u > 6 && !placed.some(([a, b]) => Math.abs(a - u) < 30 && Math.abs(b - v) < 14) && placed.push([u, v]);
  });
}

/** An arrowhead halfway along each step that has room for one. */
function arrowsOf(rows: readonly Row[], setting: Setting, color: (row: Row) => string): Plot.Markish {
  const { x, y, series = "" } = setting.figure;
  const steps = rows.slice(1).flatMap((to, k) => {
    const from = rows[k];
    const [[a, b], [c, d]] = [placeOf(from, setting), placeOf(to, setting)];
    const halfway = ({ field, type }: Figure["x"]): number =>
      type === "log"
        ? Math.sqrt(Number(from[field]) * Number(to[field]))
        : (Number(from[field]) + Number(to[field])) / 2;
    return from[series] === to[series] && Math.hypot(c - a, d - b) > 12
      ? [{ x: halfway(x), y: halfway(y), angle: (Math.atan2(c - a, d - b) * 180) / Math.PI, color: color(to) }]
      : [];
  });
  const symbol = {
    draw(path: Pick<CanvasPath, "moveTo" | "lineTo" | "closePath">): void {
      path.moveTo(0, -4.5);
      path.lineTo(2.8, 3.5);
      path.lineTo(0, 1.8);
      path.lineTo(-2.8, 3.5);
      path.closePath();
    },
  };
  return Plot.dot(steps, { x: "x", y: "y", rotate: "angle", fill: "color", symbol, clip: "frame" });
}

/** The ends of an interval, kept within its axis: a browser draws nothing of a shape that reaches absurdly far. */
function endsOf({ from, to }: { from: string; to: string }, { domain }: Scale): ((row: Row) => number)[] {
  const [low, high] = domain as number[];
  const within = (value: unknown): number =>
    typeof value === "number" ? Math.max(low, Math.min(high, value)) : Number.NaN;
  return [(row) => within(row[from]), (row) => within(row[to] ?? (isNumber(row[from]) ? high : null))];
}

/** The rows whose intervals go on above the axis. */
export function cutOff({ layers }: Figure, rows: readonly Row[], { domain }: Scale): Row[] {
  return layers.flatMap((layer) =>
    layer.mark === "band" || layer.mark === "whisker"
      ? rowsOf(layer, rows).filter(
          (row) => isNumber(row[layer.from]) && Number(row[layer.to] ?? Infinity) > Number(domain[1]),
        )
      : [],
  );
}

export const cutMarks = ({ figure, rows, y, colouring }: Setting): Plot.Markish => {
  const cut = cutOff(figure, rows, y);
  return cut.length === 0
    ? null
    : Plot.dot(cut, { x: figure.x.field, frameAnchor: "top", symbol: "triangle", r: 2, fill: colouring.of });
};

/** Where the label of a level rule crosses the least of the series: the leftmost such place, above the rule or below it. */
function clearestPlace(at: number, text: string, setting: Setting): { dx: number; dy: number } {
  const { figure, rows, size } = setting;
  const [, level] = placeOf({ [figure.y.field]: at }, setting);
  const places = rows.map((row) => placeOf(row, setting));
  const along = places.slice(1).flatMap(([u, v], k) => {
    const [a, b] = places[k];
    return u > a ? [0, 0.25, 0.5, 0.75, 1].map((share) => [a + share * (u - a), b + share * (v - b)]) : [];
  });
  const others = figure.layers.flatMap((layer) =>
    layer.mark === "horizontal" && rowsOf(layer, rows).length > 0
      ? [placeOf({ [figure.y.field]: layer.at }, setting)[1]]
      : [],
  );
  const width = 0.9 * CHARACTER * text.length;
  const candidates = range(4, Math.max(5, size[0] - width), 12).flatMap((dx) =>
    [-7, 8].map((dy) => {
      const centre = level - dy;
      const crossed = along.filter(([u, v]) => u > dx - 3 && u < dx + width + 3 && Math.abs(v - centre) < 8).length;
      const isAmbiguous = others.some((other) => Math.abs(other - centre) < 14 && (other - level) * dy < 0);
      return { dx, dy, cost: crossed + (isAmbiguous ? 100 : 0) + (centre < 5 || centre > size[1] ? 1000 : 0) };
    }),
  );
  const { dx, dy } = candidates.reduce((best, each) => (each.cost < best.cost ? each : best));
  return { dx, dy };
}

function guideOf(layer: Layer, setting: Setting): Plot.Markish {
  const { x: xScale, y: yScale } = setting;
  const faint = { stroke: "currentColor", strokeOpacity: 0.55, strokeDasharray: layer.dashed ? "4 3" : undefined };
  const note = { fill: "currentColor", fillOpacity: 0.85, fontSize: 10, ...HALO };
  const [[left, right], [bottom, top]] = [xScale.domain, yScale.domain] as number[][];
  switch (layer.mark) {
    case "horizontal":
      return [
        Plot.ruleY([layer.at], faint),
        layer.text
          ? Plot.text([layer.text], {
              ...note,
              y: layer.at,
              frameAnchor: "left",
              ...clearestPlace(layer.at, layer.text, setting),
            })
          : null,
      ];
    case "vertical": {
      const isLate = layer.at > (left + right) / 2;
      return [
        Plot.ruleX([layer.at], faint),
        layer.text
          ? Plot.text([layer.text], {
              ...note,
              x: layer.at,
              frameAnchor: "top",
              textAnchor: isLate ? "end" : "start",
              dx: isLate ? -4 : 4,
              dy: 2,
            })
          : null,
      ];
    }
    case "diagonal":
      return Plot.line([Math.max(left, bottom), Math.min(right, top)], {
        x: Plot.identity,
        y: Plot.identity,
        ...faint,
      });
    case "zone": {
      const [isLeft, isLow] = [layer.x[0] === null, layer.y[0] === null];
      const box = { x1: layer.x[0] ?? left, x2: layer.x[1] ?? right, y1: layer.y[0] ?? bottom, y2: layer.y[1] ?? top };
      const corner = {
        frameAnchor: `${isLow ? "bottom" : "top"}-${isLeft ? "left" : "right"}`,
        dx: isLeft ? 4 : -4,
        dy: isLow ? -5 : 5,
      } as const;
      return [
        Plot.rect([box], { x1: "x1", x2: "x2", y1: "y1", y2: "y2", fill: layer.color, fillOpacity: 0.16 }),
        Plot.text([layer.text], { ...note, ...corner, stroke: "none", fontSize: 12, fontWeight: 600 }),
      ];
    }
    default:
      return null;
  }
}

export function markOf(layer: Layer, setting: Setting): Plot.Markish {
  const { figure, colouring } = setting;
  const rows = rowsOf(layer, setting.rows);
  if (rows.length === 0) return null;
  const read =
    (field: string, { type }: Figure["x"]) =>
    (row: Row) => {
      const value = row[field];
      return type === "category" ? value : isNumber(value) && (type !== "log" || value > 0) ? value : Number.NaN;
    };
  const x = read(figure.x.field, figure.x);
  const y = read("y" in layer && typeof layer.y === "string" ? layer.y : figure.y.field, figure.y);
  const color = layer.ink || layer.color ? () => layer.color ?? "currentColor" : colouring.of;
  const z = (row: Row): string => `${row[figure.series ?? ""]} ${"by" in layer ? row[layer.by ?? ""] : ""}`;
  const isCrowded = rows.length > 400 && figure.y.type !== "category";
  const isDense = isCrowded || (figure.panelWidth ?? 300) < 200;
  const [from, to] = "from" in layer ? endsOf(layer, layer.mark === "span" ? setting.x : setting.y) : [];
  const edge = (axis: Figure["x"], share: number) => {
    const offset = share * stepOf(rows, axis);
    return (row: Row) => Number(row[axis.field]) + offset;
  };
  switch (layer.mark) {
    case "line":
      return [
        Plot.line(rows, {
          x,
          y,
          z,
          stroke: color,
          strokeWidth: isDense ? 1.2 : 1.8,
          strokeOpacity: layer.opacity,
          strokeDasharray: layer.dashed ? "4 3" : undefined,
          clip: "frame",
        }),
        layer.arrows ? arrowsOf(rows, setting, color) : null,
      ];
    case "dot":
      return Plot.dot(rows, {
        x,
        y,
        fill: color,
        r: isDense ? 1.6 : 2.6,
        fillOpacity: layer.opacity ?? (isCrowded ? 0.45 : 0.9),
      });
    case "band":
      return Plot.areaY(rows, {
        x,
        y1: from,
        y2: to,
        z,
        fill: color,
        fillOpacity: layer.opacity ?? 0.16,
        clip: "frame",
      });
    case "whisker":
      return Plot.ruleX(rows, {
        x,
        y1: from,
        y2: to,
        stroke: color,
        strokeOpacity: layer.opacity ?? 0.45,
        clip: "frame",
      });
    case "span":
      return Plot.ruleY(rows, {
        y,
        x1: from,
        x2: to,
        stroke: color,
        // Beside upright whiskers it is one of them.
        ...(figure.y.type === "category"
          ? { strokeWidth: layer.opacity ? 7 : 1.5, strokeOpacity: layer.opacity }
          : { strokeOpacity: 0.45 }),
      });
    case "bar":
      if (figure.y.type === "category")
        return Plot.ruleY(rows, { y, x1: 0, x2: x, stroke: color, strokeWidth: 10, strokeOpacity: layer.opacity });
      return Plot.rect(rows, {
        x1: edge(figure.x, -0.45),
        x2: edge(figure.x, 0.45),
        y1: 0,
        y2: y,
        fill: color,
        fillOpacity: layer.opacity ?? 0.8,
      });
    case "stack": {
      // Gaps of less than a pixel would show as stripes.
      const isTight = setting.size[0] / distinct(rows, figure.x.field).length < 12;
      return Plot.rectY(
        rows,
        Plot.stackY({
          x: figure.x.field,
          x1: edge(figure.x, isTight ? -0.5 : -0.46),
          x2: edge(figure.x, isTight ? 0.5 : 0.46),
          shapeRendering: isTight ? "crispEdges" : undefined,
          y,
          z,
          fill: color,
        } as Plot.RectYOptions),
      );
    }
    case "text":
      return Plot.text(
        uncrowded(
          rows.filter((row) => (row[layer.text] ?? "") !== ""),
          setting,
        ),
        {
          x,
          y,
          text: (row: Row) => String(row[layer.text] ?? ""),
          dy: -8,
          fontSize: 10,
          fill: "currentColor",
          fillOpacity: 0.9,
          ...HALO,
        },
      );
    case "tile":
      return Plot.rect(
        rows.filter((row) => isNumber(row[layer.value])),
        {
          x1: edge(figure.x, -0.5),
          x2: edge(figure.x, 0.5),
          y1: edge(figure.y, -0.5),
          y2: edge(figure.y, 0.5),
          fill: color,
          shapeRendering: "crispEdges",
        },
      );
    case "bubble": {
      const fill = layer.signed ? (row: Row) => (Number(row[layer.value]) < 0 ? NEGATIVE : POSITIVE) : color;
      return Plot.dot(
        rows.filter((row) => isNumber(row[layer.value])),
        { x, y, r: (row: Row) => setting.radius(Number(row[layer.value])), fill, fillOpacity: 0.65 },
      );
    }
    default:
      return guideOf(layer, setting);
  }
}
