// In the browser: fills the frames of figures, nearest first, and again when their width changes.
import { writeCsv } from "@wham-ts/formats";
import { type Figure, render } from "@wham-ts/plots";
import { tabulated } from "../tabulated.js";
import { sortByHeading } from "./sorting.js";

/** Hands the user a file. */
export function download(name: string, content: BlobPart, type: string): void {
  const link = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(new Blob([content], { type })),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

function save(name: string, kind: string, figure: Figure): void {
  if (kind === "csv") download(`${name}.csv`, writeCsv(tabulated(figure.rows)), "text/csv");
  else {
    const svg = render(figure, { width: 900 });
    svg.setAttribute("style", "color: #111; background: #fff");
    download(`${name}.svg`, new XMLSerializer().serializeToString(svg), "image/svg+xml");
  }
}

/** Draws each figure of the markup under `root`. The function that it returns stops it. */
export function drawFigures(root: HTMLElement, figureNamed: (name: string) => Figure): () => void {
  const frames = [...root.querySelectorAll<HTMLElement>("[data-figure] .plot")];
  const nameOf = (element: Element): string => element.closest<HTMLElement>("[data-figure]")?.dataset.figure ?? "";
  const drawnAt = new Map<HTMLElement, number>();
  const isStale = (frame: HTMLElement): boolean =>
    frame.clientWidth > 0 && Math.abs((drawnAt.get(frame) ?? -99) - frame.clientWidth) > 8;
  const draw = (frame: HTMLElement): void => {
    drawnAt.set(frame, frame.clientWidth);
    frame.replaceChildren(render(figureNamed(nameOf(frame)), { width: frame.clientWidth }));
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  const next = (): void => {
    const distance = (frame: HTMLElement): number => Math.abs(frame.getBoundingClientRect().top - innerHeight / 3);
    const [nearest] = frames.filter(isStale).sort((a, b) => distance(a) - distance(b));
    timer = nearest && setTimeout(next);
    root.toggleAttribute("data-drawn", !nearest);
    if (nearest) draw(nearest);
  };
  const resized = new ResizeObserver(() => {
    timer ??= setTimeout(next);
  });
  resized.observe(root);

  const stopped = new AbortController();
  const { signal } = stopped;
  root.addEventListener(
    "click",
    ({ target }) => {
      const button = (target as Element).closest<HTMLElement>("[data-save]");
      if (button) save(nameOf(button), button.dataset.save ?? "", figureNamed(nameOf(button)));
    },
    { signal },
  );
  root.addEventListener("click", sortByHeading, { signal });
  addEventListener(
    "beforeprint",
    () => {
      for (const folded of root.querySelectorAll("details")) folded.open = true;
      for (const frame of frames) if (!drawnAt.has(frame)) draw(frame);
    },
    { signal },
  );
  return () => {
    stopped.abort();
    resized.disconnect();
    clearTimeout(timer);
  };
}
