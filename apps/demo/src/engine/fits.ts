// Fits as the page keeps them, and as the worker works on them.
import { type AdviceFile, type Folder, packFit, type SavedFit, unpackFit } from "wham/browser";
import { scenariosOf } from "../results/plans.js";
import type { Fitted, Run } from "../types.js";

export function fitted(saved: SavedFit, seconds: number): Fitted {
  const { converged, nll, aic, retrospective: peels } = saved.result;
  return { stored: packFit(saved), converged, nll, aic, rho: peels?.mohnsRho.ssb, seconds };
}

let lastOpened: { key: string; saved: SavedFit } | undefined;
let lastPlanned: { of: SavedFit; key: string; saved: SavedFit } | undefined;

/** The last fit stays open, so that a slider does not wait for its derivatives each time. */
export function opened(stored: Folder): SavedFit {
  const key = Object.values(stored).join();
  if (lastOpened?.key !== key) lastOpened = { key, saved: unpackFit((name) => stored[name]) };
  return lastOpened.saved;
}

export type Planned = Pick<Run, "stored" | "plans">;

/** A run's fit, with its kept projections among its advice. */
export function withPlans({ stored, plans = {} }: Planned): SavedFit {
  const [of, key] = [opened(stored), JSON.stringify(plans)];
  if (Object.keys(plans).length === 0) return of;
  if (lastPlanned?.of !== of || lastPlanned.key !== key) {
    const assessment = of.assessment.withAdvice({ projections: scenariosOf(plans) } as AdviceFile);
    const { retrospective, residuals } = of.result;
    const result = { ...assessment.result, retrospective, residuals };
    lastPlanned = { of, key, saved: { ...of, assessment, model: assessment.model, result } };
  }
  return lastPlanned.saved;
}
