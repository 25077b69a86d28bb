import { toSvg } from "@wham-ts/plots/node";
import { namedFigures, type Report } from "@wham-ts/report";
import { OutputFolder } from "./folder.js";

const WIDTH = 800;

/** Writes every figure of a report as an SVG file, and returns their names. */
export function writeFigures(folder: string, report: Report): string[] {
  const files = Object.fromEntries(
    [...namedFigures(report)].map(([{ figure }, name]) => [`${name}.svg`, toSvg(figure, { width: WIDTH })]),
  );
  new OutputFolder(folder, "set of figures").write(files, [/./]);
  return Object.keys(files);
}
