import { InputError } from "@wham-ts/formats";
import type { Figure } from "@wham-ts/plots";
import { toSvg } from "@wham-ts/plots/node";
import { namedFigures, type Report } from "@wham-ts/report";
import { companionFiles } from "@wham-ts/report/files";
import { everything, OutputFolder } from "./folder.js";
import { painter } from "./png.js";

const WIDTH = 800;
/** Figures are laid out in pixels of which so many make an inch. A PNG is by default as wide as the text of a page. */
const [PER_INCH, PAGE_WIDTH, PNG_WIDTH] = [96, 640, 2000];
/** The least room in which a figure can be laid out, and the most pixels along a side of a PNG. */
const [LEAST_WIDTH, LEAST_HEIGHT, MOST_PIXELS] = [240, 160, 8000];

/** The format and the size of figures that are written as files. */
export interface FigureOptions {
  /** By default `png`. */
  readonly format?: "png" | "svg";
  /** In pixels. By default 2,000 for a PNG, and 800 for an SVG. */
  readonly width?: number;
  /** In pixels. By default each figure has the height that its panels need. */
  readonly height?: number;
  /** Of a PNG: the pixels to an inch on paper, at which its type is 8 points. By default the width prints as 17 cm. */
  readonly dpi?: number;
}

/** The size that figures are laid out at. Throws if there is no such size. */
export function layoutOf({ format = "png", width = format === "png" ? PNG_WIDTH : WIDTH, height, dpi }: FigureOptions) {
  const refuse = (message: string): never => {
    throw new InputError({ message });
  };
  if (format !== "png" && format !== "svg") refuse(`Figures cannot be written as ${format}. Choose png or svg.`);
  for (const [name, value] of Object.entries({ width, height, dpi }))
    if (value !== undefined && !(Number.isInteger(value) && value > 0 && value <= MOST_PIXELS))
      refuse(`The ${name} of figures must be a whole number from 1 to ${MOST_PIXELS}.`);
  if (format === "svg" && dpi !== undefined) refuse("An SVG has no dpi. Leave that out, or choose png.");
  const usual =
    format === "svg" ? 1 : Math.max(1, Math.min(width / PAGE_WIDTH, (height ?? Infinity) / (2 * LEAST_HEIGHT)));
  const scale = dpi === undefined ? usual : dpi / PER_INCH;
  const size = { width: width / scale, height: height && height / scale };
  if (size.width < LEAST_WIDTH || (size.height ?? Infinity) < LEAST_HEIGHT)
    refuse(
      `Figures need at least ${Math.ceil(LEAST_WIDTH * scale)} by ${Math.ceil(LEAST_HEIGHT * scale)} pixels${dpi ? ` at ${dpi} dpi` : ""}. Make them larger${dpi ? ", or lower the dpi" : ""}.`,
    );
  return { format, size, pixels: width, dpi: PER_INCH * scale };
}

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

export async function exportFiguresTo(output: OutputFolder, report: Report, options: FigureOptions): Promise<string[]> {
  const { format, size, pixels, dpi } = layoutOf(options);
  const figures = [...namedFigures(report)].map(([{ figure }, name]) => ({ figure, file: `${name}.${format}` }));
  const companions = companionFiles(report, format);
  const names = [...figures.map(({ file }) => file), ...Object.keys(companions)];
  output.checkFree(names);
  output.keepAlive();
  const paint = format === "png" ? await painter() : (figure: Figure) => toSvg(figure, size);
  const files = Object.fromEntries(figures.map(({ figure, file }) => [file, paint(figure, size, pixels, dpi)]));
  output.write({ ...files, ...companions }, { outdated: everything });
  return names;
}

/** Writes every figure of a report as a picture, every table as CSV, and `captions.md` for Quarto. Returns their names. */
export async function exportFigures(folder: string, report: Report, options: FigureOptions = {}): Promise<string[]> {
  layoutOf(options);
  return figureFolder(folder).hold((output) => exportFiguresTo(output, report, options));
}
