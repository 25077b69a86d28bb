import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import { FaultList } from "../parts/fault-list.js";
import { Sections } from "../parts/sections.js";
import { useAnswer } from "../parts/use-answer.js";
import { Waiting } from "../parts/waiting.js";
import { isRelated } from "../state/changes.js";
import type { Run } from "../types.js";

/** Runs side by side. At first, those of the same assessment as the selected run are ticked. */
export function Comparison({ runs, selected }: { runs: readonly Run[]; selected: Run }): JSX.Element {
  const [ticked, setTicked] = useState<Readonly<Record<string, boolean>>>({});
  const chosen = runs.filter((run) => ticked[run.id] ?? isRelated(run.project, selected.project));
  const key = chosen.map(({ id, name, rho }) => `${id} ${name} ${rho}`).join();
  const { value, faults, isWaiting } = useAnswer(async () => {
    const fits = chosen.map(({ name, stored }) => ({ name, stored }));
    return chosen.length < 2 ? undefined : helper.run("compare", fits);
  }, [key]);
  return (
    <>
      <p class="row">
        {runs.map((run) => (
          <label key={run.id}>
            <input
              type="checkbox"
              checked={chosen.includes(run)}
              onChange={({ currentTarget }) => setTicked({ ...ticked, [run.id]: currentTarget.checked })}
            />{" "}
            {run.name}
          </label>
        ))}
      </p>
      {chosen.length < 2 && (
        <p class="empty">Two runs are needed. Change a choice on the model and fit again, or tick another run.</p>
      )}
      {faults && <FaultList tone="bad" title="These cannot be compared" faults={faults} />}
      {isWaiting ? chosen.length > 1 && <Waiting>Comparing…</Waiting> : value && <Sections sections={value.sections} />}
    </>
  );
}
