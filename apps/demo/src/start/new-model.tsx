import type { JSX, TargetedEvent } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { ManualLink } from "../parts/manual-link.js";
import { keepSetting, setting } from "../state/storage.js";
import type { Project } from "../types.js";
import { type Boxes, begun, countOf, EMPTY_FORM, type Kind, USUAL, usualName } from "./from-tables.js";

const STORED = "pasted tables";
const BY_AGE = "year\t1\t2\t3\t…\n1990\t";
const WORDS = {
  fleets: { title: "Fleet", totals: "Total catch in weight", ages: "Catch at age", add: "Add a fleet" },
  indices: { title: "Survey", totals: "Index", ages: "Survey at age", add: "Add a survey" },
};

/** What is pasted is stored as it comes, so that it outlasts a reload. */
export function NewModel({ onBegin, onClose }: { onBegin(project: Project): void; onClose(): void }): JSX.Element {
  const [boxes, setBoxes] = useState(() => setting<Boxes>(STORED, EMPTY_FORM));
  const [isTried, setIsTried] = useState(false);
  const [cleared, setCleared] = useState<Boxes>();
  const form = useRef<HTMLFormElement>(null);
  const { notes, project } = useMemo(() => begun(boxes), [boxes]);
  const put = (next: Boxes): void => {
    setBoxes(next);
    keepSetting(STORED, next);
  };
  const bound = (id: string, title: string, usual = "") => ({
    id,
    value: boxes[id] ?? usual,
    "aria-label": title,
    "aria-invalid": isTried && notes[id]?.isFault,
    onInput: ({ currentTarget }: TargetedEvent<HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement>) =>
      put({ ...boxes, [id]: currentTarget.value }),
  });
  const note = (id: string): JSX.Element | false => {
    const own = notes[id];
    return !!own && (isTried || !!boxes[id]) && <span class={own.isFault ? "refusal" : "read"}>{own.text}</span>;
  };
  const line = (id: string, label: string, usual = "", owner = ""): JSX.Element => (
    <label>
      {label}
      <input type="text" {...bound(id, owner + label, usual)} />
      {note(id)}
    </label>
  );
  const box = (id: string, label: string, help: string, example: string, owner = ""): JSX.Element => (
    <label>
      <b>{label}</b>
      <span class="help">{help}</span>
      <textarea rows={5} wrap="off" spellcheck={false} placeholder={example} {...bound(id, owner + label)} />
      {note(id)}
    </label>
  );
  const sources = (kind: Kind): JSX.Element => (
    <>
      {Array.from({ length: countOf(boxes, kind) }, (_, k) => {
        const [id, words, owner] = [`${kind}.${k}`, WORDS[kind], `${WORDS[kind].title} ${k + 1}: `];
        return (
          <fieldset key={id} class="panel">
            <legend>
              {words.title} {k + 1}
              {k > 0 && <span class="help"> If you leave it empty, it is left out of the model.</span>}
            </legend>
            <div class="boxes">
              {box(
                `${id}.totals`,
                words.totals,
                "The year, the value, and perhaps its CV.",
                "year\tvalue\tcv\n1990\t1250\t0.1",
                owner,
              )}
              {box(
                `${id}.ages`,
                words.ages,
                "The year, and numbers or shares by age. Without totals, give numbers.",
                `${BY_AGE}120\t340\t95`,
                owner,
              )}
            </div>
            <div class="lines">
              {line(`${id}.name`, "Name", usualName(kind, k), owner)}
              {line(`${id}.cv`, "CV, if the table has none", USUAL[kind].cv, owner)}
              {line(`${id}.n`, "Sample size, if there is no column n", USUAL[kind].n, owner)}
              {kind === "indices" && line(`${id}.time`, "Time of year, from 0 to 1", USUAL.indices.time, owner)}
              {kind === "indices" && (
                <label>
                  The index is in
                  <select {...bound(`${id}.units`, `${owner}The index is in`, USUAL.indices.units)}>
                    <option>numbers</option>
                    <option>biomass</option>
                  </select>
                </label>
              )}
            </div>
          </fieldset>
        );
      })}
      <p>
        <button type="button" onClick={() => put({ ...boxes, [kind]: String(countOf(boxes, kind) + 1) })}>
          {WORDS[kind].add}
        </button>
      </p>
    </>
  );
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    setIsTried(true);
    if (project) onBegin(project);
    else [...(form.current?.querySelectorAll<HTMLElement>("[id]") ?? [])].find(({ id }) => notes[id]?.isFault)?.focus();
  };
  const toggleCleared = (): void => {
    setCleared(cleared ? undefined : boxes);
    put(cleared ?? EMPTY_FORM);
    setIsTried(false);
  };
  const biology = "A row for each year, or one row for all years.";
  return (
    <main class="new-model">
      <form ref={form} onSubmit={onSubmit}>
        <h2>A new model from tables</h2>
        <p>
          Copy each table from your spreadsheet with its headings, and paste it into its box. The model takes its years
          and ages from the catch, and you can change all of it afterwards.{" "}
          <ManualLink place="workbench.html#a-new-model-from-pasted-tables" />
        </p>
        {sources("fleets")}
        {sources("indices")}
        <fieldset class="panel">
          <legend>The stock</legend>
          <div class="boxes">
            {box("weight", "Weight at age", biology, `${BY_AGE}0.1\t0.4\t0.9`)}
            {box("maturity", "Maturity at age", biology, "0\t0.5\t1\t…")}
            {box("mortality", "Natural mortality", "A row for each year, one row for all years, or one number.", "0.2")}
          </div>
          <div class="lines">
            {line("name", "Name of the stock")}
            {line("spawningTime", "Spawning time, from 0 to 1")}
            {line("biomass", "Unit of the catch")}
            {line("weightUnit", "Unit of a fish's weight")}
          </div>
        </fieldset>
        <div class="row">
          <button type="submit" class="primary">
            Make the model and fit it
          </button>
          <button type="button" onClick={onClose}>
            Back
          </button>
          <button type="button" onClick={toggleCleared}>
            {cleared ? "Bring back what was cleared" : "Clear the boxes"}
          </button>
        </div>
      </form>
    </main>
  );
}
