import type { JSX } from "preact";

/** Stands in for something that is on its way, and is marked as busy for screen readers. */
export function Waiting({ children }: { children: string }): JSX.Element {
  return (
    <p class="empty" aria-busy="true">
      {children}
    </p>
  );
}
