import { add, dot, lgamma, log, neg, normalize, type Real, scale, sub, sum, type Vector } from "@wham-ts/autodiff";
import { type CompositionLikelihood, laterSums, NEGLIGIBLE, NO_CHAIN, positiveOf } from "./composition.js";
import { drawDirichlet } from "./counts.js";
import { amongZeros, type ZeroRule } from "./zeros.js";

function logDirichlet(x: Vector, alpha: Vector, alphaTotal: Real): Real {
  return sum([
    lgamma(alphaTotal),
    neg(sum(alpha.map(lgamma))),
    dot(
      alpha.map((shape) => sub(shape, 1)),
      x.map(log),
    ),
  ]);
}

export function dirichlet(zeros: ZeroRule): CompositionLikelihood<"concentration"> {
  const shapes = (expected: Vector, positive: readonly number[], concentration: Real): Real[] =>
    scale(normalize(zeros(expected, positive)), concentration);
  return {
    family: "proportions",
    parameters: { concentration: { link: "log", start: 1 } },
    logDensity(sample, expected, { concentration }) {
      const positive = positiveOf(sample);
      if (positive.length < 2) return 0;
      return logDirichlet(
        positive.map((k) => sample.proportions[k]),
        shapes(expected, positive, concentration),
        concentration,
      );
    },
    draw(random, sample, p, { concentration }) {
      const positive = positiveOf(sample);
      const alpha = shapes(p, positive, concentration) as number[];
      const drawn = drawDirichlet(random, alpha);
      // A draw too small to tell from a zero would drop its category from the refit.
      return amongZeros(
        p.length,
        positive,
        drawn.map((x, j) => (alpha[j] > 0 ? Math.max(x, 2 * NEGLIGIBLE) : 0)),
      );
    },
    chain(sample, expected, { concentration }) {
      const positive = positiveOf(sample);
      if (positive.length < 2) return NO_CHAIN;
      const alpha = shapes(expected, positive, concentration);
      const later = laterSums(alpha);
      const observed = positive.map((k) => sample.proportions[k]);
      const laterObserved = laterSums(observed);
      return {
        values: observed.slice(0, -1),
        positions: positive.slice(0, -1),
        logDensities: (values) =>
          values.map((x, j) => {
            const left = add(observed[j], laterObserved[j]);
            const rest = add(laterObserved[j], sub(observed[j], x));
            const both = add(alpha[j], later[j]);
            return sub(logDirichlet([x, rest], [alpha[j], later[j]], both), dot([sub(both, 1)], [log(left)]));
          }),
      };
    },
  };
}
