import type { JSX } from "preact";
import type { Workbench } from "../workbench.js";

export function Runs({ bench }: { bench: Workbench }): JSX.Element {
  return (
    <div class="panel runs scroll">
      <table>
        <thead>
          <tr>
            <th>Runs</th>
            <th>Converged</th>
            <th>nll</th>
            <th>AIC</th>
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
              <td>{run.aic.toFixed(1)}</td>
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
