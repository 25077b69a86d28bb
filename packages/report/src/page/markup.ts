import { columnBlocks, isMinor, spanOf, textOf, typeSizeOf, widthsOf, wordColumns } from "../cells.js";
import {
  type Exhibit,
  type FigureItem,
  type Item,
  isFolded,
  isWide,
  type Section,
  type TableItem,
} from "../document.js";
import { underHeadings } from "../outline.js";

/** Users' text stays text. */
export const escaped = (text: unknown): string =>
  String(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Longer tables start closed. */
const SHORT_TABLE = 24;

interface Naming {
  readonly names: ReadonlyMap<FigureItem, string>;
  readonly labels: ReadonlyMap<Item, string>;
}

const isClosed = ({ sortable, open, folded, rows }: TableItem): boolean =>
  !sortable && !open && !folded && rows.length > SHORT_TABLE;

function needsWidth(item: Item): boolean {
  if (item.type !== "table") return item.type !== "figure" || isWide(item.figure);
  const wanted = widthsOf(item).reduce((sum, each) => sum + each.wanted, 0);
  return wanted > 58 || item.rows.length > SHORT_TABLE;
}

/** The items that share a line: each two of a kind that come together and need only half of it. */
export function halvesIn(items: readonly Item[]): Set<Item> {
  const halves = new Set<Item>();
  items.forEach((item, k) => {
    const next = items[k + 1];
    if (next?.type === item.type && !halves.has(item) && !needsWidth(item) && !needsWidth(next))
      halves.add(item).add(next);
  });
  return halves;
}

function gridMarkup(table: TableItem): string {
  const { columns, rows, sortable, digits } = table;
  const kinds = wordColumns(table).map((isWords, c) =>
    isWords ? "" : ` class="number${isMinor(columns[c]) ? " minor" : ""}"`,
  );
  const heading = (name: string): string =>
    sortable ? `<button type="button" data-sort>${escaped(name)}</button>` : escaped(name);
  const head = columns.some(Boolean)
    ? `<thead><tr>${columns.map((name, c) => `<th scope="col"${kinds[c]}>${heading(name)}</th>`).join("")}</tr></thead>`
    : "";
  const line = (row: TableItem["rows"][number]): string =>
    row
      .map((cell, c) => {
        const span = spanOf(table, row, c);
        const exact = Number.isFinite(cell) ? ` data-value="${Number(Number(cell).toPrecision(7))}"` : "";
        return `<td${span > 1 ? ` colspan="${span}"` : kinds[c]}${exact}>${escaped(textOf(cell, digits))}</td>`;
      })
      .join("");
  return `<table${sortable ? ' class="sortable"' : ""} style="--printed: ${typeSizeOf(table)}pt">${head}<tbody>${rows.map((row) => `<tr>${line(row)}</tr>`).join("")}</tbody></table>`;
}

const titleMarkup = (item: Exhibit, { labels }: Naming): string =>
  `<h4>${labels.has(item) ? `<span class="label">${labels.get(item)}</span> ` : ""}<span data-title>${escaped(item.title)}</span></h4>`;

const button = (action: string, text: string, purpose: string): string =>
  `<button type="button" ${action} aria-label="${escaped(purpose)}">${text}</button>`;

function tableMarkup(table: TableItem, naming: Naming, width: string): string {
  const { title, caption, rows, stamp } = table;
  const buttons =
    button('data-export="copy"', "Copy", `Copy ${title}`) + button('data-export="csv"', "CSV", `Save ${title} as CSV`);
  const notes = `${stamp ? `<p class="stamp">${escaped(stamp)}</p>` : ""}${caption ? `<p class="caption">${escaped(caption)}</p>` : ""}`;
  const blocks = columnBlocks(table);
  const grids =
    blocks.length > 1
      ? `<div class="scroll unprinted" tabindex="0">${gridMarkup(table)}</div><div class="printed">${blocks.map((block) => gridMarkup({ ...block, sortable: false })).join("")}</div>`
      : `<div class="scroll" tabindex="0">${gridMarkup(table)}</div>`;
  const classes = `panel${width}${rows.length * blocks.length > SHORT_TABLE ? "" : " whole"}`;
  return isClosed(table)
    ? `<details class="${classes}" data-table><summary class="top">${titleMarkup(table, naming)}<span class="caption unprinted">${rows.length} rows</span>${buttons}</summary>${notes}${grids}</details>`
    : `<div class="${classes}" data-table><div class="top">${titleMarkup(table, naming)}${buttons}</div>${notes}${grids}</div>`;
}

function itemMarkup(item: Item, naming: Naming, isHalf: boolean): string {
  const width = isHalf ? "" : " wide";
  switch (item.type) {
    case "figure": {
      const save = (kind: string): string =>
        button(`data-save="${kind.toLowerCase()}"`, kind, `Save ${item.title} as ${kind}`);
      return `<figure class="panel${width}" data-figure="${naming.names.get(item)}"><div class="top">${titleMarkup(item, naming)}${["PNG", "SVG", "CSV"].map(save).join("")}</div><figcaption class="caption">${escaped(item.caption)}</figcaption><div class="plot"></div></figure>`;
    }
    case "table":
      return tableMarkup(item, naming, width);
    case "notice":
      return `<div class="notice wide ${item.tone}"><strong>${escaped(item.title)}</strong>${item.lines.map((line) => `<p>${escaped(line)}</p>`).join("")}</div>`;
    case "cards":
      return `<div class="cards wide">${item.cards.map(({ label, value, detail }) => `<div class="panel"><span class="caption">${escaped(label)}</span><b>${escaped(value)}</b><span class="caption">${escaped(detail)}</span></div>`).join("")}</div>`;
    case "heading":
      return `<h3 class="wide">${escaped(item.title)}</h3>`;
    default:
      return `<div class="panel wide"><h4>${escaped(item.title)}</h4><pre class="scroll" tabindex="0">${escaped(item.text)}</pre></div>`;
  }
}

/** Two items that share a line are in one element, which a printer keeps on one page. */
function linesMarkup(items: readonly Item[], naming: Naming): string {
  const halves = [...halvesIn(items)];
  return items
    .map((item) => {
      const [k, markup] = [halves.indexOf(item), itemMarkup(item, naming, halves.includes(item))];
      return k < 0 ? markup : k % 2 === 0 ? `<div class="pair wide">${markup}` : `${markup}</div>`;
    })
    .join("\n");
}

/** What is folded comes last under its heading, behind one line that names it all. */
function runMarkup(run: readonly Item[], naming: Naming): string {
  const [shown, more] = [run.filter((item) => !isFolded(item)), run.filter(isFolded) as Exhibit[]];
  if (more.length === 0) return linesMarkup(shown, naming);
  const isAlone = shown.every(({ type }) => type === "heading");
  const head = linesMarkup(shown, naming);
  return `${isAlone ? head.replace('class="wide"', 'class="wide alone"') : head}<details class="more wide"><summary><b>${more.length} more:</b> ${more.map(({ title }) => escaped(title)).join(" · ")}</summary><div class="items">${linesMarkup(more, naming)}</div></details>`;
}

/** A section's items as HTML, with an empty frame for each figure. `drawFigures` fills those. `labels` are such as "Figure 5". */
export function sectionMarkup(
  { items }: Section,
  names: ReadonlyMap<FigureItem, string>,
  labels: ReadonlyMap<Item, string> = new Map(),
): string {
  return `<div class="items">${underHeadings(items)
    .map((run) => runMarkup(run, { names, labels }))
    .join("\n")}</div>`;
}
