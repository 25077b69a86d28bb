import { type Directions, gradientAndHessian, type Port, type Program, type ProgramOptions } from "@wham-ts/autodiff";
import { Cholesky } from "@wham-ts/sparse";
import { along, inner, largest, multiplyEach, rescale } from "./arrays.js";
import type { Variable } from "./context.js";
import { FIXED, type Joint, RANDOM } from "./joint.js";
import { HALF_LOG_TWO_PI } from "./normal.js";

/** Fixed effects θ, the mode û of the random effects there, and the Laplace objective. */
export interface Point {
  readonly theta: Float64Array;
  readonly u: Float64Array;
  readonly nll: number;
}

/** The stages of the program: what depends on θ alone, then J, its gradient in u and its Hessian in u. */
enum Stage {
  Theta,
  Joint,
  Gradient,
  Hessian,
}

/** Columns of second derivatives. Effects go by their positions among the fixed ones and then the random ones. */
export interface Columns {
  /** Of each one's column, only the rows from itself on are worked out; and all those of u, if it has no random effects. */
  readonly order: readonly number[];
  /** How many of them have columns. By default all. */
  readonly count?: number;
  /** If given, û follows each fixed effect along its slope. */
  readonly modeSlopes?: readonly Float64Array[];
  /** Is given each column's number, and its rows of θ and of u. The next call overwrites both. */
  onColumn(k: number, theta: Float64Array, u: Float64Array): void;
  /** Is given each column's number, and the change in the gradient of J in u. Only the Lagrangian's columns have that. */
  onMixed?(k: number, change: Float64Array): void;
}

/** The step along a unit of θ by which H⁻¹ is differenced. */
const INVERSE_STEP = 5e-7;

/** The search for û ends when Newton's step is below this. */
export const EXACT_MODE = 1e-9;

/**
 * Above this curvature, as with an sd near 0, even a tiny step hides a slope that matters: H changes with the slope of J,
 * and not with the step. There the search goes on for as long as the slope keeps falling.
 */
const STIFF = 1e4;

/** Two values of an objective may differ by this much through rounding alone. */
export const roundingOf = (value: number): number => 2e-12 * (1e3 + Math.abs(value));

/** x ← (x − base) · weights */
function weighDifference(x: Float64Array, base: Float64Array, weights: Float64Array): void {
  for (let e = 0; e < x.length; e++) x[e] = (x[e] - base[e]) * weights[e];
}

/** nll(θ) = J(θ, û) + ½ log det H − (n/2) log 2π, where H is the Hessian of J in u at its mode û. */
export class Objective {
  readonly fixed: readonly Variable[];
  readonly random: readonly Variable[];
  /** Of H, at the point last visited. */
  readonly factor: Cholesky;
  /** How often J has been evaluated with its mode. */
  evaluations = 0;
  /** Roughly how many steps of a search cost as much as all of `jointColumns`. */
  readonly columnsCost: number;
  /**
   * Whether the random effects are so few, in so large a model, that each should have a column of its own. A fixed effect
   * then leaves them still, and so reaches less of the graph.
   */
  hasFewRandom: boolean;
  private readonly termNames: readonly string[];
  private readonly program: Program;
  private readonly theta: Port;
  private readonly u: Port;
  private readonly joint: Port;
  private readonly slope: Port;
  private readonly curvature: Port;
  /** What each entry of H's triangle counts for in ½ tr(H⁻¹ dH). */
  private readonly traceWeights: Float64Array;
  /** What ½ log det H owes to the units of the random effects. */
  private readonly logUnits: number;
  private factorized = false;
  /** The point whose H is in the program and in the factor, if there is one. */
  private visited?: Pick<Point, "theta" | "u">;

  constructor(
    { trace, total, terms, fixed, random }: Joint,
    readonly options?: ProgramOptions,
  ) {
    const { gradient, hessian } = gradientAndHessian(total, trace.inputs[RANDOM]);
    this.fixed = fixed;
    this.random = random;
    this.logUnits = random.reduce((all, { scale = 1 }) => all + Math.log(scale), 0);
    this.termNames = [...terms.keys()];
    this.program = trace.compile([[total, ...terms.values()], gradient, hessian.values], options);
    this.columnsCost = (fixed.length * this.program.workUpTo(Stage.Joint)) / (4 * this.program.work);
    this.hasFewRandom = random.length > 0 && 2 * random.length <= fixed.length && this.program.work > 1e6;
    this.theta = this.program.inputs[FIXED];
    this.u = this.program.inputs[RANDOM];
    [this.joint, this.slope, this.curvature] = this.program.outputs;
    this.factor = new Cholesky(hessian, options);
    this.traceWeights = new Float64Array(hessian.rows).map((row, e) => (row === hessian.columns[e] ? 0.5 : 1));
  }

