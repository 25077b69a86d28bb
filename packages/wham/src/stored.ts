// A fit as the text of files, wherever those are kept.
import { Assessment, type Folder, type PluginOptions, type StoredAssessment } from "@wham-ts/assessment";
import { type Content, InputError } from "@wham-ts/formats";
import type { Analyses, FitRecord, FullResult } from "@wham-ts/report";
import { VERSION } from "./version.js";

/** A fit with whatever has been added to it. */
export interface SavedFit extends FitRecord {
  readonly assessment: Assessment;
}

export const FIT_FILE = "fit.json";
export const RESULT_FILE = "result.json";
const FORMAT = 1;

const ANALYSIS_FILES: Readonly<Record<keyof Analyses, string>> = {
  processResiduals: "process-residuals.json",
  jitter: "jitter.json",
  hindcast: "hindcast.json",
  leaveOut: "leave-out.json",
  profiles: "profiles.json",
  samples: "samples.json",
  biasCorrection: "bias-correction.json",
  selfTest: "self-test.json",
  crossTest: "cross-test.json",
  stochasticProjections: "stochastic-projections.json",
};

export const json = (value: unknown): string => `${JSON.stringify(value)}\n`;

/** A new fit, dated today. */
export function savedFit(
  assessment: Assessment,
  additions: Pick<FullResult, "retrospective" | "residuals"> = {},
  analyses?: Analyses,
): SavedFit {
  return {
    assessment,
    model: assessment.model,
    result: { ...assessment.result, ...additions },
    analyses,
    version: VERSION,
    date: new Date().toISOString().slice(0, 10),
  };
}

/** The files that hold all of a fit. Tables and the report can be made again from them. */
export function packFit({ assessment, result, analyses = {}, version, date }: SavedFit): Folder {
  const added = Object.entries(ANALYSIS_FILES).flatMap(([key, file]) =>
    analyses[key as keyof Analyses] ? [[file, json(analyses[key as keyof Analyses])]] : [],
  );
  return {
    [FIT_FILE]: json({ format: FORMAT, version, date, ...assessment.toJSON() }),
    [RESULT_FILE]: json(result),
    ...Object.fromEntries(added),
  };
}

/** `read` gives a file of the fit, or nothing if there is none. `place` names a file in messages. */
export function unpackFit(
  read: (name: string) => Content | undefined,
  options: PluginOptions = {},
  place: (name: string) => string = (name) => name,
): SavedFit {
  const parsed = <T>(name: string, isWhole: (value: T) => unknown = () => true): T | undefined => {
    const content = read(name);
    if (content === undefined) return undefined;
    try {
      const value = JSON.parse(typeof content === "string" ? content : new TextDecoder().decode(content));
      if (value.format > FORMAT || isWhole(value)) return value;
    } catch {}
    throw new InputError({
      file: place(name),
      message: `is damaged. ${name === FIT_FILE ? "Fit the model again." : "Delete it, and make it again."}`,
    });
  };
  const stored = parsed<StoredAssessment & { format: number; version: string; date: string }>(
    FIT_FILE,
    ({ model, estimates }) => model.stocks.length && model.advice && estimates.fixed && estimates.random,
  );
  if (!stored)
    throw new InputError({
      file: place(FIT_FILE),
      message: "is missing, so this is not a fit. Name a folder that wham fit wrote.",
    });
  const { format, version, date, model, estimates } = stored;
  if (format > FORMAT)
    throw new InputError({
      file: place(FIT_FILE),
      message: `was written by the later version ${version}. Upgrade from ${VERSION} to open it.`,
    });
  // A result that is not of these estimates, as after a write that was cut off, is worked out again.
  const found = parsed<FullResult>(RESULT_FILE, ({ ssb, stocks, fleets }) => ssb.value && stocks && fleets);
  const assessment = Assessment.restore(
    { model, estimates, result: found?.nll === estimates.nll ? found : undefined },
    options,
  );
  const analyses = Object.fromEntries(Object.entries(ANALYSIS_FILES).map(([key, file]) => [key, parsed(file)]));
  return { assessment, model, result: assessment.result, analyses, version, date };
}
