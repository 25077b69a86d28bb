import type { Result } from "@wham-ts/assessment";

const GRADIENT_LIMIT = 1e-4;

/** Which of the two tests of convergence a fit failed, a sentence for each. A search that stops far short has no Hessian to test. */
export function failedTests({
  maxGradient,
  explanations = [],
}: Pick<Result, "maxGradient" | "explanations">): string[] {
  const failures = new Set(explanations.filter(({ failure }) => failure).map(({ kind }) => kind));
  if (failures.has("unfitted")) return [];
  const gradient = Number.isFinite(maxGradient) ? maxGradient.toExponential(1) : "not a number";
  const isSteep = !((maxGradient ?? Number.NaN) < GRADIENT_LIMIT);
  const isFlat = failures.has("confounded") || failures.has("uninformed");
  const shape = failures.has("saddle") ? "curves downwards" : "is flat";
  const hessian =
    failures.has("saddle") || isFlat
      ? `It failed the test of the Hessian, which is not positive definite: the objective ${shape} in some direction.`
      : isSteep
        ? undefined
        : "It failed the test of the Hessian, which could not be computed.";
  return [
    isSteep
      ? `It failed the test of the gradient: the greatest is ${gradient}, and must be below 1e-4.`
      : `It passed the test of the gradient: the greatest is ${gradient}.`,
    ...(hessian ? [hessian] : []),
  ];
}

/** The sentence that lists what the search tried after it had stopped short. Nothing if it needed no remedy. */
export const remedyNote = ({ remedies }: Pick<Result, "remedies">): string | undefined =>
  remedies && `The search needed these remedies: ${[...new Set(remedies)].join("; ")}.`;
