import { describeFault, type Fault } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { helper } from "../engine/client.js";
import { helpAt, type Schema } from "../model/schema.js";
import { WriteOut } from "../model/write-out.js";
import { Field } from "../parts/field.js";
import { ManualLink } from "../parts/manual-link.js";
import type { Bench } from "../state/bench.js";
import type { Project } from "../types.js";
import { borrowing, type Choice, choicesIn, choose, forgetting, optionsOf } from "./all.js";
import { valuesIn } from "./chooser.js";
import { placeOf } from "./manual.js";

interface Props {
  readonly bench: Bench;
  readonly project: Project;
  readonly schema: Schema;
}

/** What a change breaks in a model that was sound: its faults, and parameters that no data could then tell apart. */
async function harmOf(before: Project, after: Project): Promise<readonly Fault[]> {
  const troubles = async (project: Project): Promise<readonly Fault[]> => {
    const { faults, warnings } = await helper.run("check", project);
    return faults.length > 0 ? faults : warnings.filter(({ name }) => name === "confounded");
  };
  const found = await troubles(after);
  return found.length > 0 && (await troubles(before)).length === 0 ? found : [];
}

const hasOneAnswer = ({ options = [], current }: Choice): boolean => options.every((option) => option === current);

/** A control, with any that stand beside it. */
const linesOf = (choices: readonly Choice[]): Choice[][] =>
  choices.flatMap((choice, k) =>
    choice.isBeside
      ? []
      : [choices[k + 1]?.isBeside && !hasOneAnswer(choices[k + 1]) ? [choice, choices[k + 1]] : [choice]],
  );

export function ChoicesView({ bench, project, schema }: Props): JSX.Element {
  const [sought, setSought] = useState("");
  const [refusal, setRefusal] = useState<{ id: string; text: string }>();
  const borrows = borrowing(project.text);
  const groups = choicesIn(project.text, schema);
  if (borrows)
    return (
      <div class="padded">
        <p class="caption">This model {borrows}, so these controls cannot show it. Change it under Model file, or:</p>
        <WriteOut bench={bench} project={project} />
      </div>
    );
  if (groups.length === 0)
    return (
      <p class="caption padded">
        There is nothing to choose until the model file can be read and names its stocks. Mend it under Model file.
      </p>
    );

  async function answer({ id }: Choice, given: string): Promise<void> {
    // Leaving a box and choosing elsewhere can both come before the page is drawn again.
    const before = bench.state.project as Project;
    const choice = choicesIn(before.text, schema)
      .flatMap(({ choices }) => choices)
      .find((each) => each.id === id);
    if (!choice) return;
    if (!choice.options && valuesIn(given).some((each) => String(each).includes(","))) {
      const text = `"${given}" could be read in two ways. Use a decimal point, no thousands mark, and a space after each comma of a list.`;
      return setRefusal({ id, text });
    }
    const after = choose(before, choice, given, schema);
    setRefusal(undefined);
    bench.edit(after, `${choice.name}: ${given || "the default"}`);
    const step = bench.history.last;
    const harm = await harmOf(before, after).catch(() => []);
    if (harm.length === 0 || bench.history.last !== step) return;
    bench.takeBack(forgetting(before, choice, given));
    const why = harm.map(({ key, message }) => describeFault({ key, message })).join(" ");
    setRefusal({ id, text: `"${given}" was taken back, since the model could not be fitted with it. ${why}` });
  }

  const control = (choice: Choice, id: string): JSX.Element =>
    choice.options ? (
      <select
        key={choice.id}
        id={choice.isBeside ? undefined : id}
        aria-label={choice.id}
        aria-describedby={`${id}-help`}
        value={choice.current}
        onChange={({ currentTarget }) => answer(choice, currentTarget.value)}
      >
        {optionsOf(choice, project).map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    ) : (
      <Field
        key={choice.id}
        id={id}
        aria-label={choice.id}
        aria-describedby={`${id}-help`}
        value={choice.current}
        placeholder={choice.usual}
        onCommit={(typed) => answer(choice, typed)}
      />
    );

  const words = sought.toLowerCase().split(/\s+/);
  const isSought = ([{ id, path }]: Choice[]): boolean =>
    words.every((word) => `${id} ${path.join(" ")}`.toLowerCase().includes(word));
  const shown = groups
    .map(({ title, choices }) => ({ title, lines: linesOf(choices).filter(isSought) }))
    .filter(({ lines }) => lines.length > 0);
  return (
    <div class="choices">
      <input
        type="search"
        aria-label="Find a choice"
        placeholder="Find a choice, such as mortality or catch options"
        value={sought}
        onInput={({ currentTarget }) => setSought(currentTarget.value)}
      />
      {shown.length === 0 && (
        <p class="caption">No choice has those words. Every key can be written under Model file.</p>
      )}
      {shown.map(({ title, lines }, g) => (
        <details key={title} open>
          <summary>{title}</summary>
          {lines.map((line, k) => {
            const [{ id, label, path, about = path }] = line;
            const own = `choice-${g}-${k}`;
            return (
              <div key={id} class="choice">
                <label for={own}>{label}</label>
                <div class="answer">{line.map((each) => control(each, own))}</div>
                <p class="help">
                  <span id={`${own}-help`}>{helpAt(schema, about)?.replace(/ (Default: |It is required).*/, "")}</span>{" "}
                  <ManualLink place={placeOf(path)} about={label} />
                </p>
                {line.some((each) => each.id === refusal?.id) && (
                  <p class="refusal" role="alert">
                    {refusal?.text}
                  </p>
                )}
              </div>
            );
          })}
        </details>
      ))}
    </div>
  );
}
