import { writeYaml } from "@wham-ts/formats";
import { download } from "@wham-ts/report/browser";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import type { Recent } from "../engine/outlook.js";
import { rewritten, treeOf, withValue } from "../model/tree.js";
import { FaultList } from "../parts/fault-list.js";
import { Field } from "../parts/field.js";
import { Items } from "../parts/sections.js";
import { useAnswer } from "../parts/use-answer.js";
import { Waiting } from "../parts/waiting.js";
import type { Bench } from "../state/bench.js";
import { isRelated } from "../state/changes.js";
import type { Plan, Rule, Run } from "../types.js";
import { scenarioOf, scenariosOf } from "./plans.js";

interface Props {
  readonly bench: Bench;
  readonly run: Run;
}

const [USUAL_YEARS, MOST_YEARS] = [3, 30];

function Year({
  year,
  rule,
  rules,
  onChange,
}: {
  year: number;
  rule: Rule;
  rules: Recent["rules"];
  onChange(rule: Rule, isDragged?: boolean): void;
}): JSX.Element {
  const [isWrong, setIsWrong] = useState(false);
  const { by, value } = rule;
  const { name, value: usual } = rules[by] ?? { name: by, value: 1 };
  const onCommit = (typed: string): void => {
    const isNumber = typed !== "" && Number.isFinite(Number(typed)) && Number(typed) >= 0;
    setIsWrong(!isNumber);
    if (isNumber) onChange({ by, value: Number(typed) });
  };
  const onRule = (own: Rule["by"]): void => onChange({ by: own, value: rules[own]?.value ?? 1 });
  return (
    <div class="year">
      <span>{year}</span>
      <select
        aria-label={`Rule in ${year}`}
        value={by}
        onChange={({ currentTarget }) => onRule(currentTarget.value as Rule["by"])}
      >
        {Object.entries(rules).map(([key, each]) => (
          <option key={key} value={key}>
            {each.name}
          </option>
        ))}
      </select>
      {by !== "ices" && (
        <>
          <Field aria-label={`${name} in ${year}`} value={String(value)} onCommit={onCommit} />
          <input
            type="range"
            aria-label={`Slider for ${year}`}
            min={0}
            max={Math.max(4 * usual, value)}
            step={usual / 20}
            value={value}
            onInput={({ currentTarget }) =>
              onChange({ by, value: Number(currentTarget.valueAsNumber.toPrecision(6)) }, true)
            }
          />
        </>
      )}
      {isWrong && (
        <p class="refusal" role="alert">
          Give a number of 0 or more, without commas.
        </p>
      )}
    </div>
  );
}

/** The kept projections, which are in the run's advice sheet and in its downloads. */
function Kept({
  bench,
  run,
  plan,
  canKeep,
  onShow,
}: Props & { plan: Plan; canKeep: boolean; onShow(plan: Plan): void }): JSX.Element {
  const [name, setName] = useState("");
  const { plans = {} } = run;
  const { project } = bench.state;
  const tree = project && isRelated(project, run.project) ? treeOf(project.text) : undefined;
  const own = name.trim();
  const isTaken = Object.hasOwn(plans, own) || Object.hasOwn(treeOf(run.project.text)?.projections ?? {}, own);
  const keep = (event: Event): void => {
    event.preventDefault();
    bench.amend(run, "plans", { ...plans, [own]: plan }, `keep the projection ${own}`);
    setName("");
  };
  const remove = (each: string): void => {
    const { [each]: _, ...others } = plans;
    bench.amend(run, "plans", others, `delete the projection ${each}`);
  };
  const write = (each: string): void => {
    if (!project || !tree) return;
    const text = rewritten(project.text, withValue(tree, ["projections", each], scenarioOf(plans[each])));
    bench.edit({ ...project, text }, `add the projection ${each}`);
  };
  return (
    <>
      <form class="row" onSubmit={keep}>
        <input
          type="text"
          aria-label="Name of the projection"
          placeholder="A name for this projection"
          value={name}
          onInput={({ currentTarget }) => setName(currentTarget.value)}
        />
        <button type="submit" disabled={!own || !canKeep}>
          {isTaken ? "Replace" : "Keep"}
        </button>
      </form>
      {Object.keys(plans).length > 0 && (
        <>
          <ul class="kept">
            {Object.entries(plans).map(([each, rules]) => (
              <li key={each} class="row">
                <b>{each}</b>
                <button type="button" aria-label={`Show ${each}`} onClick={() => onShow(rules)}>
                  Show
                </button>
                <button
                  type="button"
                  aria-label={`Add to the model: ${each}`}
                  title="Every later fit then has it."
                  disabled={!tree}
                  onClick={() => write(each)}
                >
                  Add to the model
                </button>
                <button type="button" aria-label={`Delete ${each}`} onClick={() => remove(each)}>
                  Delete
                </button>
              </li>
            ))}
          </ul>
          <button
            type="button"
            onClick={() =>
              download("scenarios.yaml", writeYaml({ projections: scenariosOf(plans) }), "application/yaml")
            }
          >
            Download them for wham project
          </button>
        </>
      )}
    </>
  );
}

