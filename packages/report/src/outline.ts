// What a report's sections hold on paper, and the numbers that its figures and tables go by there and on the page.
import { type Item, isFolded, type Report, type Section } from "./document.js";

export const CREDIT =
  "Made with WHAM for TypeScript, an independent implementation of the Woods Hole Assessment Model. It is not a product of NOAA.";

/** A section's items in runs, of which each but the first starts with a heading. */
export function underHeadings(items: readonly Item[]): Item[][] {
  const runs: Item[][] = [[]];
  for (const item of items) item.type === "heading" ? runs.push([item]) : runs[runs.length - 1].push(item);
  return runs.filter((run) => run.length > 0);
}

export interface Outline {
  /** `holds` is such as "Figures 5–9, Table 3". */
  readonly sections: readonly (Section & { readonly holds: string })[];
  /** Such as "Figure 5". */
  readonly labels: ReadonlyMap<Item, string>;
}

/** Unless `all` are wanted, what is folded is left out, and so is a heading with nothing else under it. */
export function outlineOf({ sections }: Report, all = false): Outline {
  const labels = new Map<Item, string>();
  const counts = { figure: 0, table: 0 };
  const outlined = sections.map(({ title, items: every }) => {
    const items = underHeadings(every.filter((item) => all || !isFolded(item)))
      .filter((run) => run.some(({ type }) => type !== "heading"))
      .flat();
    const ranges = (["figure", "table"] as const).flatMap((type) => {
      const [word, first] = [type === "figure" ? "Figure" : "Table", counts[type] + 1];
      for (const item of items) if (item.type === type) labels.set(item, `${word} ${++counts[type]}`);
      const last = counts[type];
      return last < first ? [] : [last === first ? `${word} ${last}` : `${word}s ${first}–${last}`];
    });
    return { title, items, holds: ranges.join(", ") };
  });
  return { sections: outlined.filter(({ items }) => items.length > 0), labels };
}
