import type { Fault } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { faultsOf, helper } from "../engine/client.js";
import { contentsOf } from "../files/references.js";
import { FaultList } from "../parts/fault-list.js";
import { Sections } from "../parts/sections.js";
import { Tabs } from "../parts/tabs.js";
import { useAnswer } from "../parts/use-answer.js";
import { Waiting } from "../parts/waiting.js";
import type { Bench } from "../state/bench.js";
import { changesBetween, inBrief, isRelated, isSameModel, shortName, titleOf } from "../state/changes.js";
import { DIAGNOSTICS, diagnose, fit } from "../state/work.js";
import type { Project, Run } from "../types.js";
import { Comparison } from "./comparison.js";
import { DOWNLOADS } from "./downloads.js";
import { Family } from "./family.js";
import { Profiles } from "./profiles.js";
import { Projection } from "./projection.js";
import { backTo, Runs } from "./runs.js";
import { inThePagesWords } from "./wording.js";

interface Props {
  readonly bench: Bench;
  readonly run: Run;
}

const [OVERVIEW, PROJECT, COMPARE, PROFILE, FAMILY] = ["Overview", "Project", "Compare", "Profile", "Family"];
/** The section of the report in which each diagnostic appears, and its heading there. */
const SHOWN_IN = {
  retrospective: ["Retrospective"],
  hindcast: ["Checks", /hindcast/i],
  residuals: ["Residuals"],
  jitter: ["Checks", /jitter|start/i],
  leaveOut: ["Checks", /leav|without/i],
} as const;
const USUAL_PEELS = 5;
const MOST_PEELS = 10;

/** Says that the results are not those of the model beside them. */
function OutOfDate({ bench, run, project }: Props & { project: Project }): JSX.Element {
  const { runs, schema, busy } = bench.state;
  const own = runs.findLast((each) => isSameModel(each.project, project));
  const why = own
    ? `The model beside them is that of ${shortName(own)}.`
    : isRelated(run.project, project)
      ? `The model has changed since: ${inBrief(changesBetween(run.project, project, schema))}.`
      : `The model beside them is a different assessment, which has ${busy ? "not yet" : "not"} been fitted.`;
  return (
    <div class="notice caution out-of-date row" role="status">
      <span>
        <strong>These results are of {shortName(run)}.</strong> {why}
      </span>
      {own ? (
        <button type="button" onClick={() => bench.set({ selectedId: own.id })}>
          Show {shortName(own)}
        </button>
      ) : (
        <button type="button" disabled={busy !== undefined} onClick={() => fit(bench)}>
          Fit it
        </button>
      )}
      <button type="button" onClick={() => backTo(bench, run)}>
        Go back to the model of {shortName(run)}
      </button>
    </div>
  );
}

function Actions({ bench, run, onDone }: Props & { onDone(kind: keyof typeof SHOWN_IN): void }): JSX.Element {
  const [wanted, setWanted] = useState(USUAL_PEELS);
  const [saving, setSaving] = useState<string>();
  const [first, last] = useMemo((): number[] => JSON.parse(run.stored["result.json"]).years, [run.id]);
  const most = Math.max(1, Math.min(MOST_PEELS, last - first - 2));
  const peels = Math.min(wanted, most);
  const save = async (name: string): Promise<void> => {
    setSaving(name);
    try {
      await DOWNLOADS[name](run);
    } catch (error) {
      bench.set({ notice: { tone: "bad", title: `${name} could not be downloaded`, faults: faultsOf(error) } });
    }
    setSaving(undefined);
  };
  return (
    <div class="actions">
      <span>Check</span>
      <div class="row">
        {(Object.keys(SHOWN_IN) as (keyof typeof SHOWN_IN)[]).map((kind) => (
          <button
            key={kind}
            type="button"
            disabled={bench.state.busy !== undefined}
            onClick={async () => (await diagnose(bench, run, { kind, peels })) && onDone(kind)}
          >
            {DIAGNOSTICS[kind]}
          </button>
        ))}
        <select
          aria-label="Peels of the retrospective and the hindcast"
          value={peels}
          onChange={({ currentTarget }) => setWanted(Number(currentTarget.value))}
        >
          {Array.from({ length: most }, (_, k) => (
            <option key={k} value={k + 1}>
              {k + 1} peel{k > 0 && "s"}
            </option>
          ))}
        </select>
      </div>
      <span>Download</span>
      <div class="row">
        {Object.keys(DOWNLOADS).map((name) => (
          <button key={name} type="button" aria-busy={saving === name} onClick={() => save(name)}>
            {name}
          </button>
        ))}
      </div>
    </div>
  );
}

