// The box that says whether a report's numbers can be used.

import { type Retrospective, succeeded } from "@wham-ts/diagnostics";
import { describeFault, type Fault } from "@wham-ts/formats";
import { fbarsOf } from "../advice-tables.js";
import { failedTests, remedyNote } from "../convergence.js";
import { type Item, notice } from "../document.js";
import { formatted } from "../numbers.js";
import { counted } from "../terms.js";
import type { View } from "./view.js";

const MOST_SHOWN = 6;
/** These warnings say what was left out, and cast no doubt on what was used. */
const CALM = ["unused-years", "unused-column", "imported"];

export const isCalm = ({ name = "" }: Fault): boolean => CALM.includes(name);

/** The doubtful ones come first. */
function warningLines(warnings: readonly Fault[], acknowledged: number): string[] {
  const ordered = [...warnings.filter((each) => !isCalm(each)), ...warnings.filter(isCalm)];
  const more = ordered.length - MOST_SHOWN;
  const rest = [
    ...(more > 0 ? [counted(more, "more warning")] : []),
    ...(acknowledged > 0 ? [counted(acknowledged, "acknowledged warning")] : []),
  ];
  return [
    ...ordered.slice(0, MOST_SHOWN).map((warning) => `Warning: ${describeFault(warning)}`),
    ...(rest.length > 0 ? [`The section Model lists ${rest.join(" and ")}.`] : []),
  ];
}

/** A peel that failed has no estimates, and so is not among those that ρ is the mean of. */
function rhoLine({ peels, mohnsRho }: Retrospective): string {
  const fbars = fbarsOf(mohnsRho).map(([name, rho]) => `${formatted(rho, 2)} for ${name}`);
  return `Mohn's ρ over ${counted(peels.filter(succeeded).length, "peel")} is ${formatted(mohnsRho.ssb, 2)} for SSB, and ${fbars.join(", ")}.`;
}

export function verdict({ result, model }: View): Item {
  const { converged, explanations = [], maxGradient, warnings = [], retrospective } = result;
  const lines = [
    converged
      ? `The greatest gradient is ${maxGradient?.toExponential(1)}, which is below the limit of 1e-4, and the Hessian is positive definite.`
      : [...failedTests(result), "Do not use these numbers for advice."].join(" "),
    ...(result.reml ? [`It was fitted by REML, with ${result.reml.integrated} fixed effects integrated out.`] : []),
    ...warningLines(warnings, model.origin.acknowledged?.length ?? 0),
    ...explanations.map(({ message, advice }) => `${message} ${advice}`),
    remedyNote(result),
    retrospective && rhoLine(retrospective),
  ].filter((line) => line !== undefined);
  const isDoubtful = !warnings.every(isCalm);
  return notice(
    converged ? (explanations.length > 0 || isDoubtful ? "caution" : "good") : "bad",
    converged ? `The fit converged${isDoubtful ? ", but check its input" : ""}` : "The fit did not converge",
    lines,
  );
}
