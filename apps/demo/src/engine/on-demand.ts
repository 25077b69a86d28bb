// What the first fit does not need. The worker loads it when it is first asked for.
import {
  compare,
  comparisonReport,
  type Folder,
  jitter,
  processResiduals,
  type Report,
  residuals,
  retrospective,
  type SavedFit,
  serve,
  tasks,
  unpackFit,
  webWorkers,
} from "wham/browser";
import type { Diagnostic, Progress } from "../types.js";

export { tables } from "wham/browser";
export { openFiles } from "./opening.js";

const MOST_PEELS = 5;

export const takeTask: ReturnType<typeof serve> = serve(tasks, {});

export async function withDiagnostic(
  saved: SavedFit,
  kind: Diagnostic,
  report: (progress: Progress) => void,
): Promise<SavedFit> {
  const { assessment, model, result, analyses } = saved;
  const onProgress = (done: number, total: number): void =>
    report({ text: `${done} of ${total}`, share: done / total });
  const size = Math.max(2, Math.min(8, navigator.hardwareConcurrency));
  const runner = webWorkers(() => new Worker(location.href, { type: "module" }), size);
  if (kind === "jitter")
    return { ...saved, analyses: { ...analyses, jitter: await jitter(assessment, { runner, onProgress }) } };
  if (kind === "residuals")
    return {
      ...saved,
      result: { ...result, residuals: residuals(assessment, { onProgress }) },
      analyses: { ...analyses, processResiduals: processResiduals(assessment) },
    };
  const peels = Math.max(1, Math.min(MOST_PEELS, model.years[1] - model.years[0] - 2));
  return {
    ...saved,
    result: { ...result, retrospective: await retrospective(assessment, { runner, onProgress, peels }) },
  };
}

export function comparison(runs: readonly { name: string; stored: Folder }[]): Report {
  const fits = runs.map(({ name, stored }) => ({ ...unpackFit((file) => stored[file]), name }));
  return comparisonReport(fits, compare(fits));
}
