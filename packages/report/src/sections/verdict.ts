// The box that says whether a report's numbers can be used.

import { describeFault, type Fault } from "@wham-ts/formats";
import { fbarsOf } from "../advice-tables.js";
import { failedTests } from "../convergence.js";
import { type Item, notice } from "../document.js";
import { formatted } from "../numbers.js";
import type { View } from "./view.js";

const MOST_SHOWN = 6;
/** These say what was left out, and cast no doubt on what was used. */
const CALM = ["unused-years", "unused-column", "imported"];

export const isCalm = ({ name = "" }: Fault): boolean => CALM.includes(name);

/** The doubtful ones come first. */
function warningLines(warnings: readonly Fault[], acknowledged: number): string[] {
  const ordered = [...warnings.filter((each) => !isCalm(each)), ...warnings.filter(isCalm)];
  const more = ordered.length - MOST_SHOWN;
  const rest = [
    ...(more > 0 ? [`${more} more ${more === 1 ? "warning" : "warnings"}`] : []),
    ...(acknowledged > 0 ? [`${acknowledged} acknowledged ${acknowledged === 1 ? "warning" : "warnings"}`] : []),
  ];
  return [
    ...ordered.slice(0, MOST_SHOWN).map((warning) => `Warning: ${describeFault(warning)}`),
    ...(rest.length > 0 ? [`The section Model lists ${rest.join(" and ")}.`] : []),
  ];
}

export function verdict({ result, model }: View): Item {
  const { converged, explanations = [], maxGradient, remedies, warnings = [], retrospective } = result;
  const lines = [
    converged
      ? `The greatest gradient is ${maxGradient?.toExponential(1)}. The Hessian is positive definite.`
      : [...failedTests(result), "Do not use these numbers for advice."].join(" "),
    ...(result.reml ? [`It was fitted by REML, with ${result.reml.integrated} fixed effects integrated out.`] : []),
    ...warningLines(warnings, model.origin.acknowledged?.length ?? 0),
    ...explanations.map(({ message, advice }) => `${message} ${advice}`),
    ...(remedies ? [`Along the way the fit helped itself: ${[...new Set(remedies)].join("; ")}.`] : []),
    ...(retrospective
      ? [
          `Mohn's ρ over ${retrospective.peels.length} peel${retrospective.peels.length === 1 ? "" : "s"} is ${formatted(retrospective.mohnsRho.ssb, 2)} for SSB, and ${fbarsOf(
            retrospective.mohnsRho,
          )
            .map(([name, rho]) => `${formatted(rho, 2)} for ${name}`)
            .join(", ")}.`,
        ]
      : []),
  ];
  const isDoubtful = !warnings.every(isCalm);
  return notice(
    converged ? (explanations.length > 0 || isDoubtful ? "caution" : "good") : "bad",
    converged ? `The fit converged${isDoubtful ? ", but check its input" : ""}` : "The fit did not converge",
    lines,
  );
}
