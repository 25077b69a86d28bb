import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import { FaultList } from "../fault-list.js";
import type { Run } from "../types.js";
import { useAnswer } from "../use-answer.js";
import { Sections } from "./sections.js";

/** It starts with the runs that have the same tables as the selected one. */
export function Comparison({ runs, selected }: { runs: readonly Run[]; selected: Run }): JSX.Element {
  const [ticked, setTicked] = useState<Readonly<Record<string, boolean>>>({});
  const tablesOf = ({ project }: Run): string => Object.keys(project.files).sort().join();
  const chosen = runs.filter((run) => ticked[run.id] ?? tablesOf(run) === tablesOf(selected));
  const { value, faults } = useAnswer(
    async () =>
      chosen.length < 2
        ? undefined
        : helper.run(
            "compare",
            chosen.map(({ name, stored }) => ({ name, stored })),
          ),
    [runs, ticked, selected],
  );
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
      {value && <Sections sections={value.sections} />}
    </>
  );
}
