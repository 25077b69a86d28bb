import type { JSX } from "preact";
import { faultsOf, helper } from "../engine/client.js";
import type { Bench } from "../state/bench.js";
import type { Project } from "../types.js";

/** For a model whose keys or data are in places that the controls and the grid do not reach. */
export function WriteOut({ bench, project }: { bench: Bench; project: Project }): JSX.Element {
  const onClick = (): Promise<void> =>
    helper.run("writeOut", project).then(
      (own) => bench.replace(own, "write the model out"),
      (error) => bench.set({ notice: { tone: "bad", title: "Mend the model first", faults: faultsOf(error) } }),
    );
  return (
    <button type="button" title="The model stays the same, but its comments go." onClick={onClick}>
      Write it out as one file, with its data in tables
    </button>
  );
}
