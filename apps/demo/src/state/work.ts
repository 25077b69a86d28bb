// Fits and analyses, which run in a worker, one at a time.
import { examples } from "wham/examples";
import { faultsOf, fitter } from "../engine/client.js";
import type { Diagnostic, Progress, Project, Run } from "../types.js";
import type { Bench } from "./bench.js";

export const EXAMPLES = {
  "example-stock": "One stock",
  "example-regions": "Two regions",
  "example-growth": "Growth",
  "example-sam": "SAM",
  "example-flounder": "Sexes and tags",
};
export const DIAGNOSTICS: Record<Diagnostic["kind"], string> = {
  retrospective: "Retrospective",
  hindcast: "Hindcast",
  residuals: "Residuals",
  jitter: "Jitter",
  leaveOut: "Leave out",
  profile: "Profile",
};

let lastJob = 0;

/** A new job takes the place of any that is running. True if it ended well. */
async function working(
  bench: Bench,
  title: string,
  failure: string,
  job: (onProgress: (now: Progress) => void) => Promise<void>,
): Promise<boolean> {
  const id = ++lastJob;
  if (bench.state.busy) fitter.cancel();
  bench.set({ busy: { title, text: "starting" } });
  try {
    await job((progress) => bench.set({ busy: { ...progress, title } }));
    return true;
  } catch (error) {
    const faults = faultsOf(error);
    if (faults.length > 0) bench.set({ notice: { tone: "bad", title: failure, faults } });
    return false;
  } finally {
    if (id === lastJob) bench.set({ busy: undefined });
  }
}

/** Fits the model as it is now. */
export async function fit(bench: Bench, label?: string): Promise<void> {
  const { project } = bench.state;
  if (!project) return;
  if (label === undefined) bench.set({ notice: undefined, opening: undefined });
  await working(bench, "Fitting", "The model cannot be fitted", async (onProgress) =>
    bench.addRun(await fitter.run("fit", project, onProgress), project, label),
  );
}

export function begin(bench: Bench, project: Project, step: string, label: string): Promise<void> {
  bench.set({ notice: undefined, opening: undefined });
  bench.replace(project, step);
  return fit(bench, label);
}

export function loadExample(bench: Bench, name: keyof typeof EXAMPLES): Promise<void> {
  const {
    main,
    files: { [main]: text, ...files },
  } = examples[name];
  const label = name === "example-sam" ? EXAMPLES[name] : EXAMPLES[name].toLowerCase();
  return begin(bench, { main, text, files }, `open the example ${label}`, label);
}

export function diagnose(bench: Bench, { id, stored }: Run, diagnostic: Diagnostic): Promise<boolean> {
  const title = DIAGNOSTICS[diagnostic.kind];
  bench.set({ notice: undefined });
  return working(bench, title, `${title} could not be run`, async (onProgress) => {
    const found = await fitter.run("diagnose", { stored, diagnostic }, onProgress);
    bench.update(id, { stored: found.stored, rho: found.rho });
  });
}

export function explore(bench: Bench, { id, project }: Run, text: string): Promise<boolean> {
  bench.set({ notice: undefined });
  return working(bench, "Family", "The family could not be run", async (onProgress) =>
    bench.update(id, { family: await fitter.run("explore", { project, text }, onProgress) }),
  );
}
