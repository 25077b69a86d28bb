import type { JSX } from "preact";
import { helper } from "../engine/client.js";
import type { Run } from "../types.js";
import { useAnswer } from "../use-answer.js";
import type { Workbench } from "../workbench.js";

const WITHIN_GROUPS =
  "These runs differ in their data, likelihoods or penalties. ΔAIC ranks a run within its own lettered group, and says nothing between groups.";

/** AIC itself where all the runs are comparable, and otherwise only its excess within each group. */
function useAic(runs: readonly Run[]): { isSplit: boolean; textOf(run: Run): string } {
  const ask = () =>
    helper.run(
      "groups",
      runs.map(({ id, stored }) => ({ id, fit: stored["fit.json"] })),
    );
  const groups = useAnswer(ask, [runs.map(({ id }) => id).join()]).value ?? {};
  const isSplit = new Set(runs.flatMap(({ id }) => groups[id] ?? [])).size > 1;
  return {
    isSplit,
    textOf({ id, aic, converged }) {
      if (!groups[id]) return "…";
      if (!isSplit) return aic.toFixed(1);
      const rivals = runs.filter((run) => run.converged && groups[run.id] === groups[id]).map((run) => run.aic);
      return `${groups[id]}: ${converged && rivals.length > 1 ? (aic - Math.min(...rivals)).toFixed(1) : "–"}`;
    },
  };
}

export function Runs({ bench }: { bench: Workbench }): JSX.Element {
  const { isSplit, textOf } = useAic(bench.runs);
  return (
    <div class="panel runs scroll">
      <table>
        <thead>
          <tr>
            <th>Runs</th>
            <th>Converged</th>
            <th>nll</th>
            {isSplit ? <th title={WITHIN_GROUPS}>ΔAIC in its group</th> : <th>AIC</th>}
            <th>ρ of SSB</th>
            <th>Time</th>
            <th aria-label="Actions" />
          </tr>
        </thead>
        <tbody>
          {bench.runs.map((run) => (
            <tr key={run.id} class={run === bench.selected ? "selected" : ""} data-nll={run.nll}>
              <td>
                <label>
                  <input type="radio" name="run" checked={run === bench.selected} onChange={() => bench.select(run)} />{" "}
                  {run.name}
                </label>
              </td>
              <td class={run.converged ? "good" : "bad"}>{run.converged ? "yes" : "no"}</td>
              <td>{run.nll.toFixed(2)}</td>
              <td>{textOf(run)}</td>
              <td>{run.rho?.toFixed(3) ?? "–"}</td>
              <td data-seconds={run.seconds}>{run.seconds > 0 ? `${run.seconds.toFixed(1)} s` : "–"}</td>
              <td>
                <button
                  type="button"
                  title="Put this run's model back in the editor"
                  onClick={() => bench.edit(run.project)}
                >
                  Edit
                </button>
                <button
                  type="button"
                  onClick={() =>
                    bench.update({ ...run, name: prompt("Name of the run", run.name)?.trim() || run.name })
                  }
                >
                  Rename
                </button>
                <button
                  type="button"
                  aria-label={`Delete ${run.name}`}
                  onClick={() => confirm(`Delete ${run.name}?`) && bench.remove(run)}
                >
                  Delete
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
