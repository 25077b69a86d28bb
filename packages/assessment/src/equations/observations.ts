import { mul, type Real, type Vector } from "@wham-ts/autodiff";
import { byYear, lengthBins } from "@wham-ts/growth";
import { composition, logNormal } from "@wham-ts/likelihoods";
import {
  COMPOSITION_KINDS,
  type CompositionKind,
  type CompositionObservation,
  formNamed,
  labelOf,
  type Source,
  totalsTerm,
} from "@wham-ts/model";
import { naturalValues } from "./parameters.js";
import type { Sample } from "./samples.js";
import type { Scope } from "./scope.js";
import type { Selectivities } from "./selectivity.js";

/** The categories of a composition that take part in a year: those covered, less the ages whose selectivity is fixed at 0. */
export function keptIn(
  selectivities: Selectivities,
  source: Source,
  kind: CompositionKind,
  y: number,
): readonly number[] {
  const covered = source[kind]?.covered ?? [];
  const { omitted } = selectivities.curve(source, y).block;
  return kind === "lengthComposition" || omitted.length === 0 ? covered : covered.filter((a) => !omitted.includes(a));
}

function observeCompositions(
  { context, model, forms }: Scope,
  selectivities: Selectivities,
  sample: Sample,
  kind: CompositionKind,
): void {
  const { source } = sample;
  const data = source[kind];
  if (!data || data.observations.length === 0) return;
  const likelihood = formNamed(forms, "likelihoods", data.likelihood);
  const parameters = naturalValues(context, data.parameters);
  const edges = model.lengths ? lengthBins(model.lengths).lowerEdges : [];
  const expected = ({ length = 0 }: CompositionObservation, y: number): Vector =>
    kind === "ageComposition"
      ? sample.ages(y, data.inBiomass)
      : kind === "lengthComposition"
        ? sample.lengths(y)
        : sample.agesAtLength(y, edges.indexOf(length));
  for (const observation of data.observations) {
    const y = observation.year - model.years[0];
    context.observe(
      labelOf(`${source.path}.${kind}`, observation),
      observation,
      composition(likelihood, expected(observation, y), parameters, keptIn(selectivities, source, kind, y)),
    );
  }
}

/** All the data of one fleet or index. */
export function observeSample<S extends Source>(
  scope: Scope,
  selectivities: Selectivities,
  sample: Sample<S>,
  predictedTotal: (sample: Sample<S>, y: number) => Real,
): void {
  const { context, model } = scope;
  const { source } = sample;
  const options = { biasCorrected: model.biasCorrection.observation };
  for (const observation of source.totals) {
    const sd = mul(observation.sd ?? 1, sample.sdScale());
    context.observe(
      labelOf(totalsTerm(source), observation),
      observation.value,
      logNormal(predictedTotal(sample, observation.year - model.years[0]), sd, options),
    );
  }
  for (const kind of COMPOSITION_KINDS) observeCompositions(scope, selectivities, sample, kind);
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
