import { describeFault } from "@wham-ts/formats";
import type { JSX } from "preact";
import type { Notice } from "./workbench.js";

interface Props extends Notice {
  /** A line below the list. */
  readonly hint?: string;
  onDismiss?(): void;
}

export function FaultList({ tone, title, faults, choices, hint, onDismiss }: Props): JSX.Element {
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
      {choices && (
        <p class="objects">
          {choices.map(([label, choose]) => (
            <button key={label} type="button" onClick={choose}>
              {label}
            </button>
          ))}
        </p>
      )}
      {hint && <p class="caption">{hint}</p>}
    </div>
  );
}