  /** J at any θ and u. */
  jointAt(theta: Float64Array, u: Float64Array): number {
    this.visited = undefined;
    this.theta.values.set(theta);
    this.program.forward(Stage.Theta, Stage.Theta);
    return this.moveTo(u);
  }

  /** The terms of J by name. */
  termsAt(theta: Float64Array, u: Float64Array): Record<string, number> {
    this.jointAt(theta, u);
    return Object.fromEntries(this.termNames.map((name, k) => [name, this.joint.values[k + 1]]));
  }

  /** The gradient of J in θ and in u, where J was last evaluated. The next call overwrites both. */
  jointGradient(): { theta: Float64Array; u: Float64Array } {
    this.clearAdjoints();
    this.joint.adjoints[0] = 1;
    this.program.reverse(Stage.Theta, Stage.Joint);
    return { theta: this.theta.adjoints, u: this.u.adjoints };
  }

  /**
   * Finds û by damped Newton steps from `start`, or nothing if there is no mode to be found. An old factor is reused
   * while the steps shrink fast, but the last Hessian is always that of the mode.
   */
  at(theta: Float64Array, start: Float64Array, tolerance: number = EXACT_MODE): Point | undefined {
    this.evaluations++;
    let u = start;
    let value = this.jointAt(theta, u);
    const step = new Float64Array(u.length);
    let steepest = Infinity;
    for (let iteration = 0, previous = Infinity, ridge = 0; iteration < 200 && Number.isFinite(value); iteration++) {
      this.program.forward(Stage.Gradient, Stage.Gradient);
      let size = this.factorized ? largest(this.factor.solve(this.slope.values, step)) : Infinity;
      if (!(size > tolerance / 2 && size < Math.min(1, previous / 5))) {
        const definite = this.factorize();
        if (!definite) ridge = this.damp(ridge);
        if (!this.factorized) break;
        size = largest(this.factor.solve(this.slope.values, step));
        const stalled = size < 1e-6 && iteration > 20;
        if (definite && (size < tolerance || stalled)) {
          const slope = largest(this.slope.values);
          if (slope > STIFF * tolerance && slope < steepest / 4) {
            [steepest, u] = [slope, along(u, -1, step)];
            value = this.moveTo(u);
            continue;
          }
          this.visited = { theta, u };
          return {
            theta,
            u,
            nll: value + this.factor.logDeterminant() / 2 - this.logUnits - u.length * HALF_LOG_TWO_PI,
          };
        }
      }
      const descent = inner(this.slope.values, step);
      let length = Math.min(1, 5 / size);
      for (; length > 1e-10; length /= 2) {
        const trial = along(u, -length, step);
        const trialValue = this.moveTo(trial);
        if (!(trialValue <= value - 1e-4 * length * descent + roundingOf(value))) continue;
        [u, value] = [trial, trialValue];
        break;
      }
      if (!(length > 1e-10)) break;
      previous = length < 1 ? 0 : size;
    }
    this.factorized = false;
    return undefined;
  }

  /** Drops the factor that `at` would reuse, so that what follows does not depend, even by rounding, on what came before. */
  forget(): void {
    this.visited = undefined;
    this.factorized = false;
  }

  /** Takes u for the mode at θ, without a search. False if H is not positive definite there. */
  assume(theta: Float64Array, u: Float64Array): boolean {
    if (this.visited?.theta === theta && this.visited.u === u) return true;
    this.jointAt(theta, u);
    this.program.forward(Stage.Gradient, Stage.Gradient);
    if (this.factorize()) this.visited = { theta, u };
    return this.factorized;
  }

  /**
   * The exact gradient of nll, where `at` or `assume` last succeeded. One reverse sweep differentiates J + ½ log det H,
   * with H's entries weighted by its inverse. A second adds the movement of û, which keeps J's gradient at 0.
   */
  gradient(): Float64Array {
    this.sweepToMode();
    this.program.reverse(Stage.Theta, Stage.Gradient);
    return this.theta.adjoints.slice();
  }

  /** These effects in the order in which their columns cost least. */
  byReach(effects: readonly number[]): number[] {
    return this.program.byReach(effects);
  }

  // All that follows is at the point where `at` or `assume` last succeeded.

