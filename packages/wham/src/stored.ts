// A fit as the text of files, wherever those are kept.
import { Assessment, type StoredAssessment } from "@wham-ts/assessment";
import { type Content, InputError } from "@wham-ts/formats";
import type { Folder, Model, PluginOptions } from "@wham-ts/model";
import type { Analyses, FitRecord, FullResult } from "@wham-ts/report";
import { digestOf } from "./digest.js";
import { VERSION } from "./version.js";

/** A fit with whatever has been added to it. */
export interface SavedFit extends FitRecord {
  /** The fit itself, which diagnostics, projections and simulations start from. */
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
  valueProfiles: "value-profiles.json",
  samples: "samples.json",
  biasCorrection: "bias-correction.json",
  selfTest: "self-test.json",
  crossTest: "cross-test.json",
  stochasticProjections: "stochastic-projections.json",
};

/** What to do about a damaged file that is not an analysis. */
const REMEDIES: Readonly<Record<string, string>> = {
  [FIT_FILE]: "Fit the model again.",
  [RESULT_FILE]: "Delete it, and run wham report to have it worked out again, without any peels or residuals.",
};

const WITHIN_RESULT = ["retrospective", "residuals"] as const;
/** These are keyed by what was analysed, so the fit is named within each entry, where it cannot be taken for one. */
const KEYED: readonly string[] = ["profiles", "valueProfiles", "biasCorrection"];

export interface ReadOptions extends PluginOptions {
  /** Told of an analysis that is left out because it is of another fit. */
  onNotice?(message: string): void;
}

/** All of a model that its estimates and their analyses rest on. Stored analyses name a digest of this, so it must not change. */
export const substanceOf = ({ name, units, advice, warnings, origin, ...substance }: Model): object => substance;

const fitIdOf = ({ model, estimates: { fixed, random, nll } }: StoredAssessment): string =>
  digestOf(JSON.stringify([substanceOf(model), fixed, random, nll]));

/** The analyses that were read without a `fitId`. Nothing vouches for them, so they are not given one. */
const unnamed = new WeakSet<object>();
export const namesItsFit = (analysis: object): boolean => !unnamed.has(analysis);

function named(key: string, analysis: object, fitId: string): object {
  if (unnamed.has(analysis)) return analysis;
  return KEYED.includes(key)
    ? Object.fromEntries(Object.entries(analysis).map(([name, entry]) => [name, { fitId, ...entry }]))
    : { fitId, ...analysis };
}

/** Removes the `fitId`s from an analysis that has just been read, and returns them. */
function takeFitIds(key: string, analysis: object): string[] {
  const parts: { fitId?: string }[] = KEYED.includes(key) ? Object.values(analysis) : [analysis];
  const ids = parts.flatMap((part) => part?.fitId ?? []);
  for (const part of parts) delete part?.fitId;
  if (ids.length === 0) unnamed.add(analysis);
  return ids;
}

export const json = (value: unknown): string => `${JSON.stringify(value)}\n`;

/** Makes an assessment into what reports and `packFit` take, as a new fit that is dated today. */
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
  const stored = assessment.toJSON();
  let fitId: string | undefined;
  const signed = (key: string, analysis: object | undefined): object | undefined => {
    if (analysis) fitId ??= fitIdOf(stored);
    return analysis && named(key, analysis, fitId as string);
  };
  const added = Object.entries(ANALYSIS_FILES).flatMap(([key, file]) => {
    const analysis = signed(key, analyses[key as keyof Analyses]);
    return analysis ? [[file, json(analysis)]] : [];
  });
  const [retrospective, residuals] = WITHIN_RESULT.map((key) => signed(key, result[key]));
  return {
    [FIT_FILE]: json({ format: FORMAT, version, date, ...stored }),
    [RESULT_FILE]: json({ ...result, retrospective, residuals }),
    ...Object.fromEntries(added),
  };
}

/**
 * Opens what `packFit` made. `read` gives a file of the fit, or nothing if there is none. `place` names a file in
 * messages.
 */
export function unpackFit(
  read: (name: string) => Content | undefined,
  options: ReadOptions = {},
  place: (name: string) => string = (name) => name,
): SavedFit {
  const parsed = <T>(
    name: string,
    isWhole: (value: T) => unknown = (value) => typeof value === "object",
  ): T | undefined => {
    const content = read(name);
    if (content === undefined) return undefined;
    try {
      const value = JSON.parse(typeof content === "string" ? content : new TextDecoder().decode(content));
      if (value.format > FORMAT || isWhole(value)) return value;
    } catch {}
    throw new InputError({
      file: place(name),
      message: `is damaged. ${REMEDIES[name] ?? "Delete it. To have its analysis back, run the command that made it again."}`,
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
  const result = found?.nll === estimates.nll ? found : undefined;
  let fitId: string | undefined;
  const isOwn = (key: string, analysis: object, file: string): boolean => {
    const ids = takeFitIds(key, analysis);
    if (ids.length > 0) fitId ??= fitIdOf(stored);
    if (ids.every((id) => id === fitId)) return true;
    options.onNotice?.(
      `Warning: ${place(file)}: ${key in ANALYSIS_FILES ? "" : `${key}: `}belongs to another fit, so it is left out. Make it again for this one.`,
    );
    return false;
  };
  for (const key of WITHIN_RESULT) if (result?.[key] && !isOwn(key, result[key], RESULT_FILE)) delete result[key];
  const assessment = Assessment.restore({ model, estimates, result }, options);
  const analyses = Object.fromEntries(
    Object.entries(ANALYSIS_FILES).map(([key, file]) => {
      const analysis = parsed<object>(file);
      return [key, analysis && isOwn(key, analysis, file) ? analysis : undefined];
    }),
  );
  return { assessment, model, result: assessment.result, analyses, version, date };
}
