import type { ComponentChildren, JSX } from "preact";

/** A site that has the manual elsewhere says so in the page's head. */
const folder = (): string => document.querySelector<HTMLMetaElement>("meta[name=manual]")?.content ?? "manual/";

/** `place` is a page and perhaps a heading, as in `advice.html#catch-options`. */
export function ManualLink({
  place,
  about,
  children = "Manual",
}: {
  place: string;
  about?: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <a href={folder() + place} target="wham-manual" aria-label={about && `Manual on ${about}`}>
      {children}
    </a>
  );
}
