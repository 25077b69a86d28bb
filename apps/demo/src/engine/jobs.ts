// What the page can ask of a worker.
import {
  Assessment,
  comparableGroups,
  type Folder,
  fitModel,
  fitReport,
  jsonSchema,
  packFit,
  type Report,
  savedFit,
} from "wham/browser";
import type { Diagnostic, Explored, Fitted, Plan, Progress, Project } from "../types.js";
import { fitted, opened, type Planned, withPlans } from "./fits.js";
import { check, modelOf, writtenOut } from "./loading.js";
import type { Opened, openFiles } from "./opening.js";
import { type Outlook, outlook, type Recent, recent } from "./outlook.js";
import { type Profilable, profilable } from "./profilable.js";

type Reporter = (progress: Progress) => void;

export const onDemand = () => import("./on-demand.js");

export const jobs = {
  schema: (): Record<string, unknown> => jsonSchema(),

  check,

  writeOut: (project: Project): Project =>
    writtenOut(modelOf(project), "Written out as one file, with its data in tables."),

  open: async (input: Parameters<typeof openFiles>[0]): Promise<Opened> => (await onDemand()).openFiles(input),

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
    const saved = savedFit(assessment);
    return fitted(saved, (performance.now() - started) / 1000);
  },

  diagnose: async (
    { stored, diagnostic }: { stored: Folder; diagnostic: Diagnostic },
    report: Reporter,
  ): Promise<Fitted> => fitted(await (await onDemand()).withDiagnostic(opened(stored), diagnostic, report), 0),

  explore: async ({ project, text }: { project: Project; text: string }, report: Reporter): Promise<Explored> =>
    (await onDemand()).exploreFamily(project, text, report),

  report: (run: Planned): Report => fitReport(withPlans(run)),

  stored: (run: Planned): Folder => packFit(withPlans(run)),

  tables: async (run: Planned): Promise<Folder> => (await onDemand()).tables(withPlans(run)),

  compare: async (runs: readonly { name: string; stored: Folder }[]): Promise<Report> =>
    (await onDemand()).comparison(runs),

  /** By run: the group of runs whose AICs can be compared with its own. */
  groups(runs: readonly { id: string; fit: string }[]): Record<string, string> {
    const models = runs.map(({ id, fit }) => ({ name: id, model: Assessment.restore(JSON.parse(fit)).model }));
    return Object.fromEntries(
      comparableGroups(models).flatMap(({ name, members }) => members.map((k) => [runs[k].id, name])),
    );
  },

  profilable: (stored: Folder): Profilable[] => profilable(opened(stored).model),

  recent: (stored: Folder): Recent => recent(opened(stored).assessment),

  outlook: ({ stored, plan }: { stored: Folder; plan: Plan }): Outlook => outlook(opened(stored).assessment, plan),
};
