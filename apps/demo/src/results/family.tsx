import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { choicesIn } from "../choices/all.js";
import { valuesIn } from "../choices/chooser.js";
import { beside } from "../files/paths.js";
import { portable } from "../files/portable.js";
import { withFile } from "../files/references.js";
import { at, rewritten, type Tree, treeOf, withValue } from "../model/tree.js";
import { ManualLink } from "../parts/manual-link.js";
import { Sections } from "../parts/sections.js";
import type { Bench } from "../state/bench.js";
import { shortName } from "../state/changes.js";
import { explore } from "../state/work.js";
import type { Run } from "../types.js";
import { savePage, saveZip } from "./downloads.js";
import { firstFamily, withChoice } from "./family-file.js";
import { inThePagesWords } from "./wording.js";

interface Props {
  readonly bench: Bench;
  readonly run: Run;
}

const DESIGNS = {
  "one-at-a-time": "each option by itself",
  crossed: "every combination",
  cumulative: "each on top of the last",
};

function Adder({ bench, run, text, onChange }: Props & { text: string; onChange(text: string): void }): JSX.Element {
  const { schema } = bench.state;
  const groups = schema ? choicesIn(run.project.text, schema) : [];
  const [id, setId] = useState<string>();
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [typed, setTyped] = useState("");
  const all = groups.flatMap(({ choices }) => choices);
  const choice = all.find((each) => each.id === id) ?? all[0];
  if (!choice)
    return (
      <p class="caption">
        This model takes keys from another file or from YAML's aliases, so its choices cannot be listed. Write them in
        the family file below.
      </p>
    );
  const answers = choice.options ? ticked : valuesIn(typed).map(String);
  const pick = (own: string): void => {
    setId(own);
    setTicked([]);
    setTyped("");
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    onChange(withChoice(text, treeOf(run.project.text) as Tree, choice, answers));
    pick(choice.id);
  };
  return (
    <form class="row adder" onSubmit={onSubmit}>
      <select aria-label="Choice to vary" value={choice.id} onChange={({ currentTarget }) => pick(currentTarget.value)}>
        {all.map((each) => (
          <option key={each.id}>{each.id}</option>
        ))}
      </select>
      <span>is {choice.current || choice.usual || "not set"}. Try also</span>
      {choice.options ? (
        choice.options
          .filter((option) => option !== choice.current)
          .map((option) => (
            <label key={option}>
              <input
                type="checkbox"
                checked={ticked.includes(option)}
                onChange={({ currentTarget }) =>
                  setTicked(currentTarget.checked ? [...ticked, option] : ticked.filter((each) => each !== option))
                }
              />{" "}
              {option}
            </label>
          ))
      ) : (
        <input
          type="text"
          aria-label="Values to try"
          placeholder="values, with commas"
          value={typed}
          onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        />
      )}
      <button type="submit" disabled={answers.length === 0 || !treeOf(text)}>
        Add to the family
      </button>
    </form>
  );
}

/** Variations on a run's model, fitted together. The family file's text is the one truth, as the model file's is. */
export function Family({ bench, run }: Props): JSX.Element {
  const text = run.familyText ?? firstFamily(run.project);
  const tree = treeOf(text);
  const { family } = run;
  const setText = (own: string, isTyping = false): void =>
    bench.amend(run, "familyText", own, "change the family", isTyping);
  const set = (path: string[], value: unknown): void => tree && setText(rewritten(text, withValue(tree, path, value)));
  const tick = (label: string, path: string[], value: unknown): JSX.Element => (
    <label>
      <input
        type="checkbox"
        checked={at(tree, path) !== undefined}
        onChange={({ currentTarget }) => set(path, currentTarget.checked ? value : undefined)}
      />{" "}
      {label}
    </label>
  );
  const sections = useMemo(
    () =>
      family &&
      inThePagesWords(family.report).sections.map(({ title, items }) => ({
        title,
        items: [{ type: "heading", title } as const, ...items],
      })),
    [family],
  );
  const files = (own: string) => portable(withFile(run.project, beside(run.project.main, "family.yaml"), own));
  return (
    <div class="sections">
      <div class="panel family">
        <p class="caption">
          Fit variations on the model of {shortName(run)} together, and see what each does to the stock and to the
          advised catch. <ManualLink place="families.html#the-family-file" about="families" />
        </p>
        <Adder bench={bench} run={run} text={text} onChange={setText} />
        <textarea
          aria-label="The family file"
          data-history
          rows={Math.min(14, text.split("\n").length + 1)}
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value, true)}
        />
        <div class="row adder">
          <button
            type="button"
            class="primary"
            disabled={bench.state.busy !== undefined || (tree && !tree.choices)}
            onClick={() => explore(bench, run, text)}
          >
            Fit the family
          </button>
          <select
            aria-label="Design"
            value={String(tree?.design ?? "crossed")}
            onChange={({ currentTarget }) => set(["design"], currentTarget.value)}
          >
            {Object.entries(DESIGNS).map(([design, words]) => (
              <option key={design} value={design}>
                {words}
              </option>
            ))}
          </select>
          {tick("with peels and hindcasts", ["diagnostics"], { retro: 5, hindcast: 3 })}
          {tick("with an ensemble", ["ensemble"], "equal")}
        </div>
      </div>
      {family && sections && (
        <>
          {family.text !== text && (
            <p class="notice caution">
              These results are of the family file as it was. Fit the family again to bring them up to date.
            </p>
          )}
          <div class="row actions">
            <span>Download the family's</span>
            <button type="button" onClick={() => savePage("family.html", family.report)}>
              report
            </button>
            <button type="button" onClick={() => saveZip("family-tables.zip", family.tables)}>
              tables
            </button>
            <button type="button" onClick={() => saveZip("family.zip", files(family.text))}>
              files
            </button>
          </div>
          <Sections sections={sections} />
        </>
      )}
    </div>
  );
}
