import type { Fault } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { ChoicesView } from "../choices/choices-view.js";
import { helper } from "../engine/client.js";
import { isModelName } from "../files/paths.js";
import { FaultList } from "../parts/fault-list.js";
import { useLazy } from "../parts/lazy.js";
import { Tabs } from "../parts/tabs.js";
import { useAnswer } from "../parts/use-answer.js";
import { Waiting } from "../parts/waiting.js";
import type { Bench } from "../state/bench.js";
import { fit } from "../state/work.js";
import type { Project } from "../types.js";
import type { ViewProps } from "./file-view.js";

export const [CHOICES, FILE, TABLES] = ["Choices", "Model file", "Tables"];
const NONE: readonly Fault[] = [];
const HINT =
  'If the input is right as it is, add the name of the warning, which is shown in brackets, to the list "acknowledge" in the model file.';

const VIEWS: Record<string, () => Promise<(props: ViewProps) => JSX.Element>> = {
  [FILE]: async () => (await import("./file-view.js")).FileView,
  [TABLES]: async () => (await import("../tables/tables-view.js")).TablesView,
};

function LazyView({ tab, ...props }: ViewProps & { tab: string }): JSX.Element {
  const { value: View, faults } = useLazy(VIEWS[tab]);
  if (faults) return <p class="caption padded">{faults[0].message}</p>;
  return View ? <View {...props} /> : <Waiting>Loading…</Waiting>;
}

/** The model file's text is the one truth, which both the controls and the editor show and change. */
export function ModelPane({
  bench,
  project,
  tab,
  onTab,
}: {
  bench: Bench;
  project: Project;
  tab: string;
  onTab(name: string): void;
}): JSX.Element {
  const { schema, sought } = bench.state;
  const checked = useAnswer(() => helper.run("check", project), [project]);
  const [faults, warnings] = [checked.value?.faults ?? checked.faults ?? NONE, checked.value?.warnings ?? NONE];
  const file = sought?.fault.file?.replace(/#.*/, "");
  const tabSought = sought && (file && file in project.files && !isModelName(file) ? TABLES : FILE);
  useLayoutEffect(() => {
    if (tabSought) onTab(tabSought);
  }, [sought]);
  const onChange = (name: string): void => {
    bench.set({ sought: undefined });
    onTab(name);
  };
  const onShow = (fault: Fault): void => bench.set({ sought: { fault } });
  return (
    <aside aria-label="The model">
      <div class="bar">
        <Tabs label="Ways to change the model" names={[CHOICES, FILE, TABLES]} current={tab} onChange={onChange} />
        <button type="button" class="primary" title="Ctrl-Enter" onClick={() => fit(bench)}>
          Fit
        </button>
      </div>
      <div class="body" role="tabpanel" aria-label={tab}>
        {!schema ? (
          <Waiting>Loading…</Waiting>
        ) : tab === CHOICES ? (
          <ChoicesView bench={bench} project={project} schema={schema} />
        ) : (
          <LazyView
            key={tab}
            {...{ tab, bench, project, schema, faults, warnings }}
            sought={tab === tabSought ? sought : undefined}
          />
        )}
      </div>
      <div class="findings" aria-busy={checked.isWaiting}>
        {faults.length > 0 && (
          <FaultList tone="bad" title="Mend these faults before fitting" faults={faults} onShow={onShow} />
        )}
        {warnings.length > 0 && (
          <FaultList
            tone="caution"
            title={warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`}
            faults={warnings}
            hint={HINT}
            onShow={onShow}
          />
        )}
      </div>
    </aside>
  );
}
