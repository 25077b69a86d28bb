// From starting values to an optimum that has been checked, with the remedies that are tried when a search fails.
import { along, largest } from "./arrays.js";
import { hessianAt } from "./curvature.js";
import { type Finding, preventsConvergence, type Remedy } from "./findings.js";
import { findLimits, probeRidge } from "./limits.js";
import { type Iterate, minimize, polish, type Search, withGradient } from "./minimize.js";
import type { Objective, Point } from "./objective.js";
import { Random } from "./random.js";
import { examine, type Uncertainty } from "./uncertainty.js";

/** A fit has converged if its greatest gradient is below this and its Hessian is positive definite. */
export const CONVERGED_GRADIENT = 1e-4;
const RESTARTS = 2;
/** Two values of nll that are closer than this count as the same. */
const SAME_HEIGHT = 1e-3;

/** What a running fit tells `onProgress`: first the steps of the search, and then those of the standard errors. */
export type Progress =
  | { readonly phase: "search"; readonly iteration: number; readonly nll: number; readonly maxGradient: number }
  | { readonly phase: "curvature"; readonly done: number; readonly total: number };

export interface Optimum {
  readonly point: Point;
  readonly maxGradient: number;
  readonly converged: boolean;
  /** Absent if the search stopped too far from an optimum for curvature to mean anything. */
  readonly uncertainty?: Uncertainty;
  readonly findings: readonly Finding[];
  readonly remedies: readonly Remedy[];
}

export interface EstimationOptions {
  readonly held: ReadonlySet<number>;
  readonly iterations: number;
  /** Whether to search again, in other ways, after a search that stops short. */
  readonly retry: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

function stoppedShort(objective: Objective, { gradient }: Iterate): Finding {
  const steep = [...gradient.keys()].filter((j) => Math.abs(gradient[j]) > largest(gradient) / 10);
  steep.sort((i, j) => Math.abs(gradient[j]) - Math.abs(gradient[i]));
  return { kind: "gradient", parameters: steep.slice(0, 5).map((j) => objective.fixed[j].label) };
}

/** By nll. Of two ends at one height, that which is stationary comes first, since it can say what is wrong. */
const rankOf = ({ point, uncertainty }: Optimum): number => point.nll - (uncertainty ? SAME_HEIGHT : 0);

/**
 * Where the Hessian of the random effects is all but singular, the Laplace objective falls without limit, and means
 * nothing. There the least move of the fixed effects changes its determinant, or loses the mode.
 */
function isSound(objective: Objective, { theta, u }: Point): boolean {
  const correctionAt = (shift: number): number => {
    objective.forget();
    const point = objective.at(
      theta.map((x, j) => x + (j % 2 ? shift : -shift)),
      u,
    );
    return point ? point.nll - objective.jointAt(point.theta, point.u) : Number.NaN;
  };
  return Math.abs(correctionAt(1e-6) - correctionAt(-1e-6)) < 0.1;
}

class Estimation {
  private readonly search: Search;
  private readonly remedies: Remedy[] = [];

  constructor(
    private readonly objective: Objective,
    private readonly options: EstimationOptions,
  ) {
    let iteration = 0;
    const onIteration = ({ nll, gradient }: Iterate): void =>
      options.onProgress?.({ phase: "search", iteration: ++iteration, nll, maxGradient: largest(gradient) });
    this.search = { objective, held: options.held, iterations: options.iterations, isPolished: true, onIteration };
  }

  run(start: Point, likelier: Point | undefined): Optimum | undefined {
    const ends: Optimum[] = [];
    const random = new Random("restart");
    const origin = likelier ?? start;
    const attempts = [
      ...(likelier ? [() => likelier] : []),
      () => start,
      ...(this.options.retry
        ? [() => this.withVariancesHeld(origin), ...new Array(RESTARTS).fill(() => this.near(origin, random))]
        : []),
    ];
    const ceiling = Math.min(start.nll, origin.nll) + SAME_HEIGHT;
    for (const [k, attempt] of attempts.entries()) {
      const from = attempt();
      const end = from && this.descend(from);
      // A search from elsewhere may end above where the first one began.
      if (end && end.point.nll <= ceiling) ends.push(end);
      // The model's own start has its turn, unless the other has led to a flawless end.
      const isDue = k === 0 && likelier && !(ends[0]?.converged && ends[0].findings.length === 0);
      if (!isDue && ends.some(({ maxGradient }) => maxGradient < CONVERGED_GRADIENT)) break;
    }
    const ranked = ends.toSorted((a, b) => rankOf(a) - rankOf(b));
    if (ends.length < 2) return ends[0];
    return (
      ranked.find(({ converged }) => converged) ?? ranked.find(({ point }) => isSound(this.objective, point)) ?? ends[0]
    );
  }

