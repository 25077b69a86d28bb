// A parameter with almost no curvature has run to a limit, or is stuck near one, or does not matter. Probes far to
// either side tell these apart.
import { replaced } from "./arrays.js";
import type { Finding } from "./findings.js";
import type { Objective, Point } from "./objective.js";

/** Curvature below this would give a standard error above 10 on the link scale. */
const SUSPECT = 1e-2;
/** Changes in the objective below this count as none. */
const NO_CHANGE = 1e-3;

/** A rise above this is more than rounding. */
const MEASURABLE = 1e-6;

export interface Limits {
  /** By the parameter's index. */
  readonly findings: ReadonlyMap<number, Finding>;
  /** A better point that a probe came upon, from which the search should go on. */
  readonly better?: Point;
}

export function findLimits(objective: Objective, point: Point, hessian: readonly Float64Array[]): Limits {
  const findings = new Map<number, Finding>();
  let better: Point | undefined;
  objective.fixed.forEach(({ label, link, start, variance, scale = 1 }, j) => {
    if (Math.abs(hessian[j][j]) > SUSPECT) return;
    const here = point.theta[j];
    const riseAt = (value: number): number => {
      const probe = objective.at(replaced(point.theta, j, value), point.u);
      if (probe && probe.nll < (better ?? point).nll - NO_CHANGE) better = probe;
      return probe ? probe.nll - point.nll : Number.NaN;
    };
    const centre = typeof link === "string" ? start / scale : 0;
    const outward = here < centre ? -1 : 1;
    const inward = [here - 3 * outward, (here + centre) / 2, centre, centre - 3 * outward].map(riseAt);
    // A shallow optimum may lie just short of where the link levels off, between the far probes.
    for (const distance of [2, 4]) if (Math.abs(here - centre) > distance + 3) riseAt(centre + distance * outward);
    // Beyond a limit the mode may be too sharp to find, so only a rise that was seen counts against one.
    const beyond = riseAt(here + 3 * outward);
    // Where an sd is all but 0, even that may be rounding.
    const isRounding = variance && inward[0] < NO_CHANGE && outward < 0 && here < centre - 6;
    if (beyond > NO_CHANGE && !isRounding) {
      if (inward[0] < NO_CHANGE && link !== "identity")
        findings.set(j, { kind: "limit", parameter: label, side: outward < 0 ? "upper" : "lower" });
    } else if (inward.every((rise) => rise < NO_CHANGE))
      findings.set(j, { kind: "uninformed", parameter: label, harmless: Math.min(beyond, inward[0]) > MEASURABLE });
    else if (link !== "identity" || Math.abs(hessian[j][j]) < 1e-5)
      findings.set(j, { kind: "limit", parameter: label, side: outward < 0 ? "lower" : "upper" });
  });

  const sdAtZero = [...findings].some(([j, finding]) => finding.kind === "limit" && objective.fixed[j].variance);
  for (const [j, finding] of findings) {
    if (finding.kind === "uninformed")
      findings.set(j, { ...finding, harmless: finding.harmless || (sdAtZero && objective.fixed[j].variance) });
  }
  return { findings, better };
}

/**
 * Effects that are confounded, and all of one ridge, may have run up it together. That is a limit if further up nothing
 * changes and further down is worse.
 */
export function probeRidge(
  objective: Objective,
  point: Point,
  finding: Finding,
): { findings: Finding[]; better?: Point } {
  const involved =
    finding.kind === "confounded" ? objective.fixed.filter(({ label }) => finding.parameters.includes(label)) : [];
  const ridges = new Set(involved.map(({ ridge }) => ridge));
  if (involved.length < 2 || ridges.size > 1 || ridges.has(undefined)) return { findings: [finding] };
  const along = (step: number): Point | undefined =>
    objective.at(
      point.theta.map((value, j) => (involved.includes(objective.fixed[j]) ? value + step : value)),
      point.u,
    );
  const isChanged = (probe: Point | undefined): boolean => !probe || Math.abs(probe.nll - point.nll) > NO_CHANGE;
  const below = [-3, -6, -9, -12, -16, -20, -25, -30].map(along).filter((probe) => probe && isChanged(probe));
  const better = below.find((probe) => probe && probe.nll < point.nll);
  if (better || below.length === 0 || isChanged(along(3))) return { findings: [finding], better };
  return { findings: involved.map(({ label }) => ({ kind: "limit", parameter: label, side: "upper" })) };
}
