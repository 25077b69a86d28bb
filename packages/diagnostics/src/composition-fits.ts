// How closely compositions are fitted, as the sample sizes that a multinomial would need in order to scatter as they do.
import type { Value } from "@wham-ts/assessment";
import { groupBy, total } from "@wham-ts/model/lists";
import type { PlainResidual } from "./plain-residuals.js";
import { type RunsTest, runsTest } from "./residual-statistics.js";

/** One row of a composition, summed up by its mean age or length. */
export interface SampleFit {
  /** The year of the sample. */
  readonly year: number;
  /** The bin of ages at length. */
  readonly length?: number;
  /** The input size. A sex's row of a joint sample has its share of that. */
  readonly n: number;
  /** The mean age, or the mean lower edge of the bins, of the fish that were sampled. */
  readonly observedMean: number;
  /** The same mean of the fitted proportions. */
  readonly predictedMean: number;
  /** Of the mean of n fish that are drawn from the prediction. */
  readonly se: number;
  /** The difference of the means over that. `null` if only one category is predicted. */
  readonly standardized: Value;
  /** McAllister and Ianelli's: Σ p(1 − p) / Σ (o − p)². `null` for a perfect fit. */
  readonly effectiveN: Value;
}

/** How well one table of compositions is fitted, and whether its sample sizes suit its residuals. */
export interface CompositionFit {
  /** The table's path in the likelihood, as in `fleets.trawl.ageComposition`. */
  readonly term: string;
  /** The sex of these rows, if the table is by sex. */
  readonly sex?: PlainResidual["sex"];
  /** One for each row, from the earliest year. */
  readonly samples: readonly SampleFit[];
  /** The proportions of all the samples together, each weighted by its size, by age or by the lower edge of the bin. */
  readonly summed: readonly { readonly category: number; readonly observed: number; readonly predicted: number }[];
  /** The mean of the input sample sizes. */
  readonly meanN: number;
  /** The harmonic mean of the samples' own. */
  readonly effectiveN: Value;
  /** What Francis's method TA1.8 would multiply the input sizes by: 1 over the variance of the standardised means. */
  readonly francis: Value;
  /** On the residuals of the means, by year. */
  readonly runs: RunsTest;
}

const categoryOf = ({ age, length }: PlainResidual): number => age ?? length ?? 0;
const finite = (x: number): Value => (Number.isFinite(x) ? x : null);

/** Nothing for a row without fish, observed or predicted. */
function sampleOf(cells: readonly PlainResidual[]) {
  const [seen, expected] = (["observed", "predicted"] as const).map((key) =>
    total(cells.map((cell) => cell[key] ?? Number.NaN)),
  );
  if (!(seen > 0 && expected > 0)) return [];
  const shares = cells.map((cell) => ({
    category: categoryOf(cell),
    observed: cell.observed / seen,
    predicted: Number(cell.predicted) / expected,
  }));
  const sum = (f: (share: (typeof shares)[number]) => number): number => total(shares.map(f));
  const [{ year, age, length, n: whole = 0 }] = cells;
  const n = whole * seen;
  const observedMean = sum(({ category, observed }) => category * observed);
  const predictedMean = sum(({ category, predicted }) => category * predicted);
  const se = Math.sqrt(sum(({ category, predicted }) => predicted * (category - predictedMean) ** 2) / n);
  const fit: SampleFit = {
    year,
    length: age === undefined ? undefined : length,
    n,
    observedMean,
    predictedMean,
    se,
    standardized: finite((observedMean - predictedMean) / se),
    effectiveN: finite(
      sum(({ predicted: p }) => p * (1 - p)) / sum(({ observed, predicted }) => (observed - predicted) ** 2),
    ),
  };
  return n > 0 ? [{ fit, shares }] : [];
}

function fitOf(cells: readonly PlainResidual[]): CompositionFit[] {
  const rows = groupBy(cells, ({ year, age, length }) => (age === undefined ? `${year}` : `${year} ${length}`));
  const found = [...rows.values()].flatMap(sampleOf).sort((a, b) => a.fit.year - b.fit.year);
  if (found.length === 0) return [];
  const samples = found.map(({ fit }) => fit);
  const fish = total(samples.map(({ n }) => n));
  const weighted = found.flatMap(({ fit, shares }) => shares.map((share) => ({ ...share, weight: fit.n / fish })));
  const summed = [...groupBy(weighted, ({ category }) => category)].map(([category, own]) => ({
    category,
    observed: total(own.map(({ observed, weight }) => observed * weight)),
    predicted: total(own.map(({ predicted, weight }) => predicted * weight)),
  }));
  const scored = samples.filter(({ standardized }) => standardized !== null);
  const scores = scored.map(({ standardized }) => Number(standardized));
  const centre = total(scores) / scores.length;
  const byYear = [...groupBy(scored, ({ year }) => year).values()];
  return [
    {
      term: cells[0].term,
      sex: cells[0].sex,
      samples,
      summed: summed.sort((a, b) => a.category - b.category),
      meanN: fish / samples.length,
      effectiveN: finite(scored.length / total(scored.map(({ effectiveN }) => 1 / (effectiveN ?? Infinity)))),
      francis: scores.length > 1 ? finite((scores.length - 1) / total(scores.map((x) => (x - centre) ** 2))) : null,
      runs: runsTest(byYear.map((own) => total(own.map(({ standardized }) => Number(standardized))))),
    },
  ];
}

/** For each table of ages, lengths or ages at length, and each sex that it has rows of. */
export function compositionFits(residuals: readonly PlainResidual[]): CompositionFit[] {
  const cells = residuals.filter(({ n }) => n !== undefined);
  return [...groupBy(cells, ({ term, sex }) => `${term} ${sex}`).values()].flatMap(fitOf);
}