  private minimizeFrom({ theta, u }: Point, search: Search = this.search): Iterate | undefined {
    const first = withGradient(search, this.objective.at(theta, u));
    return first && minimize(search, first);
  }

  /** Searches, and goes on searching for as long as the checks of an end point find a way further down. */
  private descend(start: Point): Optimum | undefined {
    let end = this.minimizeFrom(start);
    for (let round = 0; end; round++) {
      const { optimum, onward } = this.check(end);
      if (!onward || round === 5) return optimum;
      this.remedies.push(onward.remedy);
      const further = this.minimizeFrom(onward.point);
      if (!further || further.nll > end.nll || largest(further.gradient) > 0.1) return optimum;
      end = further;
    }
    return undefined;
  }

  private check(end: Iterate): { optimum: Optimum; onward?: { point: Point; remedy: Remedy } } {
    const { objective, remedies } = this;
    const { held, onProgress } = this.options;
    const failed = (point: Iterate): { optimum: Optimum } => ({
      optimum: {
        point,
        maxGradient: largest(point.gradient),
        converged: false,
        findings: [stoppedShort(objective, point)],
        remedies,
      },
    });
    if (largest(end.gradient) > 0.1) return failed(end);
    const onColumn = (done: number, total: number): void => onProgress?.({ phase: "curvature", done, total });
    const { matrix } = hessianAt(objective, end, held, onColumn);
    if (!matrix.every((row) => Number.isFinite(largest(row)))) return failed(end);
    const point = polish(this.search, end, matrix);
    const maxGradient = largest(point.gradient);
    if (end.isUnfinished && maxGradient > CONVERGED_GRADIENT / 10)
      return this.check(minimize({ ...this.search, isPolished: false }, { ...point, isUnfinished: false }));
    if (maxGradient > 0.01) return failed(point);

    const limits = findLimits(objective, point, matrix, held);
    const {
      uncertainty,
      escape: downhill,
      ...flat
    } = examine(objective, point, matrix, { held, flat: limits.directions });
    const ridges = flat.findings.map((finding) => probeRidge(objective, point, finding));
    const findings = [
      ...(maxGradient < CONVERGED_GRADIENT ? [] : [stoppedShort(objective, point)]),
      ...ridges.flatMap((ridge) => ridge.findings),
      ...limits.findings.values(),
    ];
    const optimum = {
      point,
      maxGradient,
      converged: !findings.some(preventsConvergence),
      uncertainty,
      findings,
      remedies,
    };
    const better = limits.better ?? ridges.find((ridge) => ridge.better)?.better;
    if (better) return { optimum, onward: { point: better, remedy: "released from a limit" } };
    const off = downhill && objective.at(along(point.theta, 0.3, downhill), point.u);
    return off ? { optimum, onward: { point: off, remedy: "left a saddle" } } : { optimum };
  }

  /** Estimates everything else before the sds and correlations are set free. */
  private withVariancesHeld(start: Point): Point | undefined {
    const variances = [...this.objective.fixed.keys()].filter((j) => this.objective.fixed[j].variance);
    if (variances.length === 0) return undefined;
    this.remedies.push("variances held at first");
    return this.minimizeFrom(start, { ...this.search, held: new Set([...this.options.held, ...variances]) });
  }

  private near(start: Point, random: Random): Point | undefined {
    this.remedies.push("restarted nearby");
    const theta = start.theta.map((value, j) => (this.options.held.has(j) ? value : value + 0.5 * random.normal()));
    return this.objective.at(theta, start.u);
  }
}

/** A converged end, or else the lowest that is sound. `likelier` is searched from first. Nothing if no gradient is finite. */
export function estimate(
  objective: Objective,
  start: Point,
  options: EstimationOptions,
  likelier?: Point,
): Optimum | undefined {
  return new Estimation(objective, options).run(start, likelier);
}
