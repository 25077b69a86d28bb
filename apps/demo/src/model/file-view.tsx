import type { Fault } from "@wham-ts/formats";
import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { textOf } from "../files/paths.js";
import { contentsOf, modelFilesOf, withFile } from "../files/references.js";
import type { Bench, State } from "../state/bench.js";
import type { Project } from "../types.js";
import { Editor } from "./editor.js";
import type { Schema } from "./schema.js";

/** What the pane gives each of its views. */
export interface ViewProps {
  readonly bench: Bench;
  readonly project: Project;
  readonly schema: Schema;
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
  readonly sought: State["sought"];
}

/** The model file, or one that it extends. */
export function FileView({ bench, project, ...rest }: ViewProps): JSX.Element {
  const [wanted, setWanted] = useState(rest.sought?.fault.file);
  useLayoutEffect(() => setWanted(rest.sought?.fault.file), [rest.sought]);
  const names = modelFilesOf(project);
  const name = names.find((each) => each === wanted) ?? project.main;
  const onChange = (text: string): void =>
    bench.edit(withFile(bench.state.project ?? project, name, text), `typing in ${name}`, true);
  return (
    <>
      {names.length > 1 && (
        <select
          class="files"
          aria-label="File"
          value={name}
          onChange={({ currentTarget }) => setWanted(currentTarget.value)}
        >
          {names.map((each) => (
            <option key={each}>{each}</option>
          ))}
        </select>
      )}
      <Editor
        key={name}
        {...rest}
        name={name}
        text={name === project.main ? project.text : textOf(contentsOf(project)[name])}
        onChange={onChange}
      />
    </>
  );
}
