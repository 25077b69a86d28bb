import { type FigureItem, type Item, isWide, type Section, type TableItem } from "../document.js";
import { formatted } from "../numbers.js";

/** Users' text stays text. */
export const escaped = (text: unknown): string =>
  String(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Longer tables start folded. */
const SHORT_TABLE = 24;

function tableMarkup({ title, caption, columns, rows, sortable }: TableItem): string {
  const isText = (c: number): boolean =>
    c === 0 || rows.some((row) => typeof row[c] === "string" && /\p{L}{2}/u.test(row[c].replace(/ to | of /, "")));
  const kinds = columns.map((_, c) => (isText(c) ? "" : ' class="number"'));
  const heading = (name: string): string =>
    sortable ? `<button type="button" data-sort>${escaped(name)}</button>` : escaped(name);
  const head = columns.some(Boolean)
    ? `<thead><tr>${columns.map((name, c) => `<th scope="col"${kinds[c]}>${heading(name)}</th>`).join("")}</tr></thead>`
    : "";
  const line = (row: TableItem["rows"][number]): string =>
    `<tr>${row.map((cell, c) => `<td${c === row.length - 1 && row.length < columns.length ? ` colspan="${columns.length - c}"` : kinds[c]}>${escaped(typeof cell === "string" ? cell : formatted(cell, 4))}</td>`).join("")}</tr>`;
  const body = `${caption ? `<p class="caption">${escaped(caption)}</p>` : ""}<div class="scroll" tabindex="0"><table${sortable ? ' class="sortable"' : ""}>${head}<tbody>${rows.map(line).join("")}</tbody></table></div>`;
  const width = columns.length > 4 || !head || rows.some((row) => row.join("").length > 75) ? " wide" : "";
  if (sortable || rows.length <= SHORT_TABLE)
    return `<div class="panel${width}"><h4>${escaped(title)}</h4>${body}</div>`;
  return `<details class="panel wide"><summary><h4>${escaped(title)}</h4> <span class="caption">${rows.length} rows</span></summary>${body}</details>`;
}

function itemMarkup(item: Item, names: ReadonlyMap<FigureItem, string>): string {
  switch (item.type) {
    case "figure": {
      const save = (kind: string): string =>
        `<button type="button" data-save="${kind}" aria-label="Save ${escaped(item.title)} as ${kind.toUpperCase()}">${kind.toUpperCase()}</button>`;
      return `<figure class="panel${isWide(item.figure) ? " wide" : ""}" data-figure="${names.get(item)}"><div class="top"><h4>${escaped(item.title)}</h4>${save("svg")}${save("csv")}</div><figcaption class="caption">${escaped(item.caption)}</figcaption><div class="plot"></div></figure>`;
    }
    case "table":
      return tableMarkup(item);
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

/** A section's items as HTML, with an empty frame for each figure. `drawFigures` fills those. */
export function sectionMarkup({ items }: Section, names: ReadonlyMap<FigureItem, string>): string {
  return `<div class="items">${items.map((item) => itemMarkup(item, names)).join("\n")}</div>`;
}
