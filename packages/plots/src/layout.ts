// How a figure's panels share a width, and a page.
import type { Figure, Row } from "./figure.js";
import { distinct, extent } from "./scales.js";

export interface Grid {
  readonly panels: readonly { readonly title?: string; readonly rows: readonly Row[] }[];
  readonly columns: number;
  /** Of each panel. */
  readonly width: number;
  readonly height: number;
}

/** The height that all the panels have between them: just that, or at most that. */
export interface Room {
  readonly height: number;
  readonly isExact: boolean;
}

/** The height of a line of a category, and of a panel that can still be read. */
const [LINE, LEAST_LINE, LEAST_HEIGHT] = [18, 13, 92];
/** What the legend and the labels of the axes may take. */
const AROUND = 90;

function panelsOf({ rows, panel }: Figure): Grid["panels"] {
  const byTitle = new Map<string | undefined, Row[]>();
  for (const row of rows) {
    const title = panel && String(row[panel]);
    byTitle.set(title, byTitle.get(title) ?? []);
    byTitle.get(title)?.push(row);
  }
  return [...byTitle].map(([title, own]) => ({ title, rows: own }));
}

const listHeight = ({ rows, y, panel }: Figure, line: number): number | undefined =>
  y.type === "category" ? line * distinct(rows, y.field).length + (panel ? 46 : 32) : undefined;

/** Bubbles need some height for each age or bin, or they run together. */
const cellHeight = ({ rows, y, layers }: Figure): number =>
  layers.some(({ mark }) => mark === "bubble") ? Math.min(230, 44 + 5.5 * distinct(rows, y.field).length) : 0;

/** Where height is short, panels may be a quarter narrower than they ask. */
const mostColumns = ({ panelWidth = 280 }: Figure, width: number, isTight: boolean): number =>
  Math.max(1, Math.floor(width / (panelWidth * (isTight ? 0.72 : 1))));

export function gridOf(figure: Figure, width: number, room?: Room): Grid {
  const panels = panelsOf(figure);
  const linesOf = (columns: number): number => Math.max(1, Math.ceil(panels.length / columns));
  const inColumns = (most: number): Grid => {
    const columns = Math.ceil(panels.length / linesOf(most)) || 1;
    const each = Math.floor(width / columns);
    // On paper, several lines of panels are set lower, so that two such figures can share a page.
    const tallest = room ? ([210, 165][linesOf(columns) - 1] ?? 132) : 270;
    const usual = Math.max(cellHeight(figure), Math.min(tallest, Math.max(Math.min(190, each * 0.78), each * 0.52)));
    const height =
      listHeight(figure, room ? LEAST_LINE + 1 : LINE) ??
      (figure.aspect ? Math.min(room ? 330 : 420, each * figure.aspect) : usual);
    return { panels, columns, width: each, height: Math.round(height) };
  };
  if (!room) return inColumns(mostColumns(figure, width, false));
  if (!room.isExact) {
    const grid = inColumns(mostColumns(figure, width, true));
    return { ...grid, height: Math.min(grid.height, Math.floor(room.height / linesOf(grid.columns))) };
  }
  const shapes = Array.from({ length: panels.length || 1 }, (_, k) => inColumns(k + 1)).map((grid) => ({
    ...grid,
    height: Math.max(50, Math.floor(room.height / linesOf(grid.columns))),
  }));
  const ease = (grid: Grid): number => Math.min(grid.width / 1.4, grid.height);
  return shapes.reduce((best, grid) => (ease(grid) > ease(best) ? grid : best));
}

/** A figure in as many parts as it needs, if each is to be read within this width and height. */
export function paged(
  figure: Figure,
  { width, maxHeight }: { readonly width: number; readonly maxHeight: number },
): Figure[] {
  const { rows, panel, y } = figure;
  const room = maxHeight - AROUND;
  const columns = mostColumns(figure, width, true);
  // The parts keep one scale of colour or of size.
  const layers = figure.layers.map((layer) =>
    "value" in layer ? { range: extent(rows.map((row) => row[layer.value])), ...layer } : layer,
  );
  const inParts = (field: string, most: number): Figure[] => {
    const names = distinct(rows, field);
    const each = Math.ceil(names.length / Math.ceil(names.length / most));
    return Array.from({ length: Math.ceil(names.length / each) }, (_, k) => {
      const own = new Set<unknown>(names.slice(k * each, (k + 1) * each));
      return { ...figure, layers, rows: rows.filter((row) => own.has(row[field])) };
    });
  };
  const least =
    listHeight(figure, LEAST_LINE) ??
    Math.max(cellHeight(figure), (figure.panelWidth ?? 280) < 200 ? LEAST_HEIGHT : 1.35 * LEAST_HEIGHT);
  if (y.type === "category" && least > room && distinct(rows, y.field).length > 1)
    return inParts(y.field, Math.max(1, Math.floor((room - 46) / LEAST_LINE))).flatMap((part) =>
      paged(part, { width, maxHeight }),
    );
  return panel && rows.length > 0 ? inParts(panel, columns * Math.max(1, Math.floor(room / least))) : [figure];
}
