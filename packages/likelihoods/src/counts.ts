// Likelihoods of counts, x = n · proportion, which need not be whole numbers.
import {
  add,
  detach,
  dot,
  lgamma,
  log,
  logRising,
  mul,
  neg,
  normalize,
  type Real,
  scale,
  select,
  sub,
  sum,
  type Vector,
} from "@wham-ts/autodiff";
import type { Chain, Random } from "@wham-ts/laplace";
import { type CompositionLikelihood, laterSums, type Sample, TINY, total } from "./composition.js";

const countsOf = ({ n, proportions }: Sample): number[] => proportions.map((o) => n * o);
const logFactorial = (x: Real): Real => lgamma(add(x, 1));

/** log(n! / Π x!), and the categories with any count. The others add nothing, whatever their prediction. */
function orderings(sample: Sample): { constant: Real; counts: number[]; seen: number[] } {
  const all = countsOf(sample);
  const seen = [...all.keys()].filter((k) => all[k] > 0);
  const counts = seen.map((k) => all[k]);
  return { constant: sub(logFactorial(sample.n), sum(counts.map(logFactorial))), counts, seen };
}

/** Each count, given those before it, against all that is left. `split` is the log chance of one such ordering. */
function countChain(sample: Sample, split: (k: number, x: Real, rest: Real) => Real): Chain {
  const values = countsOf(sample).slice(0, -1);
  return {
    values,
    positions: [...values.keys()],
    logDensities(counts) {
      let left: Real = sample.n;
      return counts.map((x, k) => {
        const size = left;
        left = sub(size, x);
        // Rounding must not leave less than nothing.
        const rest = add(left, detach(select(left, 0, neg(left))));
        return sum([logFactorial(size), neg(logFactorial(x)), neg(logFactorial(rest)), split(k, x, rest)]);
      });
    },
  };
}

function drawCounts(random: Random, n: number, p: readonly number[]): number[] {
  let left = Math.floor(n);
  const later = laterSums(p) as number[];
  return p.map((chance, k) => {
    const count = random.binomial(left, chance / (chance + (later[k] ?? 0)));
    left -= count;
    return count;
  });
}

/** Gamma variates scaled to sum to 1. They are drawn as logs, since those of small shapes underflow. */
export function drawDirichlet(random: Random, alpha: readonly number[]): number[] {
  const logs = alpha.map((shape) => Math.log(random.gamma(shape + 1)) + Math.log(random.uniform()) / shape);
  const top = Math.max(...logs);
  const amounts = logs.map((x) => Math.exp(x - top));
  const all = total(amounts);
  return amounts.map((x) => x / all);
}

export const multinomial: CompositionLikelihood<never> = {
  family: "counts",
  parameters: {},
  logDensity(sample, expected) {
    const { constant, counts, seen } = orderings(sample);
    return dot([1, -sample.n, ...counts], [constant, log(sum(expected)), ...seen.map((k) => log(expected[k]))]);
  },
  draw: (random, { n }, p) => drawCounts(random, n, p),
  chain(sample, expected) {
    const later = laterSums(expected);
    const safeLog = (x: Real): Real => log(add(x, TINY));
    return countChain(sample, (k, x, rest) =>
      dot([x, rest, neg(add(x, rest))], [expected[k], later[k], add(expected[k], later[k])].map(safeLog)),
    );
  },
};

/** The Dirichlet-multinomial whose Dirichlet has the total `concentration · factor(n)`. */
function dirichletMultinomial(factor: (n: number) => number): CompositionLikelihood<"concentration"> {
  const shapes = (n: number, expected: Vector, concentration: Real): Real[] =>
    scale(normalize(expected), mul(concentration, factor(n)));
  return {
    family: "counts",
    parameters: { concentration: { link: "log", start: 1 } },
    logDensity(sample, expected, { concentration }) {
      const { constant, counts, seen } = orderings(sample);
      const alpha = shapes(sample.n, expected, concentration);
      const whole = logRising(mul(concentration, factor(sample.n)), sample.n);
      return sum([constant, neg(whole), ...seen.map((k, i) => logRising(alpha[k], counts[i]))]);
    },
    draw: (random, { n }, p, { concentration }) =>
      drawCounts(random, n, drawDirichlet(random, shapes(n, p, concentration) as number[])),
    chain(sample, expected, { concentration }) {
      const alpha = shapes(sample.n, expected, concentration).map((shape) => add(shape, TINY));
      const later = laterSums(alpha);
      return countChain(sample, (k, x, rest) =>
        sum([logRising(alpha[k], x), logRising(later[k], rest), neg(logRising(add(alpha[k], later[k]), add(x, rest)))]),
      );
    },
  };
}

export const saturatingDirichletMultinomial: CompositionLikelihood<"concentration"> = dirichletMultinomial(() => 1);
export const linearDirichletMultinomial: CompositionLikelihood<"concentration"> = dirichletMultinomial((n) => n);
