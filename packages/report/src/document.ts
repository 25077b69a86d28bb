import type { Figure } from "@wham-ts/plots/specs";

export type TableCell = string | number | null | undefined;

/** A figure in a report, with its title and caption. */
export interface FigureItem {
  /** Tells it from the other kinds of `Item`. */
  readonly type: "figure";
  /** Its heading. `namedFigures` makes the name of its files from this, so a new title renames them. */
  readonly title: string;
  /** What it shows and how to read it, in whole sentences. */
  readonly caption: string;
  /** What to draw, for `render` or `toSvg` of `@wham-ts/plots`. */
  readonly figure: Figure;
  /** It is much like another. The page folds it away, and documents leave it out unless all are asked for. */
  readonly folded?: boolean;
}

export interface TableItem {
  readonly type: "table";
  /** Its heading, from which the name of its CSV file is made. */
  readonly title: string;
  readonly caption?: string;
  /** The headings of its columns, which its CSV file has too. If all are empty, it is shown without any. */
  readonly columns: readonly string[];
  /** Text is shown as it is, and numbers to so many `digits`: by default four. */
  readonly rows: readonly (readonly TableCell[])[];
  readonly digits?: number;
  /** Its reader can sort it by any column. It is always `open`. */
  readonly sortable?: boolean;
  /** The page shows all its rows at once, however many. */
  readonly open?: boolean;
  /** It is much like another. The page folds it away, and documents leave it out unless all are asked for. */
  readonly folded?: boolean;
  /** A warning that goes with every copy of it. */
  readonly stamp?: string;
}

/** Anything that a section of a report can hold. It is plain data, which both the page and the Word file are made from. */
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

/** What a document numbers. */
export type Exhibit = FigureItem | TableItem;

/** A titled part of a report. */
export interface Section {
  /** Its heading, and its entry in the page's menu and in the list of contents. */
  readonly title: string;
  /** Its figures, tables, notices and subheadings, in order. */
  readonly items: readonly Item[];
}

/** A report as plain data, for a page, for files of figures, or for an app to lay out. */
export interface Report {
  /** The main heading: for a fit, the model's name. */
  readonly title: string;
  /** One line under the title. */
  readonly subtitle: string;
  /** In order. The reports of this package leave out any that would be empty. */
  readonly sections: readonly Section[];
  /** A warning for the head of every page. */
  readonly stamp?: string;
}

/** Items that may be absent or in lists. */
export type Items = Item | undefined | false | readonly Items[];

const flatten = (items: Items): Item[] =>
  Array.isArray(items) ? items.flatMap(flatten) : items ? [items as Item] : [];

/** Nothing if it has no rows, as with `table`, so that a section can list all that it might hold. */
export const figure = (title: string, caption: string, drawn: Figure): Item | undefined =>
  drawn.rows.length > 0 ? { type: "figure", title, caption, figure: drawn } : undefined;
export const table = (
  title: string,
  columns: readonly string[],
  rows: TableItem["rows"],
  caption?: string,
  digits?: number,
): Item | undefined => (rows.length > 0 ? { type: "table", title, caption, columns, rows, digits } : undefined);
export const notice = (
  tone: "good" | "caution" | "bad" | "plain",
  title: string,
  lines: readonly string[] = [],
): Item => ({ type: "notice", tone, title, lines });

const isExhibit = (item: Item): item is Exhibit => item.type === "figure" || item.type === "table";
export const isFolded = (item: Item): boolean => isExhibit(item) && item.folded === true;

/** The same items, with their figures and tables folded away if `condition` holds. */
export const foldedIf = (condition: boolean, ...items: Items[]): Item[] =>
  flatten(items).map((item) => (condition && isExhibit(item) ? { ...item, folded: true } : item));
export const folded = (...items: Items[]): Item[] => foldedIf(true, items);

/** The same items, with a warning on each figure, table and card. */
export const stamped = (stamp: string | undefined, items: Items): Item[] =>
  flatten(items).map((item) => {
    if (stamp === undefined) return item;
    if (item.type === "figure") return { ...item, figure: { ...item.figure, stamp } };
    if (item.type === "cards")
      return { ...item, cards: item.cards.map((card) => ({ ...card, detail: `${card.detail}. ${stamp}` })) };
    return item.type === "table" ? { ...item, stamp } : item;
  });

/** A table from rows of text, of which the first is its heading. */
export const headed = (title: string, [columns = [], ...rows]: readonly (readonly string[])[], caption?: string) =>
  table(title, columns, rows, caption);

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

function named<T extends Exhibit>({ sections }: Report, type: T["type"], prefix: string): Map<T, string> {
  const names = new Map<T, string>();
  const taken = new Set<string>();
  for (const item of sections.flatMap(({ items }) => items)) {
    if (item.type !== type) continue;
    const base = prefix + (slugOf((item as T).title) || type);
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}-${copy}`;
    taken.add(name);
    names.set(item as T, name);
  }
  return names;
}

export const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 80);

/** A name for each figure's files, in the order of the report. */
export function namedFigures(report: Report): Map<FigureItem, string> {
  return named(report, "figure", "");
}

export const namedTables = (report: Report): Map<TableItem, string> => named(report, "table", "table-");
