// In the browser: hands over a figure or a table, as a file or through the clipboard.
import { writeCsv } from "@wham-ts/formats";
import { type Figure, type RenderOptions, render } from "@wham-ts/plots";
import { valuesOf } from "../cells.js";
import { slugOf } from "../document.js";
import { tabulated } from "../tabulated.js";

/** Hands the user a file. */
export function download(name: string, content: BlobPart, type: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([content], { type })),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

function svgOf(figure: Figure, size: RenderOptions): string {
  const svg = render(figure, size);
  svg.setAttribute("style", "color: #111; background: #fff");
  return new XMLSerializer().serializeToString(svg);
}

/** A PNG of a figure, black on white, with `scale` pixels to each of its own. */
export async function pngOf(figure: Figure, size: RenderOptions, scale: number): Promise<Uint8Array> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svgOf(figure, size))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(scale * image.width), Math.round(scale * image.height));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

export async function saveFigure(name: string, kind: string, figure: Figure): Promise<void> {
  if (kind === "csv") {
    const rows = figure.stamp ? figure.rows.map((row) => ({ ...row, warning: figure.stamp })) : figure.rows;
    download(`${name}.csv`, writeCsv(tabulated(rows)), "text/csv");
  } else if (kind === "png")
    download(`${name}.png`, (await pngOf(figure, { width: 720 }, 2.5)) as BlobPart, "image/png");
  else download(`${name}.svg`, svgOf(figure, { width: 900 }), "image/svg+xml");
}

/** As a table for a word processor, and as text with tabs for all else. Text that a spreadsheet would run gets an apostrophe. */
function copy(lines: readonly (readonly string[])[]): boolean {
  const inert = lines.map((line) =>
    line.map((text) => text.replace(/\s+/g, " ").replace(/^ ?(?:[=@]|[-+](?![\d.,%e+\-to() ∞]*$))/, "'$&")),
  );
  const table = document.createElement("table");
  for (const line of inert) {
    const row = table.insertRow();
    for (const text of line) row.insertCell().textContent = text;
  }
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/html", table.outerHTML);
    event.clipboardData?.setData("text/plain", inert.map((line) => line.join("\t")).join("\n"));
    event.preventDefault();
  };
  // The newer interface to the clipboard is missing from a page that is served without HTTPS.
  document.addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return isCopied;
}

/** Copies or saves the table that a button belongs to, in the order in which its rows now stand. */
export function exportTable(button: HTMLElement): void {
  const panel = button.closest("[data-table]");
  const table = panel?.querySelector("table");
  if (!panel || !table) return;
  const stamp = panel.querySelector(".stamp")?.textContent ?? undefined;
  const cells = [...table.rows].map((row) => [...row.cells]);
  const texts = cells.map((row) => row.map((cell) => cell.textContent ?? ""));
  if (button.dataset.export === "copy") {
    button.textContent = copy(stamp ? [[stamp], ...texts] : texts) ? "Copied" : "Not copied";
    setTimeout(() => button.replaceChildren("Copy"), 1500);
    return;
  }
  const rows = cells.slice(table.tHead ? 1 : 0).map((row) => row.map((cell) => cell.dataset.value ?? cell.textContent));
  const columns = table.tHead ? texts[0] : texts[0].map(() => "");
  const name = slugOf(panel.querySelector("[data-title]")?.textContent ?? "") || "table";
  download(`table-${name}.csv`, writeCsv(valuesOf({ columns, rows, stamp })), "text/csv");
}
