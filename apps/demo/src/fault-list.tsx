import { describeFault } from "@wham-ts/formats";
import type { JSX } from "preact";
import type { Notice } from "./workbench.js";

export function FaultList({ tone, title, faults, onDismiss }: Notice & { onDismiss?(): void }): JSX.Element {
  return (
    <div class={`notice faults ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {onDismiss && (
        <button type="button" onClick={onDismiss}>
          Dismiss
        </button>
      )}
      <strong>{title}</strong>
      {faults.map(describeFault).map((line) => (
        <p key={line}>{line}</p>
      ))}
    </div>
  );
}
