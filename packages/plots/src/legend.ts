import { along } from "./colors.js";
import type { LegendEntry } from "./scales.js";
import { append, CHARACTER, fitted } from "./svg.js";

const LINE_HEIGHT = 18;
const RAMP_STEPS = 16;
const RAMP_WIDTH = 96;

function drawKey(svg: Element, entry: Exclude<LegendEntry, { kind: "ramp" }>, x: number, y: number): void {
  if (entry.kind === "dot")
    append(svg, "circle", {
      cx: x + 8,
      cy: y,
      r: entry.radius ?? 3,
      fill: entry.color,
      "fill-opacity": entry.radius ? 0.65 : 1,
    });
  else if (entry.kind === "cut") append(svg, "path", { d: `M${x + 8},${y - 3}l3.5,6h-7z`, fill: entry.color });
  else if (entry.kind === "area") append(svg, "rect", { x: x + 3, y: y - 5, width: 11, height: 10, fill: entry.color });
  else
    append(svg, "line", {
      x1: x,
      x2: x + 16,
      y1: y,
      y2: y,
      stroke: entry.color,
      "stroke-width": 2,
      ...(entry.kind === "dashed" ? { "stroke-dasharray": "4 3" } : {}),
    });
}

/** Draws the entries as marks, wrapping onto as many lines as they need. Returns their height. */
export function drawLegend(svg: Element, entries: readonly LegendEntry[], width: number): number {
  let [x, y] = [0, LINE_HEIGHT / 2];
  const text = (content: string, at: number): number => {
    append(svg, "text", { x: at, y, dy: "0.35em" }, content);
    return at + content.length * CHARACTER;
  };
  for (const entry of entries) {
    const label = fitted(entry.label, width - 24);
    const needed =
      label.length * CHARACTER +
      (entry.kind === "ramp" ? RAMP_WIDTH + 20 + entry.ends.join("").length * CHARACTER : 20);
    if (x > 0 && x + needed > width) [x, y] = [0, y + LINE_HEIGHT];
    if (entry.kind === "ramp") {
      const start = text(entry.ends[0], text(`${label}:`, x) + 2) + 8;
      for (let k = 0; k < RAMP_STEPS; k++) {
        append(svg, "rect", {
          x: start + (k * RAMP_WIDTH) / RAMP_STEPS,
          y: y - 5,
          width: RAMP_WIDTH / RAMP_STEPS + 0.3,
          height: 10,
          fill: along(entry.ramp, k / (RAMP_STEPS - 1)),
        });
      }
      text(entry.ends[1], start + RAMP_WIDTH + 4);
    } else {
      drawKey(svg, entry, x, y);
      text(label, x + 20);
    }
    x += needed + 12;
  }
  return entries.length > 0 ? y + LINE_HEIGHT / 2 + 2 : 0;
}
