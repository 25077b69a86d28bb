import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import { FaultList } from "../fault-list.js";
import { Tabs } from "../tabs.js";
import type { Diagnostic, Run } from "../types.js";
import { useAnswer } from "../use-answer.js";
import { DIAGNOSTICS, type Workbench } from "../workbench.js";
import { Comparison } from "./comparison.js";
import { DOWNLOADS } from "./downloads.js";
import { Projection } from "./projection.js";
import { Runs } from "./runs.js";
import { Sections } from "./sections.js";

const [OVERVIEW, PROJECT, COMPARE] = ["Overview", "Project", "Compare"];
/** The section of the report in which each diagnostic appears. */
const SHOWN_IN: Record<Diagnostic, string> = {
  retrospective: "Retrospective",
  residuals: "Residuals",
  jitter: "Checks",
};

function RunResults({ bench, run }: { bench: Workbench; run: Run }): JSX.Element {
  const [wanted, setWanted] = useState(OVERVIEW);
  const { value, faults } = useAnswer(
    async () => ({ id: run.id, ...(await helper.run("report", run.stored)) }),
    [run.stored],
  );
  // Another run's figures must not stand under this one's name, even for a moment.
  const report = value?.id === run.id ? value : undefined;
  const titles = report?.sections.map(({ title }) => title).filter((title) => title !== OVERVIEW) ?? [];
  const names = [OVERVIEW, PROJECT, COMPARE, ...titles];
  const tab = names.includes(wanted) ? wanted : OVERVIEW;
  const sections = useMemo(() => report?.sections.filter(({ title }) => title === tab), [value, run.id, tab]);
  const diagnose = async (kind: Diagnostic): Promise<void> => {
    if (await bench.diagnose(run, kind)) setWanted(SHOWN_IN[kind]);
  };
  return (
    <>
      <h2>{report?.title ?? run.name}</h2>
      <div class="row actions">
        <span>Run</span>
        {(Object.keys(DIAGNOSTICS) as Diagnostic[]).map((kind) => (
          <button key={kind} type="button" disabled={bench.busy !== undefined} onClick={() => diagnose(kind)}>
            {DIAGNOSTICS[kind]}
          </button>
        ))}
        <span>Download</span>
        {Object.entries(DOWNLOADS).map(([name, save]) => (
          <button key={name} type="button" onClick={() => save(run)}>
            {name}
          </button>
        ))}
      </div>
      <Tabs label="Results" names={names} current={tab} onChange={setWanted} />
      <div role="tabpanel" aria-label={tab}>
        {tab === PROJECT ? (
          <Projection key={run.id} run={run} />
        ) : tab === COMPARE ? (
          <Comparison runs={bench.runs} selected={run} />
        ) : sections ? (
          <Sections sections={sections} />
        ) : faults ? (
          <FaultList tone="bad" title="This run cannot be shown" faults={faults} />
        ) : (
          <p class="empty">Drawing…</p>
        )}
      </div>
    </>
  );
}

export function ResultsPane({ bench }: { bench: Workbench }): JSX.Element {
  if (!bench.selected)
    return (
      <p class="empty">
        {bench.busy
          ? "The results will appear here."
          : "There are no runs yet. Press Fit, pick an example, or drop an ASAP3 file on the page."}
      </p>
    );
  return (
    <>
      <Runs bench={bench} />
      <RunResults bench={bench} run={bench.selected} />
    </>
  );
}
