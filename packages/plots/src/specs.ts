// Everything but the drawing, for programs that make figures to be drawn elsewhere. It does not load Observable Plot.
export { colorsFor } from "./colors.js";
export { histogram, normalQuantiles } from "./distributions.js";
export type { Axis, Figure, Layer, Row } from "./figure.js";
export {
  AGE,
  bars,
  boxes,
  bubbles,
  fan,
  kobePlot,
  lines,
  type Options,
  observedAndPredicted,
  points,
  stacked,
  tiles,
  YEAR,
} from "./figures.js";
