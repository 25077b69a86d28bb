// In the browser: a click on a heading of a sortable table sorts it by that column, and another click reverses it.

/** A number sorts after its label, so "A: 9.1" and "B: 0.4" stay in their groups. A dash has no number. */
function keyOf(text: string): { label: string; number?: number } {
  const [, label = "", number] = /^([A-Z]+: )?[<>]?([-+]?\d[\d,]*\.?\d*(?:e[-+]?\d+)?|–)%?$/.exec(text) ?? [];
  if (number === undefined) return { label: text, number: 0 };
  return { label, number: number === "–" ? undefined : Number(number.replaceAll(",", "")) };
}

/** Gaps come last in either direction. */
export function compareCells(first: string, second: string, direction: 1 | -1): number {
  const [a, b] = [first, second].map(keyOf);
  if (a.number === undefined || b.number === undefined)
    return Number(a.number === undefined) - Number(b.number === undefined);
  return direction * (a.label.localeCompare(b.label, "en", { numeric: true }) || a.number - b.number);
}

export function sortByHeading({ target }: Event): void {
  const heading = (target as Element).closest("[data-sort]")?.closest("th");
  const body = heading?.closest("table")?.tBodies[0];
  if (!heading || !body) return;
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement?.querySelectorAll("th") ?? []) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const textOf = (row: HTMLTableRowElement): string => row.cells[heading.cellIndex].textContent ?? "";
  body.append(...Array.from(body.rows).sort((a, b) => compareCells(textOf(a), textOf(b), direction)));
}
