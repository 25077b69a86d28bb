// The No-U-Turn sampler (Hoffman and Gelman 2014), with multinomial choice of the next point (Betancourt 2017).
import { along, inner } from "./arrays.js";
import type { Random } from "./random.js";

/** A position with the negative log density there and its gradient. */
export interface Position {
  readonly z: Float64Array;
  readonly energy: number;
  readonly gradient: Float64Array;
}

export type Potential = (z: Float64Array) => Position;

interface State extends Position {
  readonly momentum: Float64Array;
}

/** A stretch of trajectory, from its `near` end to its `far` one. */
interface Stretch {
  readonly near: State;
  readonly far: State;
  readonly choice: Position;
  readonly logWeight: number;
  readonly momentumSum: Float64Array;
}

export interface Transition {
  readonly position: Position;
  readonly acceptance: number;
  readonly divergent: boolean;
  /** Whether the trajectory was cut off before it turned back. */
  readonly truncated: boolean;
}

const MAX_DEPTH = 10;
const DIVERGENCE = 1000;

const logAdd = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
const turnsBack = (sum: Float64Array, a: State, b: State): boolean =>
  inner(sum, a.momentum) <= 0 || inner(sum, b.momentum) <= 0;

/** Joins two stretches, and says whether the whole, or either with one more step, has turned back on itself. */
function join(first: Stretch, second: Stretch, choice: Position): { joined: Stretch; turned: boolean } {
  const momentumSum = along(first.momentumSum, 1, second.momentumSum);
  const turned =
    turnsBack(momentumSum, first.near, second.far) ||
    turnsBack(along(first.momentumSum, 1, second.near.momentum), first.near, second.near) ||
    turnsBack(along(second.momentumSum, 1, first.far.momentum), first.far, second.far);
  return {
    joined: {
      near: first.near,
      far: second.far,
      choice,
      logWeight: logAdd(first.logWeight, second.logWeight),
      momentumSum,
    },
    turned,
  };
}

export function transition(potential: Potential, from: Position, stepSize: number, random: Random): Transition {
  const hamiltonian = ({ energy, momentum }: State): number => energy + inner(momentum, momentum) / 2;
  const start: State = { ...from, momentum: from.z.map(() => random.normal()) };
  const startEnergy = hamiltonian(start);
  let [steps, accepted, divergent] = [0, 0, false];

  function leapfrog(state: State, h: number): Stretch | undefined {
    const momentum = along(state.momentum, -h / 2, state.gradient);
    const position = potential(along(state.z, h, momentum));
    const next = { ...position, momentum: along(momentum, -h / 2, position.gradient, momentum) };
    const logWeight = startEnergy - hamiltonian(next);
    steps++;
    divergent = !(logWeight > -DIVERGENCE);
    if (divergent) return undefined;
    accepted += Math.min(1, Math.exp(logWeight));
    return { near: next, far: next, choice: position, logWeight, momentumSum: momentum };
  }

  /** 2^depth steps on from a state, or nothing if they diverge or turn back. */
  function extend(state: State, h: number, depth: number): Stretch | undefined {
    if (depth === 0) return leapfrog(state, h);
    const first = extend(state, h, depth - 1);
    const second = first && extend(first.far, h, depth - 1);
    if (!first || !second) return undefined;
    const takeSecond = Math.log(random.uniform()) < second.logWeight - logAdd(first.logWeight, second.logWeight);
    const { joined, turned } = join(first, second, takeSecond ? second.choice : first.choice);
    return turned ? undefined : joined;
  }

  let whole: Stretch = { near: start, far: start, choice: from, logWeight: 0, momentumSum: start.momentum };
  let depth = 0;
  for (let h = stepSize; depth < MAX_DEPTH; depth++) {
    if (random.uniform() < 0.5) [whole, h] = [{ ...whole, near: whole.far, far: whole.near }, -h];
    const added = extend(whole.far, h, depth);
    if (!added) break;
    const { joined, turned } = join(
      whole,
      added,
      Math.log(random.uniform()) < added.logWeight - whole.logWeight ? added.choice : whole.choice,
    );
    whole = joined;
    if (turned) break;
  }
  return { position: whole.choice, acceptance: accepted / steps, divergent, truncated: depth === MAX_DEPTH };
}

/** Nesterov's dual averaging, which tunes the step size during warm-up to a mean acceptance. */
export class StepSizeTuner {
  current: number;
  settled: number;
  private readonly centre: number;
  private shortfall = 0;
  private count = 0;

  constructor(
    start: number,
    private readonly target: number,
  ) {
    this.current = start;
    this.settled = start;
    this.centre = Math.log(10 * start);
  }

  learn(acceptance: number): void {
    this.count++;
    this.shortfall += (this.target - acceptance - this.shortfall) / (this.count + 10);
    this.current = Math.exp(this.centre - 20 * Math.sqrt(this.count) * this.shortfall);
    this.settled *= (this.current / this.settled) ** (this.count ** -0.75);
  }
}
