// Which of the things that were added to a fit still hold for its successor.
import type { Analyses } from "@wham-ts/report";
import { namesItsFit, type SavedFit, substanceOf } from "./stored.js";

/** Two searches have found one optimum if they end this close, in the objective and in every effect on its link scale. */
const [SAME_NLL, SAME_EFFECT] = [1e-6, 1e-4];

const TITLES: Readonly<Partial<Record<keyof Analyses, string>>> = {
  processResiduals: "the process residuals",
  jitter: "the jitter",
  hindcast: "the hindcast",
  leaveOut: "the refits without each index",
  profiles: "the profiles",
  valueProfiles: "the profiles over given values",
  samples: "the posterior sample",
  biasCorrection: "the bias correction",
  selfTest: "the self-test",
  crossTest: "the cross-test",
  stochasticProjections: "the stochastic projections",
};

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether they are one model with the same data, at the same estimates. Their advice may differ. */
export function isSameFit(before: SavedFit, after: SavedFit): boolean {
  if (before.result.converged !== after.result.converged) return false;
  if (!(Math.abs(before.result.nll - after.result.nll) <= SAME_NLL)) return false;
  const [old, values] = [before.assessment.values, after.assessment.values];
  return (
    old.size === values.size &&
    [...values].every(([key, value]) => Math.abs(value - (old.get(key) ?? Number.NaN)) <= SAME_EFFECT) &&
    isSame(substanceOf(before.model), substanceOf(after.model))
  );
}

/** `after`, which is the same fit as `before`, with what had been added to that and does not rest on changed advice. */
export function carriedOver(before: SavedFit, after: SavedFit): SavedFit {
  const [old, advice] = [before.model.advice, after.model.advice];
  const kept = { ...before.analyses };
  const hasSameSettings = isSame(old.settings, advice.settings);
  if (kept.samples?.status && !(hasSameSettings && advice.referencePoints))
    kept.samples = { ...kept.samples, status: undefined };
  if (!hasSameSettings) kept.valueProfiles = undefined;
  if (!(hasSameSettings && isSame(old.projections, advice.projections))) kept.stochasticProjections = undefined;
  const { retrospective = before.result.retrospective, residuals = before.result.residuals } = after.result;
  return { ...after, result: { ...after.result, retrospective, residuals }, analyses: { ...kept, ...after.analyses } };
}

/** The analyses whose method has been corrected since release 0.1.0. Those that it stored are known by having no `fitId`. */
const CORRECTED = ["stochasticProjections", "hindcast", "crossTest"] as const;

/** `carriedOver` for a refit, which also drops whatever an earlier release may have worked out otherwise. */
export function carriedOverRefit(before: SavedFit, after: SavedFit): SavedFit {
  const analyses = { ...before.analyses };
  for (const key of CORRECTED) {
    const analysis = analyses[key];
    if (analysis && !(namesItsFit(analysis) && before.version === after.version)) analyses[key] = undefined;
  }
  const isCorrected = before.result.warnings?.some(({ name }) => name === "earlier-release");
  const result = isCorrected ? { ...before.result, retrospective: undefined } : before.result;
  return carriedOver({ ...before, analyses, result }, after);
}

/** What has been added to a fit, in words. */
export function additionsTo({ result, analyses = {} }: SavedFit): string[] {
  return [
    ...(result.retrospective ? ["the retrospective analysis"] : []),
    ...(result.residuals ? ["the one-step-ahead residuals"] : []),
    ...Object.entries(analyses).flatMap(([key, value]) => (value ? (TITLES[key as keyof Analyses] ?? key) : [])),
  ];
}

/** What `before` had and `after` lacks, in words. */
export function lostBetween(before: SavedFit, after: SavedFit): string[] {
  const left = additionsTo(after);
  const [old, advice] = [before.model.advice, after.model.advice];
  const { samples } = after.analyses ?? {};
  return [
    ...additionsTo(before).filter((title) => !left.includes(title)),
    ...(before.analyses?.samples?.status && samples && !samples.status ? ["the posterior sample's stock status"] : []),
    ...old.projections.flatMap(({ name }) =>
      advice.projections.some((each) => each.name === name) ? [] : `the projection "${name}"`,
    ),
    ...(old.catchOptions.length > 0 && advice.catchOptions.length === 0 ? ["the catch options"] : []),
  ];
}
