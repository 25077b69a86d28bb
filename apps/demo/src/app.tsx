import type { JSX, TargetedEvent } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { FaultList } from "./fault-list.js";
import { ModelPane } from "./model/model-pane.js";
import { ResultsPane } from "./results/results-pane.js";
import { EXAMPLES, useWorkbench, type Workbench } from "./workbench.js";

/** Files may be dropped anywhere, and Ctrl-Enter fits from anywhere. */
function useShortcuts({ open, fit }: Workbench): void {
  useEffect(() => {
    const stop = new AbortController();
    const options = { signal: stop.signal, capture: true };
    const own = (event: Event): void => {
      event.preventDefault();
      event.stopPropagation();
    };
    const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => hasFiles(event) && own(event), options);
    addEventListener(
      "drop",
      (event) => {
        if (!hasFiles(event)) return;
        own(event);
        open(event.dataTransfer?.files ?? []);
      },
      options,
    );
    addEventListener(
      "keydown",
      (event) => {
        if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
        own(event);
        fit();
      },
      options,
    );
    return () => stop.abort();
  });
}

export function App(): JSX.Element {
  const bench = useWorkbench();
  const { project, busy, notice } = bench;
  const picker = useRef<HTMLInputElement>(null);
  useShortcuts(bench);
  const onPick = ({ currentTarget: input }: TargetedEvent<HTMLInputElement>): void => {
    bench.open([...(input.files ?? [])]);
    input.value = "";
  };
  return (
    <>
      <header>
        <h1>WHAM workbench</h1>
        <p>Your data stay in this browser.</p>
        <nav aria-label="Start from">
          <span>Examples</span>
          {Object.entries(EXAMPLES).map(([name, label]) => (
            <button key={name} type="button" onClick={() => bench.loadExample(name)}>
              {label}
            </button>
          ))}
          <button
            type="button"
            title="An ASAP3 file, a saved R WHAM model, a model file with its tables, or a stored fit. You can also drop them on the page."
            onClick={() => picker.current?.click()}
          >
            Open files…
          </button>
          <input ref={picker} type="file" multiple hidden onChange={onPick} />
        </nav>
      </header>
      <div class="panes">
        {project && <ModelPane project={project} onEdit={bench.edit} onFit={bench.fit} />}
        <main>
          {busy && (
            <div class="panel progress" role="status">
              <span>
                <b>{busy.title}</b>: {busy.text}
              </span>
              <progress aria-label={busy.title} value={Math.max(0, Math.min(1, busy.share ?? 0))} />
              <button type="button" onClick={bench.cancel}>
                Cancel
              </button>
            </div>
          )}
          {notice && <FaultList {...notice} onDismiss={bench.dismiss} />}
          <ResultsPane bench={bench} />
          <footer>
            An independent implementation of the Woods Hole Assessment Model, not NOAA's. The examples' data are
            simulated.
          </footer>
        </main>
      </div>
    </>
  );
}
