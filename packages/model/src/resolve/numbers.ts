// What initial numbers, recruitment and survival have in common.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenDeviations, WrittenStock } from "../file/written.js";
import type { Deviations } from "../model/idioms.js";
import type { Frame } from "./frame.js";
import { type Elements, spread } from "./parameter.js";

/** A stock's key, where it is written as a map. */
export type MapOf<Key extends keyof WrittenStock> = Exclude<WrittenStock[Key], undefined | number | number[]>;

export function startingNumbers(
  frame: Frame,
  path: KeyPath,
  written: number | number[] | undefined,
  elements: Elements,
  defaults: readonly number[],
): number[] {
  const given = spread(frame, [...path, "value"], written, elements);
  if (given.some((value) => value !== undefined && value <= 0))
    frame.reader.fault([...path, "value"], "must be above 0.");
  return given.map((value, k) => value ?? defaults[k]);
}

export function checkOneStart(
  { reader }: Frame,
  path: KeyPath,
  written: { value?: unknown; deviations?: WrittenDeviations },
): void {
  if (written.value !== undefined && written.deviations?.value !== undefined)
    reader.fault(
      [...path, "value"],
      'says where the numbers start, and so does "deviations.value". Keep one of the two.',
    );
}

/** Neither a random walk nor Student's t has a finite lognormal mean to correct for. */
export function checkBiasCorrection(
  { reader, biasCorrection }: Frame,
  path: KeyPath,
  { year, degreesOfFreedom }: Deviations,
): void {
  if (!biasCorrection.process && !biasCorrection.referencePoints) return;
  if (degreesOfFreedom)
    reader.fault(
      [...path, "distribution"],
      "is student-t, which has no lognormal bias correction. Turn biasCorrection off for processes and reference points, or use normal deviations.",
    );
  if (year === "random-walk")
    reader.fault(
      [...path, "year"],
      "is a random walk, which has no marginal sd for a bias correction. Turn biasCorrection off for processes and reference points, or use ar1.",
    );
}
