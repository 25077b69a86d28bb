import { mul, type Real } from "@wham-ts/autodiff";
import { byYear, lengthBins } from "@wham-ts/growth";
import { composition, logNormal } from "@wham-ts/likelihoods";
import {
  compositionsOf,
  formNamed,
  keptIn,
  labelOf,
  type Observation,
  type Sampled,
  type Source,
  totalsTerm,
} from "@wham-ts/model";
import { naturalValues } from "./parameters.js";
import { predictedDiscards, type Sample } from "./samples.js";
import type { Scope } from "./scope.js";

function observeCompositions({ context, model, forms }: Scope, sample: Sample, sampled: Sampled): void {
  const { part, kind, data, term } = sampled;
  if (data.observations.length === 0) return;
  const likelihood = formNamed(forms, "likelihoods", data.likelihood);
  const parameters = naturalValues(context, data.parameters);
  const edges = model.lengths ? lengthBins(model.lengths).lowerEdges : [];
  for (const observation of data.observations) {
    const { year, length = 0, sex } = observation;
    const y = year - model.years[0];
    const expected = sample.part(part).composition(kind, y, { sex, bin: edges.indexOf(length) });
    const kept = keptIn(model, sampled, y, sex, observation.amounts.length / (sex === "joint" ? 2 : 1));
    context.observe(labelOf(term, observation), observation, composition(likelihood, expected, parameters, kept));
  }
}

/** All the data of one fleet or index. */
export function observeSample<S extends Source>(
  scope: Scope,
  sample: Sample<S>,
  predictedTotal: (sample: Sample<S>, y: number) => Real,
): void {
  const { context, model } = scope;
  const { source } = sample;
  const options = { biasCorrected: model.biasCorrection.observation };
  const observeTotals = (
    term: string,
    totals: readonly Observation[],
    part: Sample,
    predicted: typeof predictedTotal,
  ): void => {
    for (const observation of totals) {
      const sd = mul(observation.sd ?? 1, part.sdScale());
      context.observe(
        labelOf(term, observation),
        observation.value,
        logNormal(predicted(sample, observation.year - model.years[0]), sd, options),
      );
    }
  };
  observeTotals(totalsTerm(source), source.totals, sample, predictedTotal);
  if (source.discards)
    observeTotals(`${source.path}.discards`, source.discards.totals, sample.part("discards"), predictedDiscards);
  for (const sampled of compositionsOf(source)) observeCompositions(scope, sample, sampled);
  const meanWeight = byYear((y) => sample.meanWeight(y));
  for (const observation of source.observedWeight) {
    const weight = meanWeight(observation.year - model.years[0])[(observation.age ?? 0) - model.ages[0]];
    context.observe(
      labelOf(`${source.path}.observedWeight`, observation),
      observation.value,
      logNormal(weight, observation.sd ?? 1, options),
    );
  }
}
