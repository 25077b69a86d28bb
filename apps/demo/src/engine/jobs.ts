// What the page can ask of a worker.
import {
  Assessment,
  comparableGroups,
  type Fault,
  type Folder,
  fitModel,
  fitReport,
  InputError,
  jsonSchema,
  loadModel,
  type Model,
  packFit,
  type Report,
  type SavedFit,
  savedFit,
  unpackFit,
} from "wham/browser";
import type { Diagnostic, Fitted, Plan, Progress, Project } from "../types.js";
import { filesOf } from "./model-files.js";
import type { Choice, Opened, openFiles } from "./opening.js";
import { type Outlook, outlook } from "./outlook.js";

type Reporter = (progress: Progress) => void;

export const onDemand = () => import("./on-demand.js");

const modelOf = (project: Project): Model =>
  loadModel({ name: project.main, content: project.text }, { files: filesOf(project) });

let lastOpened: { key: string; saved: SavedFit } | undefined;

/** The last fit stays open, so that a slider does not wait for its derivatives each time. */
function opened(stored: Folder): SavedFit {
  const key = Object.values(stored).join();
  if (lastOpened?.key !== key) lastOpened = { key, saved: unpackFit((name) => stored[name]) };
  return lastOpened.saved;
}

function fitted(saved: SavedFit, started: number): Fitted {
  const { converged, nll, aic, retrospective: peels } = saved.result;
  const seconds = (performance.now() - started) / 1000;
  return { stored: packFit(saved), converged, nll, aic, rho: peels?.mohnsRho.ssb, seconds };
}

export const jobs = {
  schema: (): Record<string, unknown> => jsonSchema(),

  check(project: Project): { faults: readonly Fault[]; warnings: readonly Fault[] } {
    try {
      return { faults: [], warnings: modelOf(project).warnings };
    } catch (error) {
      if (error instanceof InputError) return { faults: error.faults, warnings: [] };
      throw error;
    }
  },

  async open(input: Parameters<typeof openFiles>[0]): Promise<(Omit<Opened, "saved"> & { fit?: Fitted }) | Choice> {
    const opened = await (await onDemand()).openFiles(input);
    if ("objects" in opened) return opened;
    const { saved, ...rest } = opened;
    return { ...rest, fit: saved && { ...fitted(saved, 0), seconds: 0 } };
  },

  fit(project: Project, report: Reporter): Fitted {
    const started = performance.now();
    const assessment = fitModel(modelOf(project), {
      onProgress: (now) =>
        report(
          now.phase === "curvature"
            ? { text: "standard errors", share: now.done / now.total }
            : {
                text: `step ${now.iteration}, nll ${now.nll.toFixed(2)}`,
                share: (4 - Math.log10(now.maxGradient)) / 10,
              },
        ),
    });
    return fitted(savedFit(assessment), started);
  },

  diagnose: async ({ stored, kind }: { stored: Folder; kind: Diagnostic }, report: Reporter): Promise<Fitted> =>
    fitted(await (await onDemand()).withDiagnostic(opened(stored), kind, report), 0),

  report: (stored: Folder): Report => fitReport(opened(stored)),

  tables: async (stored: Folder): Promise<Folder> => (await onDemand()).tables(opened(stored)),

  compare: async (runs: readonly { name: string; stored: Folder }[]): Promise<Report> =>
    (await onDemand()).comparison(runs),

  /** By run: the group of runs whose AICs can be compared with its own. */
  groups(runs: readonly { id: string; fit: string }[]): Record<string, string> {
    const models = runs.map(({ id, fit }) => ({ name: id, model: Assessment.restore(JSON.parse(fit)).model }));
    return Object.fromEntries(
      comparableGroups(models).flatMap(({ name, members }) => members.map((k) => [runs[k].id, name])),
    );
  },

  outlook: ({ stored, plan }: { stored: Folder; plan: Plan }): Outlook => outlook(opened(stored).assessment, plan),
};