  /** The exact derivative of û along each of some directions of θ. */
  modeSlopes(directions: readonly Float64Array[], order?: readonly number[]): Float64Array[] {
    const slopes = directions.map(() => new Float64Array(this.random.length));
    const [p, n] = [this.fixed.length, this.random.length];
    if (n === 0) return slopes;
    if (this.hasFewRandom && directions.length > 2 * n) {
      // The rows of ∂²J/∂u∂θ then take fewer sweeps than its products with the directions.
      this.jointColumns({
        order: Array.from({ length: n + p }, (_, k) => (k + p) % (n + p)),
        count: n,
        onColumn: (i, row) =>
          directions.forEach((direction, k) => void slopes[k].fill(-inner(row, direction), i, i + 1)),
      });
      return slopes.map((slope) => this.factor.solve(slope, slope));
    }
    this.program.along({
      count: directions.length,
      last: Stage.Gradient,
      order,
      seed: (k) => this.theta.tangents.set(directions[k]),
      onTangents: (k) => rescale(this.factor.solve(this.slope.tangents, slopes[k]), -1),
    });
    return slopes;
  }

  /** Columns of the Hessian of J. Returns its gradient in θ. */
  jointColumns(columns: Columns): Float64Array {
    const { program, theta } = this;
    this.clearAdjoints();
    this.joint.adjoints[0] = 1;
    return program.withAdjoints(Stage.Joint, () => {
      program.along({ ...this.directionsOf(columns), last: Stage.Joint });
      return theta.adjoints.slice();
    });
  }

  /**
   * Columns of the Hessian of the Lagrangian, J + ½ log det H − vᵀ ∂J/∂u. Only the change in H⁻¹ is taken from a
   * difference. It is NaN where that fails.
   */
  lagrangianColumns(columns: Columns): void {
    const { program, curvature, factor, traceWeights } = this;
    this.sweepToMode();
    // That sweep is finished only to clear its adjoints. Then all the seeds go in together.
    const multipliers = this.slope.adjoints.slice();
    program.reverse(Stage.Theta, Stage.Gradient);
    this.slope.adjoints.set(multipliers);
    const inverse = factor.selectedInverse();
    const stepWeights = rescale(traceWeights.slice(), 1 / INVERSE_STEP);
    this.joint.adjoints[0] = 1;
    multiplyEach(inverse, traceWeights, curvature.adjoints);
    program.withAdjoints(Stage.Hessian, () =>
      program.along({
        ...this.directionsOf(columns),
        onTangents: (k) => {
          columns.onMixed?.(k, this.slope.tangents);
          const change = curvature.adjointTangents;
          if (!factor.update(along(curvature.values, INVERSE_STEP, curvature.tangents, change)))
            change.fill(Number.NaN);
          else weighDifference(factor.selectedInverse(change), inverse, stepWeights);
        },
      }),
    );
    factor.update(curvature.values);
  }

  private directionsOf({ order, count = order.length, modeSlopes, onColumn }: Columns): Directions {
    const { theta, u } = this;
    const p = this.fixed.length;
    return {
      count,
      order,
      higherTiers: modeSlopes ? "moved" : order.every((j) => j < p) ? "wanted" : undefined,
      seed(k) {
        if (modeSlopes) u.tangents.set(modeSlopes[k]);
        if (order[k] < p) theta.tangents[order[k]] = 1;
        else u.tangents[order[k] - p] = 1;
      },
      onAdjointTangents: (k) => onColumn(k, theta.adjointTangents, u.adjointTangents),
    };
  }

  /** Sweeps J + ½ log det H back to u, and seeds J's gradient with −v, the multipliers that keep it at 0. */
  private sweepToMode(): void {
    const { curvature } = this;
    this.clearAdjoints();
    this.joint.adjoints[0] = 1;
    multiplyEach(this.factor.selectedInverse(curvature.adjoints), this.traceWeights, curvature.adjoints);
    this.program.reverse(Stage.Joint, Stage.Hessian);
    rescale(this.factor.solve(this.u.adjoints, this.slope.adjoints), -1);
  }

  private moveTo(u: Float64Array): number {
    this.u.values.set(u);
    this.program.forward(Stage.Joint, Stage.Joint);
    return this.joint.values[0];
  }

  private factorize(): boolean {
    this.program.forward(Stage.Hessian, Stage.Hessian);
    this.factorized = this.factor.update(this.curvature.values);
    return this.factorized;
  }

  /** Adds to H's diagonal until it can be factorized, starting somewhat below what was needed last time. */
  private damp(last: number): number {
    let ridge = Math.max(1e-2, last / 10);
    for (; ridge < 1e14; ridge *= 4) {
      this.factorized = this.factor.update(this.curvature.values, ridge);
      if (this.factorized) break;
    }
    return ridge;
  }

  private clearAdjoints(): void {
    this.theta.adjoints.fill(0);
    this.u.adjoints.fill(0);
  }
}
