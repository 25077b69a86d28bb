import { toSvg } from "@wham-ts/plots/node";
import { namedFigures, type Report } from "@wham-ts/report";
import { everything, OutputFolder } from "./folder.js";

const WIDTH = 800;

export const figureFolder = (path: string): OutputFolder => new OutputFolder(path, "set of figures");

export function writeFiguresTo(output: OutputFolder, report: Report): string[] {
  const figures = [...namedFigures(report)].map(([{ figure }, name]) => ({ figure, file: `${name}.svg` }));
  const names = figures.map(({ file }) => file);
  output.checkFree(names);
  output.keepAlive();
  const files = Object.fromEntries(figures.map(({ figure, file }) => [file, toSvg(figure, { width: WIDTH })]));
  output.write(files, { outdated: everything });
  return names;
}

/** Writes every figure of a report as an SVG file, and returns their names. */
export function writeFigures(folder: string, report: Report): string[] {
  return figureFolder(folder).use((output) => writeFiguresTo(output, report));
}
