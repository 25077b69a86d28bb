// From a file that R saved to a model file that has been checked against it.
import type { Fault } from "@wham-ts/formats";
import { convertSavedModel, type RConversion, readSavedModel, type SavedModel } from "@wham-ts/importers/r-wham";
import type { Values } from "@wham-ts/laplace";
import type { Folder, Model } from "@wham-ts/model";
import { agreeingAge, agrees, type Evaluation, evaluated, TOLERANCE } from "./check.js";
import { type FitForR, fitForR, type SearchOptions } from "./parameters.js";

/** Which saved R WHAM object `importRWham` takes, and which of its values. */
export interface RWhamOptions {
  /** Which model, where the file holds several. */
  readonly object?: string;
  /** A fit starts from its `estimates`, unless this says `input`. */
  readonly start?: "estimates" | "input";
}

/** A saved R WHAM model as one of ours, with the outcome of checking it against R's likelihood. */
export interface RWhamImport {
  /** `model.yaml` and its tables. */
  readonly folder: Folder;
  /** The same, ready to fit. Its warnings include those of the import, so that they reach the result and the report. */
  readonly model: Model;
  /** R's estimates of what a model file cannot give a start, for the option `start` of a fit. */
  readonly start: Values;
  /** The outcome of the check, in a sentence or two. */
  readonly verdict: string;
  /** Ours has `constant` added. R's is known only for a fit. */
  readonly nll: { readonly ours: number; readonly r?: number; readonly constant: number };
  /** What was assumed or left out. */
  readonly notes: readonly Fault[];
  /** Where the answer differs from R's, or may not be what its owner believes. */
  readonly warnings: readonly Fault[];
  /** Fits the model, and gives R WHAM's own parameters at the estimates. */
  fitForR(options?: SearchOptions): FitForR;
}

const shown = (nll: number): string => nll.toFixed(6);

function verdictOf({ nll }: Evaluation, constant: number, expected: number | undefined): string {
  const ours = `${shown(nll)}${constant === 0 ? "" : ` (${shown(nll - constant)}, and ${shown(constant)} of constants that only R has)`}`;
  if (Number.isNaN(nll))
    return `NOT CHECKED: the model cannot be evaluated at R's values${expected === undefined ? "" : `, where R's nll is ${shown(expected)}`}.`;
  if (expected === undefined) return `An input has no nll to compare with. At the starting values the nll is ${ours}.`;
  const outcome =
    Math.abs(nll - expected) <= TOLERANCE
      ? "They agree."
      : `THEY DIFFER, by ${Number((nll - expected).toPrecision(3))}.`;
  return `At R's estimates the nll is ${ours}, and R's is ${shown(expected)}. ${outcome}`;
}

function checked(saved: SavedModel): { conversion: RConversion; evaluation: Evaluation; fullAge?: number } {
  const expected = saved.fit?.objective;
  const conversion = convertSavedModel(saved);
  const evaluation = evaluated(conversion, expected);
  const fullAge =
    expected === undefined || agrees(evaluation, expected) ? undefined : agreeingAge(conversion, expected);
  if (fullAge === undefined) return { conversion, evaluation };
  const mended = convertSavedModel(saved, { fullAge });
  return { conversion: mended, evaluation: evaluated(mended, expected), fullAge };
}

export async function importSaved(
  name: string,
  bytes: Uint8Array,
  { object, start = "estimates" }: RWhamOptions,
): Promise<RWhamImport> {
  const saved = await readSavedModel(bytes, name, object);
  const expected = saved.fit?.objective;
  const { conversion: atEstimates, evaluation, fullAge } = checked(saved);
  const isRestarted = saved.fit !== undefined && start === "input";
  const conversion = isRestarted ? convertSavedModel(saved, { start, fullAge }) : atEstimates;
  const verdict = verdictOf(evaluation, atEstimates.constant, expected);
  const mismatch = {
    message: `${verdict} ${conversion.warnings.some((warning) => warning.name === "differs-from-r") ? "Another warning may say why." : "This is not the model that R fitted. Was its input edited after the fit, or was it fitted with a fork of R WHAM?"}`,
    name: "nll-differs-from-r",
  };
  const warnings = [
    ...conversion.warnings,
    ...evaluation.warnings,
    ...(expected === undefined || agrees(evaluation, expected) ? [] : [mismatch]),
  ].map((warning) => ({ ...warning, file: name }));
  const ofAge = {
    key: "initialNumbers.fullAge",
    message: `is ${fullAge}, the age that gives R's nll. R chose another after its search, so its own reported numbers are not those of its optimum.`,
  };
  const withWarnings = (model: Model): Model => ({ ...model, warnings: [...warnings, ...model.warnings] });
  const heading = [verdict, ...evaluation.warnings.map(({ message }) => `Warning: ${message}`)].join("\n");
  const values = saved.fit && !isRestarted ? conversion.unwritten : new Map<string, number>();
  return {
    folder: conversion.folder(heading),
    model: withWarnings(conversion.model),
    start: values,
    verdict,
    nll: { ours: evaluation.nll, r: expected, constant: conversion.constant },
    notes: [...conversion.notes, ...(fullAge === undefined ? [] : [ofAge])],
    warnings,
    fitForR: (options) =>
      fitForR(
        (age) => {
          const own = age === undefined ? conversion : convertSavedModel(saved, { start, fullAge: age });
          return { ...own, model: withWarnings(own.model), folder: () => own.folder(heading) };
        },
        { ...options, start: options?.start ?? values },
      ),
  };
}
