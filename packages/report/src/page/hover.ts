// In the browser: shows the values of a figure that lie nearest to the pointer.
import { readingAt } from "@wham-ts/plots";

export function showValues(root: HTMLElement, signal: AbortSignal): void {
  const [tip, spot] = ["tip", "spot"].map((className) => Object.assign(document.createElement("div"), { className }));
  tip.role = "tooltip";
  const hide = (): void => {
    tip.remove();
    spot.remove();
  };
  const show = ({ target, clientX, clientY }: PointerEvent): void => {
    hide();
    const frame = (target as Element).closest<HTMLElement>(".plot");
    const svg = frame?.querySelector("svg");
    if (!frame || !svg) return;
    const box = svg.getBoundingClientRect();
    const scale = box.width / svg.viewBox.baseVal.width;
    const reading = readingAt(svg, (clientX - box.left) / scale, (clientY - box.top) / scale);
    if (!reading) return;
    const [x, y] = [reading.x * scale, reading.y * scale];
    tip.textContent = reading.lines.join("\n");
    frame.append(spot, tip);
    const left = x + 12 + tip.offsetWidth > box.width ? Math.max(0, x - 12 - tip.offsetWidth) : x + 12;
    Object.assign(spot.style, { left: `${x}px`, top: `${y}px` });
    Object.assign(tip.style, { left: `${left}px`, top: `${Math.max(0, y - tip.offsetHeight - 8)}px` });
  };
  root.addEventListener("pointermove", show, { signal });
  root.addEventListener("pointerdown", show, { signal });
  // A finger leaves as soon as it has tapped, and what it asked for should stay.
  root.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && hide(), { signal });
}
