import type { Figure } from "@wham-ts/plots/specs";

export type TableCell = string | number | null | undefined;

export interface FigureItem {
  readonly type: "figure";
  readonly title: string;
  /** One line that says how to read it. */
  readonly caption: string;
  readonly figure: Figure;
}

export interface TableItem {
  readonly type: "table";
  readonly title: string;
  readonly caption?: string;
  readonly columns: readonly string[];
  /** Text is shown as it is, and numbers to four digits. */
  readonly rows: readonly (readonly TableCell[])[];
  /** Its reader can sort it by any column. It is never folded. */
  readonly sortable?: boolean;
}

export type Item =
  | FigureItem
  | TableItem
  | {
      readonly type: "notice";
      readonly tone: "good" | "caution" | "bad" | "plain";
      readonly title: string;
      readonly lines: readonly string[];
    }
  | {
      readonly type: "cards";
      readonly cards: readonly { readonly label: string; readonly value: string; readonly detail: string }[];
    }
  | { readonly type: "heading"; readonly title: string }
  | { readonly type: "code"; readonly title: string; readonly text: string };

export interface Section {
  readonly title: string;
  readonly items: readonly Item[];
}

/** A report as plain data, for a page, for files of figures, or for an app to lay out. */
export interface Report {
  readonly title: string;
  readonly subtitle: string;
  readonly sections: readonly Section[];
}

/** Items that may be absent or in lists. */
export type Items = Item | undefined | false | readonly Items[];

const flatten = (items: Items): Item[] =>
  Array.isArray(items) ? items.flatMap(flatten) : items ? [items as Item] : [];

/** Nothing if it has no rows. */
export const figure = (title: string, caption: string, drawn: Figure): Item | undefined =>
  drawn.rows.length > 0 ? { type: "figure", title, caption, figure: drawn } : undefined;
export const table = (
  title: string,
  columns: readonly string[],
  rows: TableItem["rows"],
  caption?: string,
): Item | undefined => (rows.length > 0 ? { type: "table", title, caption, columns, rows } : undefined);
export const notice = (
  tone: "good" | "caution" | "bad" | "plain",
  title: string,
  lines: readonly string[] = [],
): Item => ({ type: "notice", tone, title, lines });

/** Items under a heading, or nothing if there are none. */
export function under(title: string, ...items: Items[]): Item[] {
  const found = flatten(items);
  return found.length > 0 ? [{ type: "heading", title }, ...found] : [];
}

/** The sections that have anything in them. */
export function sectionsOf(sections: Readonly<Record<string, Items>>): Section[] {
  return Object.entries(sections)
    .map(([title, items]) => ({ title, items: flatten(items) }))
    .filter(({ items }) => items.length > 0);
}

/** Whether a figure has so many panels that it needs the whole width. */
export const isWide = ({ panel, rows, y }: Figure): boolean =>
  y.type === "category" || (panel !== undefined && new Set(rows.map((row) => row[panel])).size > 1);

/** A name for each figure's files, in the order of the report. */
export function namedFigures({ sections }: Report): Map<FigureItem, string> {
  const names = new Map<FigureItem, string>();
  const taken = new Set<string>();
  for (const item of sections.flatMap(({ items }) => items)) {
    if (item.type !== "figure") continue;
    const base =
      item.title
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .replace(/^-|-$/g, "")
        .slice(0, 80) || "figure";
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}-${copy}`;
    taken.add(name);
    names.set(item, name);
  }
  return names;
}
