import type { Fault } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import { FaultList } from "../fault-list.js";
import { saveProject } from "../results/downloads.js";
import { Tabs } from "../tabs.js";
import type { Project } from "../types.js";
import { useAnswer } from "../use-answer.js";
import { choicesIn } from "./choices.js";
import { Editor } from "./editor.js";
import type { Schema } from "./schema.js";

const NONE: readonly Fault[] = [];
const HINT = 'If the input is right as it is, list the name in brackets under "acknowledge" in the model file.';

function Choices({
  text,
  schema,
  onChange,
}: {
  text: string;
  schema: Schema;
  onChange(text: string): void;
}): JSX.Element {
  const groups = useMemo(() => choicesIn(text, schema), [text, schema]);
  // The controls read this file alone, and would show a default where the base has something else.
  if (/^["']?extends["']?\s*:\s*[^\s#]/m.test(text))
    return <p class="caption">This model extends another file, so change it in the next tab.</p>;
  if (groups.length === 0)
    return (
      <p class="caption">
        There is nothing to choose until the model file names its stocks and fleets. Edit it in the next tab.
      </p>
    );
  return (
    <div class="choices">
      {groups.map(({ title, choices }) => (
        <fieldset key={title}>
          <legend>{title}</legend>
          {choices.map(({ label, options, current, choose }) => (
            <label key={label}>
              <span>{label}</span>
              <select
                aria-label={`${title}: ${label}`}
                value={current}
                onChange={({ currentTarget }) => onChange(choose(currentTarget.value))}
              >
                {options.map((option) => (
                  <option key={option}>{option}</option>
                ))}
              </select>
            </label>
          ))}
        </fieldset>
      ))}
    </div>
  );
}

/** The model file's text is the one truth, which both the controls and the editor show and change. */
export function ModelPane({
  project,
  onEdit,
  onFit,
}: {
  project: Project;
  onEdit(project: Project): void;
  onFit(): void;
}): JSX.Element {
  const [tab, setTab] = useState("Choices");
  const schema = useAnswer(() => helper.run("schema", undefined), []).value as Schema | undefined;
  const { faults = NONE, warnings = NONE } = useAnswer(() => helper.run("check", project), [project]).value ?? {};
  const onChange = (text: string): void => onEdit({ ...project, text });
  return (
    <aside aria-label="The model">
      <div class="bar">
        <Tabs
          label="Ways to change the model"
          names={["Choices", "Model file", "Tables"]}
          current={tab}
          onChange={setTab}
        />
        <button type="button" class="primary" title="Ctrl-Enter" onClick={onFit}>
          Fit
        </button>
      </div>
      <div class="body" role="tabpanel">
        {schema && tab === "Choices" && <Choices text={project.text} schema={schema} onChange={onChange} />}
        {schema && tab === "Model file" && (
          <Editor
            name={project.main}
            text={project.text}
            schema={schema}
            faults={faults}
            warnings={warnings}
            onChange={onChange}
          />
        )}
        {tab === "Tables" && (
          <div class="choices">
            <p class="caption">
              Drop CSV or Excel files on the page to add them, or to replace those of the same name.
            </p>
            <ul>
              {Object.keys(project.files).map((name) => (
                <li key={name}>{name}</li>
              ))}
            </ul>
            <button type="button" onClick={() => saveProject(project)}>
              Download the model and its tables
            </button>
          </div>
        )}
      </div>
      {faults.length > 0 && <FaultList tone="bad" title="To mend before fitting" faults={faults} />}
      {warnings.length > 0 && (
        <FaultList
          tone="caution"
          title={warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`}
          faults={warnings}
          hint={HINT}
        />
      )}
    </aside>
  );
}
