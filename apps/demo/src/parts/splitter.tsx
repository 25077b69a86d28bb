import type { JSX, TargetedKeyboardEvent, TargetedPointerEvent } from "preact";

const [LEAST, MOST, STEP] = [20, 80, 2];

/** The line between the panes, which is dragged or moved by the arrow keys. `share` is the left pane's, in percent. */
export function Splitter({ share, onChange }: { share: number; onChange(share: number): void }): JSX.Element {
  const moveTo = (wanted: number): void => onChange(Math.min(MOST, Math.max(LEAST, wanted)));
  const onPointerDown = (event: TargetedPointerEvent<HTMLElement>): void => {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = ({ currentTarget, pointerId, clientX }: TargetedPointerEvent<HTMLElement>): void => {
    if (currentTarget.hasPointerCapture(pointerId)) moveTo((100 * clientX) / innerWidth);
  };
  const onKeyDown = ({ key }: TargetedKeyboardEvent<HTMLElement>): void => {
    const wanted = { ArrowLeft: share - STEP, ArrowRight: share + STEP, Home: LEAST, End: MOST }[key];
    if (wanted) moveTo(wanted);
  };
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label="Width of the model's pane"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={Math.round(share)}
      {...{ onPointerDown, onPointerMove, onKeyDown }}
    />
  );
}
