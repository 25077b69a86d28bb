import { namedFigures, type Section } from "@wham-ts/report";
import { drawFigures, sectionMarkup } from "@wham-ts/report/browser";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Sections of a report, drawn as the report itself draws them. */
export function Sections({ sections }: { sections: readonly Section[] }): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const root = frame.current as HTMLElement;
    const names = namedFigures({ title: "", subtitle: "", sections });
    const figures = Object.fromEntries([...names].map(([{ figure }, name]) => [name, figure]));
    root.innerHTML = sections.map((section) => sectionMarkup(section, names)).join("");
    root.removeAttribute("data-drawn");
    return drawFigures(root, (name) => figures[name]);
  }, [sections]);
  return <div class="sections" ref={frame} />;
}