function Planner({ bench, run, recent: { year, rules } }: Props & { recent: Recent }): JSX.Element {
  const plan = run.plan ?? Array.from({ length: USUAL_YEARS }, (): Rule => ({ by: "f", value: rules.f?.value ?? 0 }));
  const { value, faults, isWaiting } = useAnswer(
    () => helper.run("outlook", { stored: run.stored, plan }),
    [JSON.stringify(plan)],
  );
  const setPlan = (own: Plan, isDragged = false): void =>
    bench.amend(run, "plan", own, "change the projection", isDragged);
  return (
    <div class="items projection">
      <div class="panel">
        <h4>Fishing in the coming years</h4>
        <p class="caption">Type a value, or drag. Nothing is refitted.</p>
        {plan.map((rule, k) => (
          <Year
            key={k}
            year={year + k + 1}
            rule={rule}
            rules={rules}
            onChange={(own, isDragged) => setPlan(plan.with(k, own), isDragged)}
          />
        ))}
        <p class="row">
          <button
            type="button"
            disabled={plan.length >= MOST_YEARS}
            onClick={() => setPlan([...plan, plan[plan.length - 1]])}
          >
            Add a year
          </button>
          <button type="button" disabled={plan.length === 1} onClick={() => setPlan(plan.slice(0, -1))}>
            Drop the last
          </button>
          <button type="button" onClick={() => setPlan(plan.map(() => plan[0]))}>
            All like {year + 1}
          </button>
        </p>
      </div>
      <div aria-busy={isWaiting}>
        {value ? <Items items={[value.figure]} /> : !faults && <Waiting>Projecting…</Waiting>}
      </div>
      <div class="wide sections" aria-busy={isWaiting}>
        {faults && <FaultList tone="bad" title="This cannot be projected" faults={faults} />}
        {value?.reason && (
          <FaultList tone="caution" title="The projection stops" faults={[{ message: value.reason }]} />
        )}
        {value && <Items items={[value.table]} />}
      </div>
      <div class="panel wide">
        <h4>Keep this projection</h4>
        <p class="caption">It then stays with this run, and is in its Overview, its advice sheet and its tables.</p>
        <Kept bench={bench} run={run} plan={plan} canKeep={!isWaiting && !faults} onShow={setPlan} />
      </div>
    </div>
  );
}

/** A fit that failed gives no catches or risks until they are asked for, and then each is stamped. */
export function Projection({ bench, run }: Props): JSX.Element {
  const [isInsisted, setIsInsisted] = useState(false);
  const { value, faults } = useAnswer(() => helper.run("recent", run.stored), []);
  if (!run.converged && !isInsisted)
    return (
      <FaultList
        tone="caution"
        title="No catches or risks are offered, since this fit did not converge"
        faults={[
          {
            message: "The search did not reach the best estimates, so the catches and their intervals may be far off.",
          },
        ]}
        choices={[["Project it all the same", () => setIsInsisted(true)]]}
      />
    );
  if (faults) return <FaultList tone="bad" title="This fit cannot be projected" faults={faults} />;
  return value ? <Planner bench={bench} run={run} recent={value} /> : <Waiting>Projecting…</Waiting>;
}
