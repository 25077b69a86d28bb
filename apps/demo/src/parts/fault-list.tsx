import { describeFault, type Fault } from "@wham-ts/formats";
import type { ComponentChildren, JSX } from "preact";
import type { Notice } from "../types.js";

interface Props extends Notice {
  /** A line below the list. */
  readonly hint?: string;
  readonly children?: ComponentChildren;
  onDismiss?(): void;
  /** Goes to a fault's cell or line. */
  onShow?(fault: Fault): void;
}

export function FaultList({
  tone,
  title,
  faults,
  isWaiting,
  choices,
  hint,
  children,
  onDismiss,
  onShow,
}: Props): JSX.Element {
  return (
    <div class={`notice faults ${tone}`} role={tone === "bad" ? "alert" : "status"} aria-busy={isWaiting} tabIndex={0}>
      {onDismiss && (
        <button type="button" class="dismiss" onClick={onDismiss}>
          Dismiss
        </button>
      )}
      <strong>{title}</strong>
      {faults.map((fault) => (
        <p key={describeFault(fault)}>
          {describeFault(fault)}{" "}
          {onShow && (fault.line || fault.key) && (
            <button type="button" class="link" onClick={() => onShow(fault)}>
              Show
            </button>
          )}
        </p>
      ))}
      {choices && (
        <p class="row">
          {choices.map(([label, choose]) => (
            <button key={label} type="button" onClick={choose}>
              {label}
            </button>
          ))}
        </p>
      )}
      {children}
      {hint && <p class="caption">{hint}</p>}
    </div>
  );
}
