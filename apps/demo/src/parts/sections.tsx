import type { Fault } from "@wham-ts/formats";
import { type Item, namedFigures, type Section } from "@wham-ts/report";
import { drawFigures, sectionMarkup } from "@wham-ts/report/browser";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

interface Props {
  readonly sections: readonly Section[];
  /** The heading to scroll to. */
  readonly heading?: RegExp;
  /** Goes to the cell or the line of a warning. */
  onShow?(fault: Fault): void;
}

function linkWarnings(root: HTMLElement, onShow: (fault: Fault) => void): void {
  for (const paragraph of root.querySelectorAll(".notice p")) {
    const [, file, line, message] =
      /^(?:Warning: )?([^:]+\.\w+(?:#[^:]+)?):(\d+): (.*)/s.exec(paragraph.textContent ?? "") ?? [];
    if (!file) continue;
    const onclick = (): void => onShow({ file, line: Number(line), message });
    paragraph.append(
      " ",
      Object.assign(document.createElement("button"), {
        type: "button",
        className: "link",
        textContent: "Show",
        onclick,
      }),
    );
  }
}

/** Sections of a report, drawn as the report itself draws them. */
export function Sections({ sections, heading, onShow }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = frame.current as HTMLElement;
    const names = namedFigures({ title: "", subtitle: "", sections });
    const figures = Object.fromEntries([...names].map(([{ figure }, name]) => [name, figure]));
    root.innerHTML = sections.map((section) => sectionMarkup(section, names)).join("");
    root.removeAttribute("data-drawn");
    if (onShow) linkWarnings(root, onShow);
    [...root.querySelectorAll("h3")]
      .find(({ textContent }) => heading?.test(textContent ?? ""))
      ?.scrollIntoView({ block: "center" });
    return drawFigures(root, (name) => figures[name]);
  }, [sections]);
  return <div class="sections" ref={frame} />;
}

/** Items by themselves. They are drawn again only when one of them is another. */
export function Items({ items }: { items: readonly Item[] }): JSX.Element {
  const last = useRef(items);
  if (items.length !== last.current.length || items.some((item, k) => item !== last.current[k])) last.current = items;
  return <Sections sections={useMemo(() => [{ title: "", items: last.current }], [last.current])} />;
}
