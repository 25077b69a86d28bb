// What works anywhere on the page: dropping files, Ctrl-Enter, and undoing.
import { dropped } from "./files/dropping.js";
import type { Bench } from "./state/bench.js";
import { open } from "./state/open.js";
import { fit } from "./state/work.js";

/** Text that is not yet part of the model or of a run has the browser's own undo. */
function isUncommitted(target: EventTarget | null): boolean {
  if (target instanceof HTMLTextAreaElement) return !("history" in target.dataset);
  return (
    target instanceof HTMLInputElement && /text|search/.test(target.type) && target.value !== target.dataset.committed
  );
}

/** `isAtWork` is false while a form covers the model. Gives the function that stops it. */
export function listen(bench: Bench, isAtWork: boolean, onDrop: () => void): () => void {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  const own = (event: Event, act?: () => void): void => {
    event.preventDefault();
    event.stopPropagation();
    act?.();
  };
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  const [undo, redo] = [() => bench.history.undo(), () => bench.history.redo()];
  const onFiles = (event: DragEvent): void => {
    onDrop();
    open(bench, dropped(event.dataTransfer as DataTransfer));
  };
  // What is being typed in a box counts first.
  const fitAll = (): void => {
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    fit(bench);
  };
  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === "enter") own(event, fitAll);
    else if ((key === "z" || key === "y") && !isUncommitted(event.target))
      own(event, key === "y" || event.shiftKey ? redo : undo);
  }
  // The browser's menu has Undo too.
  function onInput(event: InputEvent): void {
    const act = { historyUndo: undo, historyRedo: redo }[event.inputType];
    if (act && !isUncommitted(event.target)) own(event, act);
  }
  addEventListener("dragover", (event) => hasFiles(event) && own(event), options);
  addEventListener("drop", (event) => hasFiles(event) && own(event, () => onFiles(event)), options);
  if (isAtWork) {
    addEventListener("keydown", onKeyDown, options);
    addEventListener("beforeinput", onInput, options);
  }
  return () => stop.abort();
}
