import type { JSX } from "preact";
import { useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { fitter } from "./engine/client.js";
import { Header } from "./header.js";
import { CHOICES, ModelPane, TABLES } from "./model/model-pane.js";
import { FaultList } from "./parts/fault-list.js";
import { useLazy } from "./parts/lazy.js";
import { Splitter } from "./parts/splitter.js";
import { Waiting } from "./parts/waiting.js";
import { ResultsPane } from "./results/results-pane.js";
import { listen } from "./shortcuts.js";
import { ImportPanel } from "./start/import-panel.js";
import type { Bench } from "./state/bench.js";
import { titleOf } from "./state/changes.js";
import { keepSetting, setting } from "./state/storage.js";
import { begin } from "./state/work.js";
import type { Project } from "./types.js";

/** The model's pane as a percentage of the page. Tables need more, so they have a width of their own. */
const SHARES = { model: 32, tables: 50 };

function Starting({ bench, onClose }: { bench: Bench; onClose(): void }): JSX.Element {
  const { value: NewModel, faults } = useLazy(async () => (await import("./start/new-model.js")).NewModel);
  const onBegin = (project: Project): void => {
    onClose();
    begin(bench, project, "begin a model from tables", titleOf(project));
  };
  return NewModel ? (
    <NewModel onBegin={onBegin} onClose={onClose} />
  ) : (
    <main>{faults ? <p class="empty">{faults[0].message}</p> : <Waiting>Loading…</Waiting>}</main>
  );
}

export function App({ bench }: { bench: Bench }): JSX.Element {
  const [, redraw] = useReducer((count: number, _: undefined) => count + 1, 0);
  bench.onChange = () => redraw(undefined);
  const { project, busy, notice, opening } = bench.state;
  const results = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (notice || opening) results.current?.scrollTo(0, 0);
  }, [notice, opening]);
  const [isStarting, setIsStarting] = useState(false);
  const [tab, setTab] = useState(CHOICES);
  const [shares, setShares] = useState(() => setting("panes", SHARES));
  useLayoutEffect(() => listen(bench, !isStarting, () => setIsStarting(false)), [isStarting]);
  const kind = tab === TABLES ? "tables" : "model";
  const resize = (share: number): void => {
    setShares({ ...shares, [kind]: share });
    keepSetting("panes", { ...shares, [kind]: share });
  };
  return (
    <>
      <Header bench={bench} isStarting={isStarting} onStarting={setIsStarting} />
      {isStarting && <Starting bench={bench} onClose={() => setIsStarting(false)} />}
      <div class="panes" hidden={isStarting} style={{ "--share": `${shares[kind]}%` }}>
        {project && <ModelPane bench={bench} project={project} tab={tab} onTab={setTab} />}
        <main>
          <Splitter share={shares[kind]} onChange={resize} />
          {busy && (
            <div class="panel progress" role="status">
              <span>
                <b>{busy.title}</b>: {busy.text}
              </span>
              <progress aria-label={busy.title} value={Math.max(0, Math.min(1, busy.share ?? 0))} />
              <button type="button" onClick={() => fitter.cancel()}>
                Cancel
              </button>
            </div>
          )}
          <div class="results" ref={results}>
            {notice && <FaultList {...notice} onDismiss={() => bench.set({ notice: undefined })} />}
            {opening && <ImportPanel bench={bench} opening={opening} />}
            <ResultsPane bench={bench} />
            <footer>
              Your data stay in this browser. An independent implementation of the Woods Hole Assessment Model, not
              NOAA's. The examples' data are simulated.
            </footer>
          </div>
        </main>
      </div>
    </>
  );
}
