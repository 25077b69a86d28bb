// Opening what a user brings, and opening it again in another way.
import type { Fault } from "@wham-ts/formats";
import { faultsOf, helper } from "../engine/client.js";
import type { OpenOptions, Source } from "../engine/opening.js";
import type { Dropped } from "../files/dropping.js";
import type { Account } from "../types.js";
import type { Bench } from "./bench.js";
import { fit } from "./work.js";

/** An import, with its account or its faults. While the page lasts it can be done `again` with other options. */
export interface Opening {
  readonly account?: Account;
  readonly faults?: readonly Fault[];
  readonly again?: Source & { readonly dropped: Dropped; readonly options: OpenOptions };
}

export async function open(bench: Bench, files: Dropped | Promise<Dropped>, options: OpenOptions = {}): Promise<void> {
  bench.set({ notice: { tone: "plain", title: "Opening…", faults: [], isWaiting: true } });
  try {
    const dropped = await files;
    const opened = await helper.run("open", { dropped, current: bench.state.project, options });
    bench.set({ notice: undefined });
    if (opened.kind === "question") {
      const choices = opened.answers.map(
        ([label, more]) => [label, () => open(bench, dropped, { ...options, ...more })] as const,
      );
      bench.set({ opening: undefined, notice: { tone: "caution", title: opened.question, faults: [], choices } });
    } else if (opened.kind === "refusal") {
      bench.set({ opening: { faults: opened.faults, again: { ...opened.source, dropped, options } } });
    } else if (opened.kind === "tables") {
      const { project } = bench.state;
      const names = Object.keys(opened.files).join(", ");
      if (project) bench.edit({ ...project, files: { ...project.files, ...opened.files } }, `add ${names}`);
      const tone = opened.areAllUsed ? "plain" : "caution";
      bench.set({
        notice: { tone, title: "Added to the model's tables. Nothing was refitted.", faults: opened.notes },
      });
    } else {
      const { project, label, source, isReady, notes = [] } = opened;
      bench.replace(project, `open ${label}`);
      bench.set({
        opening: project.imported && { account: project.imported, again: source && { ...source, dropped, options } },
        notice: notes.length > 0 ? { tone: "caution", title: `Opened ${label}`, faults: notes } : undefined,
      });
      if (opened.fit) bench.addRun(opened.fit, project, "opened");
      else if (isReady) await fit(bench, label);
    }
  } catch (error) {
    bench.set({
      opening: undefined,
      notice: { tone: "bad", title: "That could not be opened", faults: faultsOf(error) },
    });
  }
}
