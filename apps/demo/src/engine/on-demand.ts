// What the first fit does not need. The worker loads it when it is first asked for.
import {
  compare,
  comparisonReport,
  explore,
  type Folder,
  familyReport,
  familyTables,
  hindcast,
  jitter,
  leaveOut,
  loadFamily,
  processResiduals,
  profile,
  type Report,
  residuals,
  retrospective,
  type SavedFit,
  serve,
  tasks,
  unpackFit,
  valueProfile,
  webWorkers,
} from "wham/browser";
import { filesOf } from "../files/references.js";
import type { Diagnostic, Explored, Progress, Project } from "../types.js";

export { tables } from "wham/browser";
export { openFiles } from "./opening.js";

export const takeTask: ReturnType<typeof serve> = serve(tasks, {});

function running(report: (progress: Progress) => void) {
  const size = Math.max(2, Math.min(8, navigator.hardwareConcurrency));
  return {
    runner: webWorkers(() => new Worker(location.href, { type: "module" }), size),
    onProgress: (done: number, total: number, stage?: unknown): void =>
      report({ text: `${done} of ${total}${typeof stage === "string" ? ` ${stage}` : ""}`, share: done / total }),
  };
}

export async function withDiagnostic(
  saved: SavedFit,
  diagnostic: Diagnostic,
  report: (progress: Progress) => void,
): Promise<SavedFit> {
  const { assessment, result, analyses } = saved;
  const options = running(report);
  const adding = (more: SavedFit["analyses"]): SavedFit => ({ ...saved, analyses: { ...analyses, ...more } });
  switch (diagnostic.kind) {
    case "jitter":
      return adding({ jitter: await jitter(assessment, options) });
    case "leaveOut":
      return adding({ leaveOut: await leaveOut(assessment, options) });
    case "hindcast":
      return adding({ hindcast: await hindcast(assessment, { ...options, peels: diagnostic.peels }) });
    case "residuals":
      return {
        ...adding({ processResiduals: processResiduals(assessment) }),
        result: { ...result, residuals: residuals(assessment, { onProgress: options.onProgress }) },
      };
    case "retrospective": {
      const peels = await retrospective(assessment, { ...options, peels: diagnostic.peels });
      return { ...saved, result: { ...result, retrospective: peels } };
    }
    case "profile": {
      const { parameter, values, isMultiplier } = diagnostic;
      if (values.length === 0)
        return adding({
          profiles: { ...analyses?.profiles, ...(await profile(assessment, { ...options, parameters: [parameter] })) },
        });
      const held = await valueProfile(assessment, { ...options, parameter, values, isMultiplier });
      return adding({ valueProfiles: { ...analyses?.valueProfiles, [parameter]: held } });
    }
  }
}

/** The family file stands beside the model file. */
export async function exploreFamily(
  project: Project,
  text: string,
  report: (progress: Progress) => void,
): Promise<Explored> {
  const family = loadFamily({ name: "family.yaml", content: text }, { files: filesOf(project) });
  const exploration = await explore(family, running(report));
  return { text, report: familyReport(exploration), tables: familyTables(exploration) };
}

export function comparison(runs: readonly { name: string; stored: Folder }[]): Report {
  const fits = runs.map(({ name, stored }) => ({ ...unpackFit((file) => stored[file]), name }));
  return comparisonReport(fits, compare(fits));
}
