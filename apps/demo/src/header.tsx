import type { JSX, TargetedEvent } from "preact";
import { useRef } from "preact/hooks";
import { picked } from "./files/dropping.js";
import { ManualLink } from "./parts/manual-link.js";
import type { Bench } from "./state/bench.js";
import { open } from "./state/open.js";
import { EXAMPLES, loadExample } from "./state/work.js";

const OPENS =
  "A model file with its tables, a stored fit, a saved model of R WHAM, or data of ASAP3, SAM, Lowestoft or Stock Synthesis. You can also drop them on the page.";

export function Header({
  bench,
  isStarting,
  onStarting,
}: {
  bench: Bench;
  isStarting: boolean;
  onStarting(is: boolean): void;
}): JSX.Element {
  const [files, folder] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  const { history } = bench;
  const onPick = ({ currentTarget: input }: TargetedEvent<HTMLInputElement>): void => {
    const own = [...(input.files ?? [])];
    input.value = "";
    if (own.length === 0) return;
    onStarting(false);
    open(bench, picked(own));
  };
  const onExample = (name: keyof typeof EXAMPLES): void => {
    onStarting(false);
    loadExample(bench, name);
  };
  return (
    <header>
      <h1>WHAM workbench</h1>
      <nav aria-label="Start from">
        <button type="button" aria-pressed={isStarting} onClick={() => onStarting(!isStarting)}>
          New from tables…
        </button>
        <button type="button" title={OPENS} onClick={() => files.current?.click()}>
          Open files…
        </button>
        <button type="button" title={OPENS} onClick={() => folder.current?.click()}>
          Open folder…
        </button>
        <input ref={files} type="file" multiple hidden onChange={onPick} />
        <input ref={folder} type="file" {...{ webkitdirectory: true }} hidden onChange={onPick} />
        <span>Examples</span>
        {(Object.keys(EXAMPLES) as (keyof typeof EXAMPLES)[]).map((name) => (
          <button key={name} type="button" onClick={() => onExample(name)}>
            {EXAMPLES[name]}
          </button>
        ))}
      </nav>
      <div class="row">
        <button
          type="button"
          disabled={!history.last || isStarting}
          title={history.last && `Undo: ${history.last.label} (Ctrl-Z)`}
          onClick={() => history.undo()}
        >
          Undo
        </button>
        <button
          type="button"
          disabled={!history.next || isStarting}
          title={history.next && `Redo: ${history.next.label} (Ctrl-Y)`}
          onClick={() => history.redo()}
        >
          Redo
        </button>
        <ManualLink place="workbench.html">Help</ManualLink>
      </div>
    </header>
  );
}
