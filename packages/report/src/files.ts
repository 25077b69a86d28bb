// What goes beside a report's figures in a folder: its tables as CSV, and a Markdown file of it all for Quarto.
import { writeCsv } from "@wham-ts/formats";
import { textOf, valuesOf, wordColumns } from "./cells.js";
import { type Item, namedFigures, namedTables, type Report, type TableItem } from "./document.js";

/** Users' text stays text, in Markdown and in Quarto's additions to it. */
const escaped = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_{}[\]<>#|$@~^&]|^[-+:=>]/g, "\\$&")
    .replace(/^(\d+|[a-z])([.)] )/i, "$1\\$2");

function pipeTable(table: TableItem): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const filled = (row: TableItem["rows"][number]): string[] =>
    table.columns.map((_, c) => (c < row.length ? escaped(textOf(row[c], table.digits)) : ""));
  return [
    line(table.columns.map(escaped)),
    line(wordColumns(table).map((isWords) => (isWords ? ":--" : "--:"))),
    ...table.rows.map((row) => line(filled(row))),
  ].join("\n");
}

/** The text of each file, by its name. The figures are taken to lie beside them, with this extension. */
export function companionFiles(report: Report, extension: string): Record<string, string> {
  const [figures, tables] = [namedFigures(report), namedTables(report)];
  const caption = (...parts: (string | undefined)[]): string => escaped(parts.filter(Boolean).join(". "));
  const block = (item: Item): string[] => {
    switch (item.type) {
      case "heading":
        return [`### ${escaped(item.title)}`];
      case "notice":
        return [`**${escaped(item.title)}**`, ...item.lines.map(escaped)];
      case "figure": {
        const name = figures.get(item);
        return [`![${caption(item.figure.stamp, item.title, item.caption)}](${name}.${extension}){#fig-${name}}`];
      }
      case "table": {
        const id = tables.get(item)?.replace("table-", "tbl-");
        return [pipeTable(item), `: ${caption(item.stamp, item.title, item.caption)} {#${id}}`];
      }
      default:
        return [];
    }
  };
  const blocks = report.sections.flatMap(({ title, items }) => [`## ${escaped(title)}`, ...items.flatMap(block)]);
  return {
    ...Object.fromEntries([...tables].map(([table, name]) => [`${name}.csv`, writeCsv(valuesOf(table))])),
    "captions.md": `${blocks.join("\n\n")}\n`,
  };
}
