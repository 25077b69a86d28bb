// A parameter with almost no curvature has run to a limit, or is stuck near one, or does not matter. Probes far to
// either side tell these apart.
import { Cholesky, densePattern } from "@wham-ts/sparse";
import { along, inner, lowerTriangle, replaced, rescale, unit } from "./arrays.js";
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
  /** By the same index, the unit direction in which each can move to no effect. */
  readonly directions: ReadonlyMap<number, Float64Array>;
  /** A better point that a probe came upon, from which the search should go on. */
  readonly better?: Point;
}

/** Beyond this on its link scale, a correlation is within 0.001 of ±1. */
const FAR = 7.6;

/**
 * A correlation may run to 1 while its innovations' sd shrinks to keep the variance. Alone, either is then sharply
 * determined. Gives for each such correlation a step of 1 in it, with the other variances following.
 */
function valleysOf(
  { fixed }: Objective,
  { theta }: Point,
  hessian: readonly Float64Array[],
  isFree: (j: number) => boolean,
): [number, Float64Array][] {
  const variances = [...fixed.keys()].filter((j) => fixed[j].variance && isFree(j));
  const far = variances.filter((j) => typeof fixed[j].link !== "string" && Math.abs(theta[j]) > FAR);
  const others = variances.filter((j) => !far.includes(j));
  if (far.length === 0 || others.length === 0) return [];
  const amongOthers = (j: number): Float64Array => Float64Array.from(others, (k) => hessian[j][k]);
  const factor = new Cholesky(densePattern(others.length));
  if (!factor.update(lowerTriangle(others.map(amongOthers)))) return [];
  return far.map((j) => {
    const direction = unit(theta.length, j);
    factor.solve(amongOthers(j)).forEach((slope, k) => {
      direction[others[k]] = -slope;
    });
    return [j, direction];
  });
}

/**
 * Probes each parameter that has almost no curvature. "Inward" means towards its start, or the middle of its bounds.
 */
export function findLimits(
  objective: Objective,
  point: Point,
  hessian: readonly Float64Array[],
  held: ReadonlySet<number> = new Set(),
): Limits {
  const findings = new Map<number, Finding>();
  let better: Point | undefined;
  const riseTo = (theta: Float64Array): number => {
    const probe = objective.at(theta, point.u);
    if (probe && probe.nll < (better ?? point).nll - NO_CHANGE) better = probe;
    return probe ? probe.nll - point.nll : Number.NaN;
  };
  objective.fixed.forEach(({ label, link, start, variance, scale = 1 }, j) => {
    if (Math.abs(hessian[j][j]) > SUSPECT) return;
    const here = point.theta[j];
    const riseAt = (value: number): number => riseTo(replaced(point.theta, j, value));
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
      // Worse outwards and no worse inwards: the limit lies on the inward side.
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

  const directions = new Map([...findings.keys()].map((j) => [j, unit(hessian.length, j)]));
  for (const [j, valley] of valleysOf(objective, point, hessian, (k) => !held.has(k) && !findings.has(k))) {
    const [here, outward] = [point.theta[j], Math.sign(point.theta[j])];
    const riseAt = (value: number): number => riseTo(along(point.theta, value - here, valley));
    for (const distance of [6, 4, 2]) riseAt(distance * outward);
    if (riseAt(here + 3 * outward) > NO_CHANGE && riseAt(here - outward) > NO_CHANGE) continue;
    findings.set(j, { kind: "limit", parameter: objective.fixed[j].label, side: outward < 0 ? "lower" : "upper" });
    directions.set(j, rescale(valley, 1 / Math.sqrt(inner(valley, valley))));
  }
  return { findings, directions, better };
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
  const up = (step: number): Point | undefined =>
    objective.at(
      point.theta.map((value, j) => (involved.includes(objective.fixed[j]) ? value + step : value)),
      point.u,
    );
  const isChanged = (probe: Point | undefined): boolean => !probe || Math.abs(probe.nll - point.nll) > NO_CHANGE;
  const below = [-3, -6, -9, -12, -16, -20, -25, -30].map(up).filter((probe) => probe && isChanged(probe));
  const better = below.find((probe) => probe && probe.nll < point.nll);
  if (better || below.length === 0 || isChanged(up(3))) return { findings: [finding], better };
  return { findings: involved.map(({ label }) => ({ kind: "limit", parameter: label, side: "upper" })) };
}