function RunResults({ bench, run }: Props): JSX.Element {
  const { project, runs } = bench.state;
  const { id, stored, plans } = run;
  const [[wanted, heading], setWanted] = useState<readonly [string, RegExp?]>([OVERVIEW]);
  const { value, faults, isWaiting } = useAnswer(
    async () => ({ id, report: inThePagesWords(await helper.run("report", { stored, plans })) }),
    [stored, plans],
  );
  // Another run's figures must not stand under this one's name, even for a moment.
  const report = value?.id === id ? value.report : undefined;
  const titles = value?.report.sections.map((each) => each.title) ?? [];
  const names = [
    ...new Set([OVERVIEW, PROJECT, COMPARE, PROFILE, FAMILY, ...titles, ...(value && !isWaiting ? [] : [wanted])]),
  ];
  const tab = names.includes(wanted) ? wanted : OVERVIEW;
  const title = report?.title ?? titleOf(run.project);
  const isCurrent = !project || isSameModel(project, run.project);
  const sections = useMemo(() => report?.sections.filter((each) => each.title === tab), [report, tab]);
  const panel = useRef<HTMLDivElement>(null);
  const onDone = (kind: keyof typeof SHOWN_IN): void => {
    setWanted(SHOWN_IN[kind]);
    panel.current?.previousElementSibling?.scrollIntoView();
  };
  const own: Record<string, () => JSX.Element> = {
    [PROJECT]: () => <Projection key={id} bench={bench} run={run} />,
    [COMPARE]: () => <Comparison runs={runs} selected={run} />,
    [PROFILE]: () => <Profiles key={id} bench={bench} run={run} report={report} />,
    [FAMILY]: () => <Family key={id} bench={bench} run={run} />,
  };
  return (
    <>
      <div class="run-head">
        <h2>
          {run.name} {!run.name.endsWith(title) && <span class="soft">{title}</span>}
        </h2>
        {!isCurrent && <OutOfDate bench={bench} run={run} project={project} />}
      </div>
      {!run.converged && (
        <p class="notice bad failed" role="alert">
          <strong>This fit did not converge, so none of its numbers is fit for advice.</strong> Overview says why, and
          what to try.
        </p>
      )}
      <Actions bench={bench} run={run} onDone={onDone} />
      <Tabs label="Results" names={names} current={tab} onChange={(name) => setWanted([name])} />
      <div ref={panel} role="tabpanel" aria-label={tab} aria-busy={isWaiting && (tab === PROFILE || !(tab in own))}>
        {own[tab]?.() ??
          (faults ? (
            <FaultList tone="bad" title="This run cannot be shown" faults={faults} />
          ) : sections?.length ? (
            <Sections sections={sections} heading={heading} onShow={(fault) => showIn(bench, run, fault)} />
          ) : (
            <Waiting>Drawing…</Waiting>
          ))}
      </div>
    </>
  );
}

/** A run's warning is about that run's files, which may not be the ones beside it. */
function showIn(bench: Bench, run: Run, fault: Fault): void {
  const { project } = bench.state;
  const file = fault.file?.replace(/#.*/, "") ?? "";
  if (project && contentsOf(project)[file] !== undefined && isRelated(project, run.project))
    bench.set({ sought: { fault } });
  else
    bench.set({
      notice: {
        tone: "plain",
        title: `${file} belongs to the model of ${shortName(run)}. To see it, press Edit beside that run.`,
        faults: [],
      },
    });
}

export function ResultsPane({ bench }: { bench: Bench }): JSX.Element {
  const { selected } = bench;
  return (
    <>
      <Runs bench={bench} />
      {selected ? (
        <RunResults bench={bench} run={selected} />
      ) : bench.state.busy ? (
        <Waiting>The results will appear here.</Waiting>
      ) : (
        <p class="empty">There are no runs yet. Press Fit, pick an example, or drop your files on the page.</p>
      )}
    </>
  );
}
