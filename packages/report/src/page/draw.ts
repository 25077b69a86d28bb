// In the browser: fills the frames of figures, nearest first, and again when their width changes or they are printed.
import { type Figure, paged, render } from "@wham-ts/plots";
import { showValues } from "./hover.js";
import { exportTable, saveFigure } from "./saving.js";
import { sortByHeading } from "./sorting.js";

/** In pixels, what fits within the margins of both A4 and US letter. Figures are drawn at this size, so their type keeps its own. */
const PAPER = { wide: 680, half: 332, height: 800 };

/** Draws each figure of the markup under `root`. The function that it returns stops it. */
export function drawFigures(root: HTMLElement, figureNamed: (name: string) => Figure): () => void {
  const frames = [...root.querySelectorAll<HTMLElement>("[data-figure] .plot")];
  const nameOf = (element: Element): string => element.closest<HTMLElement>("[data-figure]")?.dataset.figure ?? "";
  const foldOver = (frame: HTMLElement): HTMLElement | null => frame.closest("details:not([open])");
  const drawnAt = new Map<HTMLElement, number>();
  const widthOf = (frame: HTMLElement): number => (foldOver(frame) ?? frame).clientWidth;
  const isStale = (frame: HTMLElement): boolean =>
    !(foldOver(frame) && drawnAt.has(frame)) &&
    widthOf(frame) > 0 &&
    Math.abs((drawnAt.get(frame) ?? -99) - widthOf(frame)) > 8;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let opened: HTMLDetailsElement[] | undefined;
  const next = (): void => {
    const distance = (frame: HTMLElement): number =>
      foldOver(frame) ? 1e9 : Math.abs(frame.getBoundingClientRect().top - innerHeight / 3);
    const [nearest] = opened ? [] : frames.filter(isStale).sort((a, b) => distance(a) - distance(b));
    timer = nearest && setTimeout(next);
    root.toggleAttribute("data-drawn", !nearest);
    if (!nearest) return;
    const width = widthOf(nearest);
    drawnAt.set(nearest, width);
    nearest.replaceChildren(render(figureNamed(nameOf(nearest)), { width }));
  };
  const wake = (): void => {
    timer ??= setTimeout(next);
  };
  const resized = new ResizeObserver(wake);
  resized.observe(root);

  const beforePrint = (): void => {
    opened ??= [...root.querySelectorAll<HTMLDetailsElement>("details[data-table]:not([open])")];
    for (const table of opened) table.open = true;
    for (const frame of frames.filter((each) => !foldOver(each))) {
      const size = { width: frame.closest(".pair") ? PAPER.half : PAPER.wide, maxHeight: PAPER.height };
      const parts = paged(figureNamed(nameOf(frame)), size);
      const title = frame.parentElement?.querySelector("h4")?.textContent;
      const continued = () =>
        Object.assign(document.createElement("p"), {
          className: "caption continued",
          textContent: `${title}, continued`,
        });
      frame.replaceChildren(...parts.flatMap((part, k) => [...(k > 0 ? [continued()] : []), render(part, size)]));
      frame.parentElement?.classList.toggle("parted", parts.length > 1);
      drawnAt.delete(frame);
    }
  };
  const afterPrint = (): void => {
    for (const table of opened ?? []) table.open = false;
    opened = undefined;
    wake();
  };
  const onClick = (event: Event): void => {
    const button = (event.target as Element).closest<HTMLElement>("[data-save], [data-export]");
    if (!button) return;
    event.preventDefault();
    if (button.dataset.save) void saveFigure(nameOf(button), button.dataset.save, figureNamed(nameOf(button)));
    else exportTable(button);
  };

  const stopped = new AbortController();
  const { signal } = stopped;
  root.addEventListener("click", onClick, { signal });
  root.addEventListener("click", sortByHeading, { signal });
  root.addEventListener("toggle", wake, { signal, capture: true });
  addEventListener("beforeprint", beforePrint, { signal });
  addEventListener("afterprint", afterPrint, { signal });
  showValues(root, signal);
  return () => {
    stopped.abort();
    resized.disconnect();
    clearTimeout(timer);
  };
}
