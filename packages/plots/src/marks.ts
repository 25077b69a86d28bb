import * as Plot from "@observablehq/plot";
import { NEGATIVE, POSITIVE } from "./colors.js";
import type { Figure, Layer, Row } from "./figure.js";
import { type Colouring, isNumber, type Scale, stepOf } from "./scales.js";

export interface Setting {
  readonly figure: Figure;
  readonly rows: readonly Row[];
  readonly x: Scale;
  readonly y: Scale;
  readonly colouring: Colouring;
  /** Of a bubble with this value. */
  radius(value: number): number;
}

/** Labels that would overlap one that came before are left out. */
function uncrowded(rows: readonly Row[], { figure, x, y }: Setting): Row[] {
  const share = (value: unknown, { domain }: Scale, type?: string): number => {
    const [at, low, high] = [value, domain[0], domain[1]].map((each) =>
      type === "log" ? Math.log(Number(each)) : Number(each),
    );
    return (at - low) / (high - low);
  };
  const placed: [number, number][] = [];
  return rows.filter((row) => {
    const [u, v] = [share(row[figure.x.field], x, figure.x.type), share(row[figure.y.field], y, figure.y.type)];
    return (
      u > 0.03 &&
      u < 0.97 &&
      v < 0.95 &&
      !placed.some(([a, b]) => Math.abs(a - u) < 0.1 && Math.abs(b - v) < 0.07) &&
      placed.push([u, v])
    );
  });
}

function guideOf(layer: Layer, { figure, rows, x: xScale, y: yScale }: Setting): Plot.Markish {
  const faint = { stroke: "currentColor", strokeOpacity: 0.55, strokeDasharray: layer.dashed ? "4 3" : undefined };
  const note = { fill: "currentColor", fillOpacity: 0.75, fontSize: 10 };
  const [[left, right], [bottom, top]] = [xScale.domain, yScale.domain] as number[][];
  switch (layer.mark) {
    case "horizontal": {
      // The label goes on the side of the rule that the series does not start on.
      const dy = Number(rows[0]?.[figure.y.field]) > layer.at && layer.at > bottom + (top - bottom) / 10 ? 8 : -7;
      return [
        Plot.ruleY([layer.at], faint),
        layer.text ? Plot.text([layer.text], { ...note, y: layer.at, frameAnchor: "left", dx: 4, dy }) : null,
      ];
    }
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
        Plot.text([layer.text], { ...note, ...corner, fontSize: 12, fontWeight: 600 }),
      ];
    }
    default:
      return null;
  }
}

export function markOf(layer: Layer, setting: Setting): Plot.Markish {
  const { figure, colouring } = setting;
  const rows = layer.where
    ? setting.rows.filter((row) => row[layer.where?.[0] ?? ""] === layer.where?.[1])
    : setting.rows;
  const read =
    (field: string, { type }: Figure["x"]) =>
    (row: Row) => {
      const value = row[field];
      return type === "category" ? value : isNumber(value) && (type !== "log" || value > 0) ? value : Number.NaN;
    };
  const x = read(figure.x.field, figure.x);
  const y = read("y" in layer && typeof layer.y === "string" ? layer.y : figure.y.field, figure.y);
  const color = layer.ink ? () => "currentColor" : colouring.of;
  const z = (row: Row): string => `${row[figure.series ?? ""]} ${"by" in layer ? row[layer.by ?? ""] : ""}`;
  const isDense = rows.length > 400 || (figure.panelWidth ?? 300) < 200;
  const edge = (axis: Figure["x"], share: number) => {
    const offset = share * stepOf(rows, axis);
    return (row: Row) => Number(row[axis.field]) + offset;
  };
  switch (layer.mark) {
    case "line":
      return Plot.line(rows, {
        x,
        y,
        z,
        stroke: color,
        strokeWidth: isDense ? 1.2 : 1.8,
        strokeOpacity: layer.opacity,
        strokeDasharray: layer.dashed ? "4 3" : undefined,
        clip: "frame",
      });
    case "dot":
      return Plot.dot(rows, {
        x,
        y,
        fill: color,
        r: isDense ? 1.6 : 2.6,
        fillOpacity: layer.opacity ?? (rows.length > 400 ? 0.45 : 0.9),
      });
    case "band":
      return Plot.areaY(rows, {
        x,
        y1: read(layer.from, figure.y),
        y2: read(layer.to, figure.y),
        z,
        fill: color,
        fillOpacity: layer.opacity ?? 0.16,
        clip: "frame",
      });
    case "whisker":
      return Plot.ruleX(rows, {
        x,
        y1: read(layer.from, figure.y),
        y2: read(layer.to, figure.y),
        stroke: color,
        strokeOpacity: layer.opacity ?? 0.45,
        clip: "frame",
      });
    case "span":
      return Plot.ruleY(rows, {
        y,
        x1: read(layer.from, figure.x),
        x2: read(layer.to, figure.x),
        stroke: color,
        strokeWidth: layer.opacity ? 7 : 1.5,
        strokeOpacity: layer.opacity,
        clip: "frame",
      });
    case "bar":
      if (figure.y.type === "category") return Plot.ruleY(rows, { y, x1: 0, x2: x, stroke: color, strokeWidth: 11 });
      return Plot.rect(rows, {
        x1: edge(figure.x, -0.45),
        x2: edge(figure.x, 0.45),
        y1: 0,
        y2: y,
        fill: color,
        fillOpacity: layer.opacity ?? 0.8,
      });
    case "stack":
      return Plot.rectY(
        rows,
        Plot.stackY({
          x: figure.x.field,
          x1: edge(figure.x, -0.46),
          x2: edge(figure.x, 0.46),
          y,
          z,
          fill: color,
        } as Plot.RectYOptions),
      );
    case "text":
      return Plot.text(uncrowded(rows, setting), {
        x,
        y,
        text: (row: Row) => String(row[layer.text] ?? ""),
        dy: -8,
        fontSize: 9,
        fill: "currentColor",
        fillOpacity: 0.8,
      });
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
