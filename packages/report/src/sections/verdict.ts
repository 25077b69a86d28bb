// The report's first box: whether its numbers can be used.
import { type Item, notice } from "../document.js";
import { formatted } from "../numbers.js";
import type { View } from "./view.js";

export function verdict({ result }: View): Item {
  const { converged, explanations = [], maxGradient, remedies, warnings = [], retrospective } = result;
  const gradient = `The greatest gradient is ${maxGradient?.toExponential(1)}.`;
  const lines = [
    converged ? `${gradient} The Hessian is positive definite.` : `${gradient} Do not use these numbers for advice.`,
    ...explanations.map(({ message, advice }) => `${message} ${advice}`),
    ...(remedies ? [`Along the way the fit helped itself: ${[...new Set(remedies)].join("; ")}.`] : []),
    ...(retrospective
      ? [
          `Mohn's ρ over ${retrospective.peels.length} peels is ${formatted(retrospective.mohnsRho.ssb, 2)} for SSB and ${formatted(retrospective.mohnsRho.fbar, 2)} for F.`,
        ]
      : []),
    ...(warnings.length > 0
      ? [
          `The input gave ${warnings.length === 1 ? "a warning, which is" : `${warnings.length} warnings, which are`} listed under Model.`,
        ]
      : []),
  ];
  return notice(
    converged ? (explanations.length > 0 ? "caution" : "good") : "bad",
    converged ? "The fit converged" : "The fit did not converge",
    lines,
  );
}
