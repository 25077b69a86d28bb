// Numbers at age as data. Each cell is lognormal given the younger ones of its year, which makes the year's errors
// multivariate normal, and gives each cell its own draw and its own residual.
import { add, div, dot, exp, log, log1p, mul, type Real, sqrt, square, sub } from "@wham-ts/autodiff";
import { type Context, normal } from "@wham-ts/laplace";
import {
  type Correlations,
  independent,
  logNormalAbout,
  neighbourly,
  type Regression,
  unstructured,
} from "@wham-ts/likelihoods";
import { type Cell, type Fleet, type Index, labelOf, type NumbersAtAge } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { naturalValue, naturalVector } from "./parameters.js";
import { predictedNumbers, type Sample } from "./samples.js";
import type { Scope } from "./scope.js";

/** An observed cell, or a gap. */
type Place = Pick<Cell, "year" | "age"> & Partial<Cell>;

export function correlationsOf(context: Context, { ages, rho, cholesky }: NumbersAtAge): Correlations {
  if (cholesky) return unstructured(ages.length, naturalVector(context, cholesky));
  return rho ? neighbourly(ages.slice(1).map((_, k) => naturalValue(context, rho, k))) : independent;
}

/** The sd of the log of a cell with this prediction. */
export function cellSd(
  { context, model }: Scope,
  sample: Sample,
  { age, sd: known, factor = 1, extra }: Place,
  predicted: Real,
): Real {
  const { ages, sd, extraSd, variance } = sample.source.numbersAtAge as NumbersAtAge;
  const a = age - model.ages[0];
  const own = (): Real => {
    if (known) return known;
    const k = variance?.ages.indexOf(a) ?? -1;
    if (variance && k >= 0) {
      const excess = sub(naturalValue(context, variance.power, k), 2);
      return sqrt(log1p(mul(naturalValue(context, variance.dispersion, k), exp(mul(excess, log(predicted))))));
    }
    // Only a gap can lack an sd, and a constant one drops out of the likelihood.
    if (!sd) return 1;
    return mul(
      naturalValue(context, sd, a - ages[0]),
      extra === undefined ? factor : naturalValue(context, extraSd[extra]),
    );
  };
  return mul(own(), sample.sdScale());
}

export function observeNumbersAtAge(scope: Scope, sample: Sample<Fleet | Index>): void {
  const { context, model } = scope;
  const data = sample.source.numbersAtAge;
  if (!data || data.observations.length === 0) return;
  const term = `${sample.source.path}.numbersAtAge`;
  const correlations = correlationsOf(context, data);
  const chains = new Map<string, Regression[]>();
  // Gaps come last, so that what is observed is drawn from its own covariance whatever they are.
  const places: Place[] = [...data.observations, ...(data.variance?.gaps ?? [])];
  for (const [year, all] of groupBy(places, (each) => each.year)) {
    const predicted = predictedNumbers(sample, year - model.years[0]);
    const positionOf = ({ age }: Place): number => age - model.ages[0] - data.ages[0];
    // Where no fish can be caught, as in a closed year, there is no gap to fill.
    const cells = all.filter((cell) => cell.value !== undefined || predicted[positionOf(cell)] !== 0);
    const positions = cells.map(positionOf);
    const chain = chains.get(positions.join()) ?? correlations.chain(positions);
    chains.set(positions.join(), chain);
    const standardised: Real[] = [];
    cells.forEach((cell, k) => {
      const sd = cellSd(scope, sample, cell, predicted[positions[k]]);
      const [shift, spread] = [mul(sd, dot(chain[k].slopes, standardised)), mul(sd, chain[k].sd)];
      const errorOf = (value: number): Real => {
        const centre = sub(log(predicted[positions[k]]), model.biasCorrection.observation ? mul(0.5, square(sd)) : 0);
        return sub(
          Math.log(context.observe(labelOf(term, cell), value, logNormalAbout(add(centre, shift), spread))),
          centre,
        );
      };
      const error =
        cell.value === undefined
          ? context.latent(labelOf(`${term}.gap`, cell), normal(shift, spread), { term })
          : errorOf(cell.value);
      standardised.push(correlations === independent ? 0 : div(error, sd));
    });
  }
}
