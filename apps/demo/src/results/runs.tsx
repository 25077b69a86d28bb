import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import { Field } from "../parts/field.js";
import { useAnswer } from "../parts/use-answer.js";
import type { Bench } from "../state/bench.js";
import { isSameModel, nameOfRun, shortName } from "../state/changes.js";
import type { Draft, Run } from "../types.js";

const WITHIN_GROUPS =
  "These runs differ in their data, likelihoods or penalties, so AIC cannot compare them all. ΔAIC ranks a run within its lettered group only.";

/** AIC and the nll only where all the runs are comparable, as in Compare. Otherwise, AIC's excess within each group. */
function useScores(runs: readonly Run[]): { isSplit: boolean; isWaiting: boolean; cellsOf(run: Run): string[] } {
  const ask = () =>
    helper.run(
      "groups",
      runs.map(({ id, stored }) => ({ id, fit: stored["fit.json"] })),
    );
  const { value: groups = {}, faults, isWaiting } = useAnswer(ask, [runs.map(({ id }) => id).join()]);
  const isSplit = new Set(runs.flatMap(({ id }) => groups[id] ?? [])).size > 1;
  return {
    isSplit,
    isWaiting,
    cellsOf({ id, nll, aic, converged }) {
      const none = faults || groups[id] ? "–" : "…";
      if (!isSplit) return groups[id] && converged ? [nll.toFixed(2), aic.toFixed(1)] : [none, none];
      const rivals = runs.filter((run) => run.converged && groups[run.id] === groups[id]).map((run) => run.aic);
      return [
        groups[id]
          ? `${groups[id]}: ${converged && rivals.length > 1 ? (aic - Math.min(...rivals)).toFixed(1) : none}`
          : none,
      ];
    },
  };
}

function Drafts({ bench }: { bench: Bench }): JSX.Element {
  const { drafts, runs, schema } = bench.state;
  const line = (draft: Draft): JSX.Element => {
    const { name, from } = nameOfRun(draft.project, runs, schema);
    const when = new Date(draft.created).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    return (
      <li key={draft.id}>
        {from ? `${from} with ${name}` : name.replace(/ again$/, ", with other comments or unused tables")} ({when}){" "}
        <button type="button" onClick={() => bench.replace(draft.project, "bring back a model", draft)}>
          Bring back
        </button>
        <button type="button" onClick={() => bench.discard(draft)}>
          Discard
        </button>
      </li>
    );
  };
  return (
    <div class="panel drafts">
      <b>Set aside before being fitted</b>
      <ul>{drafts.map(line)}</ul>
    </div>
  );
}

export function Runs({ bench }: { bench: Bench }): JSX.Element {
  const { runs, drafts, project } = bench.state;
  const { isSplit, isWaiting, cellsOf } = useScores(runs);
  const [renamed, setRenamed] = useState<string>();
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [list, own] = [frame.current, frame.current?.querySelector<HTMLElement>(".selected")];
    if (list && own) list.scrollTop = Math.max(list.scrollTop, own.offsetTop + own.offsetHeight - list.clientHeight);
  }, [bench.selected?.id]);
  const rename = (run: Run, name: string): void => {
    if (name) bench.amend(run, "name", name, `rename ${run.name}`);
  };
  const remove = (run: Run): void => {
    bench.remove(run);
    const step = bench.history.last;
    const undo = (): void => {
      if (bench.history.last === step) bench.history.undo();
      else step?.undo();
      bench.set({ notice: undefined });
    };
    bench.set({
      notice: { tone: "plain", title: `Deleted ${run.name}`, faults: [], choices: [["Bring it back", undo]] },
    });
  };
  const row = (run: Run, k: number): JSX.Element => (
    <tr key={run.id} class={run === bench.selected ? "selected" : ""} data-nll={run.nll}>
      <td
        onFocusOut={() => setRenamed(undefined)}
        onKeyDown={({ key }) => (key === "Enter" || key === "Escape") && setRenamed(undefined)}
      >
        {renamed === run.id ? (
          <Field aria-label="Name of the run" value={run.name} autofocus onCommit={(name) => rename(run, name)} />
        ) : (
          <label>
            <input
              type="radio"
              name="run"
              checked={run === bench.selected}
              onChange={() => bench.set({ selectedId: run.id })}
            />{" "}
            {run.name}
          </label>
        )}
        {run.from && (k === 0 || run.from !== shortName(runs[k - 1])) && <span class="soft"> from {run.from}</span>}
      </td>
      <td class={run.converged ? "good" : "bad"}>{run.converged ? "yes" : "no"}</td>
      {cellsOf(run).map((text) => (
        <td>{text}</td>
      ))}
      <td>{run.rho?.toFixed(3) ?? "–"}</td>
      <td data-seconds={run.seconds}>{run.seconds > 0 ? `${run.seconds.toFixed(1)} s` : "–"}</td>
      <td>
        <button
          type="button"
          title="Put this run's model back in the editor"
          disabled={project && isSameModel(project, run.project)}
          onClick={() => backTo(bench, run)}
        >
          Edit
        </button>
        <button type="button" aria-label={`Rename ${run.name}`} onClick={() => setRenamed(run.id)}>
          Rename
        </button>
        <button type="button" aria-label={`Delete ${run.name}`} onClick={() => remove(run)}>
          Delete
        </button>
      </td>
    </tr>
  );
  return (
    <>
      {runs.length > 0 && (
        <div class="panel runs">
          <div class="scroll" ref={frame}>
            <table aria-busy={isWaiting}>
              <thead>
                <tr>
                  {["Runs", "Converged", ...(isSplit ? ["ΔAIC in its group"] : ["nll", "AIC"]), "ρ of SSB", "Time"].map(
                    (heading) => (
                      <th key={heading}>{heading}</th>
                    ),
                  )}
                  <td />
                </tr>
              </thead>
              <tbody>{runs.map(row)}</tbody>
            </table>
          </div>
          {isSplit && <p class="caption">{WITHIN_GROUPS}</p>}
        </div>
      )}
      {drafts.length > 0 && <Drafts bench={bench} />}
    </>
  );
}

export function backTo(bench: Bench, run: Run): void {
  bench.replace(run.project, `go back to ${shortName(run)}`);
  bench.set({ selectedId: run.id });
}
