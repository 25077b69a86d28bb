import {
  AlignmentType,
  BorderStyle,
  Paragraph,
  Table,
  TableBorders,
  TableCell,
  TableLayoutType,
  TableRow,
  WidthType,
} from "docx";
import { columnBlocks, isMinor, spanOf, textOf, typeSizeOf, widthsOf, wordColumns } from "../cells.js";
import type { TableItem } from "../document.js";
import { LINE, run, SOFT, TEXT_WIDTH } from "./text.js";

/** A table of no more rows is kept on one page. */
const SHORT = 24;
const widthOf = (size: number) => ({ size, type: WidthType.DXA });

/** Each column has the least that it needs, and a share of what is left by how much more it would like. */
function columnWidths(table: TableItem, points: number): number[] {
  const character = 11.2 * points;
  const widths = widthsOf(table).map(({ least, wanted }) => [
    least * character,
    Math.max(0.1, wanted - least) * character,
  ]);
  const [least, more] = [0, 1].map((k) => widths.reduce((sum, each) => sum + each[k], 0));
  const filled = Math.max(0, Math.min(1, (TEXT_WIDTH - least) / more));
  const used = least + filled * more;
  const stretch = Math.min(1.6, TEXT_WIDTH / used);
  return widths.map(([own, extra]) => Math.floor(stretch * (own + filled * extra)));
}

function gridOf(table: TableItem): Table {
  const { columns, rows, digits } = table;
  const [isWords, points] = [wordColumns(table), typeSizeOf(table)];
  const widths = columnWidths(table, points);
  const rule = (color: string, size: number) => ({ style: BorderStyle.SINGLE, color, size });
  const line = (cells: TableItem["rows"][number], isHeading: boolean, keepNext: boolean): TableRow =>
    new TableRow({
      tableHeader: isHeading || undefined,
      cantSplit: true,
      children: cells.map((cell, c) => {
        const span = spanOf(table, cells, c);
        const text = new Paragraph({
          style: "TableText",
          keepNext,
          indent: isWords[c] && isWords[c - 1] === false ? { left: 140 } : undefined,
          alignment: isWords[c] || span > 1 ? undefined : AlignmentType.RIGHT,
          run: { size: 2 * points },
          children: [
            run(textOf(cell, digits), {
              size: 2 * points,
              ...(isMinor(columns[c]) ? { color: SOFT } : { bold: isHeading || undefined }),
            }),
          ],
        });
        return new TableCell({
          children: [text],
          columnSpan: span > 1 ? span : undefined,
          width: widthOf(widths.slice(c, c + span).reduce((a, b) => a + b)),
          ...(isHeading ? { verticalAlign: "bottom", borders: { bottom: rule(SOFT, 6) } } : {}),
        });
      }),
    });
  const staysWithNext = (k: number): boolean =>
    k < rows.length - 1 && (rows.length <= SHORT || k < 2 || k > rows.length - 4);
  return new Table({
    layout: TableLayoutType.FIXED,
    width: widthOf(widths.reduce((a, b) => a + b)),
    columnWidths: widths,
    margins: { top: 15, bottom: 15, left: 50, right: 50 },
    borders: { ...TableBorders.NONE, top: rule(SOFT, 6), bottom: rule(SOFT, 6), insideHorizontal: rule(LINE, 2) },
    rows: [
      ...(columns.some(Boolean) ? [line(columns, true, true)] : []),
      ...rows.map((row, k) => line(row, false, staysWithNext(k))),
    ],
  });
}

/** Two tables with nothing between them would be taken for one. */
export const gap = (): Paragraph => new Paragraph({ spacing: { line: 140, lineRule: "exact" } });

export const tablesOf = (table: TableItem): (Table | Paragraph)[] =>
  columnBlocks(table).flatMap((block) => [gridOf(block), gap()]);

/** Things side by side, in equal columns without rules. */
export function sideBySide(columns: readonly Paragraph[][]): Table {
  const width = Math.floor(TEXT_WIDTH / columns.length);
  const cells = columns.map((children) => new TableCell({ children, width: widthOf(width) }));
  return new Table({
    layout: TableLayoutType.FIXED,
    width: widthOf(width * columns.length),
    columnWidths: columns.map(() => width),
    margins: { left: 0, right: 120 },
    borders: TableBorders.NONE,
    rows: [new TableRow({ cantSplit: true, children: cells })],
  });
}
