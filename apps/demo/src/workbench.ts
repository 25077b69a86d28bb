// The state of the page, and everything that changes it.
import type { Fault } from "@wham-ts/formats";
import { useEffect, useRef, useState } from "preact/hooks";
import { examples } from "wham/examples";
import { faultsOf, fitter, helper } from "./engine/client.js";
import { forgetRun, keepProject, keepRun, recall } from "./storage.js";
import type { Diagnostic, Fitted, Progress, Project, Run } from "./types.js";

export const EXAMPLES = {
  "example-stock": "One stock",
  "example-regions": "Two regions",
  "example-growth": "Growth",
  "example-sam": "SAM",
  "example-flounder": "Sexes, discards and tags",
};
export const DIAGNOSTICS: Record<Diagnostic, string> = {
  retrospective: "Retrospective",
  residuals: "Residuals",
  jitter: "Jitter",
};

export interface Notice {
  readonly tone: "bad" | "caution";
  readonly title: string;
  readonly faults: readonly Fault[];
  /** Buttons below the faults, by their labels. */
  readonly choices?: readonly (readonly [label: string, choose: () => void])[];
}

export interface Workbench {
  readonly project?: Project;
  readonly runs: readonly Run[];
  readonly selected?: Run;
  readonly busy?: Progress & { readonly title: string };
  readonly notice?: Notice;
  edit(project: Project): void;
  loadExample(name: string): void;
  open(files: Iterable<File>): Promise<void>;
  fit(): void;
  diagnose(run: Run, kind: Diagnostic): Promise<boolean>;
  cancel(): void;
  select(run: Run): void;
  update(run: Run): void;
  remove(run: Run): void;
  dismiss(): void;
}

export function useWorkbench(): Workbench {
  const [project, setProject] = useState<Project>();
  const [runs, setRuns] = useState<readonly Run[]>([]);
  const [selectedId, setSelectedId] = useState<string>();
  const [busy, setBusy] = useState<Workbench["busy"]>();
  const [notice, setNotice] = useState<Notice>();
  const lastJob = useRef(0);
  const runCount = useRef(0);

  const edit = (next: Project): void => {
    setProject(next);
    keepProject(next);
  };
  const update = async (run: Run): Promise<void> => {
    setRuns((all) => [...all.filter(({ id }) => id !== run.id), run].sort((a, b) => a.created - b.created));
    if (await keepRun(run)) return;
    const message = "This browser would not store it. Download the fit if you want to keep it.";
    setNotice({ tone: "caution", title: `${run.name} will be lost on a reload`, faults: [{ message }] });
  };
  const addRun = (fit: Fitted, source: Project, label?: string): void => {
    const created = Date.now();
    const name = `${++runCount.current}${label ? `: ${label}` : ""}`;
    update({ ...fit, id: String(created), name: `Run ${name}`, created, project: source });
    setSelectedId(String(created));
  };

  /** One job at a time: a new one takes the place of any that is running. True if it ended well. */
  async function working(
    title: string,
    failure: string,
    job: (onProgress: (now: Progress) => void) => Promise<void>,
  ): Promise<boolean> {
    const id = ++lastJob.current;
    if (busy) fitter.cancel();
    setBusy({ title, text: "starting" });
    try {
      await job((progress) => setBusy({ ...progress, title }));
      return true;
    } catch (error) {
      const faults = faultsOf(error);
      if (faults.length > 0) setNotice({ tone: "bad", title: failure, faults });
      return false;
    } finally {
      if (id === lastJob.current) setBusy(undefined);
    }
  }
  const fit = (source: Project, label?: string): Promise<boolean> =>
    working("Fitting", "The model cannot be fitted", async (onProgress) =>
      addRun(await fitter.run("fit", source, onProgress), source, label),
    );

  function loadExample(name: string): void {
    const {
      main,
      files: { [main]: text, ...files },
    } = examples[name];
    setNotice(undefined);
    edit({ main, text, files });
    fit({ main, text, files }, EXAMPLES[name as keyof typeof EXAMPLES].toLowerCase());
  }

  /** `object` is the model that was chosen among those in one of R's files. */
  async function open(given: Iterable<File>, object?: string): Promise<void> {
    const files = [...given];
    try {
      const read = files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())] as const);
      const dropped = Object.fromEntries(await Promise.all(read));
      const [label] = Object.keys(dropped);
      if (label === undefined) return;
      const opened = await helper.run("open", { dropped, current: project, object });
      if ("objects" in opened) {
        const choices = opened.objects.map((name) => [name, () => open(files, name)] as const);
        return setNotice({ tone: "caution", title: `${label} holds several models. Choose one.`, faults: [], choices });
      }
      const { notes, check } = opened;
      edit(opened.project);
      setNotice(
        check || notes.length > 0
          ? {
              tone: check?.hasFailed ? "bad" : "caution",
              title: check?.verdict ?? "Assumed or left out",
              faults: notes,
            }
          : undefined,
      );
      if (opened.fit) addRun(opened.fit, opened.project, "opened");
      else await fit(opened.project, object ?? (Object.keys(dropped).length === 1 ? label : undefined));
    } catch (error) {
      setNotice({ tone: "bad", title: "That could not be opened", faults: faultsOf(error) });
    }
  }

  useEffect(() => {
    recall().then((kept) => {
      setRuns(kept.runs);
      runCount.current = Math.max(0, ...kept.runs.map(({ name }) => Number(/^Run (\d+)/.exec(name)?.[1] ?? 0)));
      if (kept.project) setProject(kept.project);
      else loadExample("example-stock");
    });
  }, []);

  return {
    project,
    runs,
    selected: runs.find(({ id }) => id === selectedId) ?? runs.at(-1),
    busy,
    notice,
    edit,
    loadExample,
    open,
    update,
    fit() {
      setNotice(undefined);
      if (project) fit(project);
    },
    diagnose: (run, kind) =>
      working(DIAGNOSTICS[kind], `${DIAGNOSTICS[kind]} could not be run`, async (onProgress) => {
        const found = await fitter.run("diagnose", { stored: run.stored, kind }, onProgress);
        await update({ ...run, ...found, seconds: run.seconds });
      }),
    cancel: () => fitter.cancel(),
    select: ({ id }) => setSelectedId(id),
    remove(run) {
      setRuns((all) => all.filter(({ id }) => id !== run.id));
      forgetRun(run);
    },
    dismiss: () => setNotice(undefined),
  };
}
