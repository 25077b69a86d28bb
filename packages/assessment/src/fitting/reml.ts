// Restricted maximum likelihood. Integrating out the fixed effects allows for the degrees of freedom that they take, so the
// sds of the random effects are no longer too low.
import { type Fault, InputError } from "@wham-ts/formats";
import { type Fit, keyOf, type Label } from "@wham-ts/laplace";
import { compositionsOf, type Model, type Parameter, parametersIn, parametersOf, unitsOf } from "@wham-ts/model";

/** The sds, correlations and dispersions, of the processes and of the data. */
function spreadsOf(model: Model): Parameter[] {
  const sources = [...model.fleets, ...model.indices];
  return [
    ...parametersOf(model).filter(({ role }) => role === "variance"),
    ...parametersIn([
      sources.map((source) => [
        source.sdScale,
        source.discards?.sdScale,
        source.numbersAtAge,
        compositionsOf(source).map(({ data }) => data.parameters),
      ]),
      unitsOf(model).map(({ stock }) => stock.growth?.sd),
      model.covariates.map(({ process }) => process.kind !== "known" && [process.sd, "rho" in process && process.rho]),
      model.tags?.map(({ concentration }) => concentration),
      model.scannedTags?.map(({ dispersion }) => dispersion),
    ]),
  ];
}

/** A parameter with a greater error than these, on a link scale that flattens at an end, may run to that end as the sds change. */
const LOOSE = [Infinity, 1.5, 0.5];

/**
 * The keys of the fixed effects to integrate out, given a fit by maximum likelihood. Under a flat prior, one that is at a
 * limit or that nothing informs has no finite integral. Later sets leave out those that are near to being so, if any are.
 */
export function setsToIntegrate(model: Model, fit: Fit, hold: readonly string[] = []): string[][] {
  const named = fit.findings.flatMap((finding): readonly Label[] =>
    "parameter" in finding ? [finding.parameter] : [],
  );
  const spreads = spreadsOf(model).flatMap(({ elements }) => elements.flatMap(({ variable }) => variable ?? []));
  const outside = new Set([...hold, ...[...named, ...spreads].map(keyOf)]);
  const directions = fit.toJSON().uncertainty?.directions ?? [];
  const errorOf = (j: number): number => Math.hypot(...directions.map((direction) => direction[j]));
  return LOOSE.map((most) =>
    fit.fixed.flatMap(({ key, link }, j) =>
      outside.has(key) || (link !== "identity" && errorOf(j) > most) ? [] : key,
    ),
  ).filter((set, k, sets) => set.length !== sets[k - 1]?.length);
}

/** The first of the sets' fits that converges; or else the last that could be made. */
export function firstConverged<T extends { readonly fit: Fit }>(
  sets: readonly string[][],
  fitWith: (integrated: string[]) => T,
): T {
  let found: T | undefined;
  for (const integrated of sets) {
    try {
      found = fitWith(integrated);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (found?.fit.converged) break;
  }
  if (found) return found;
  throw new InputError({
    message:
      "REML is not possible for this model, since the data leave some parameter free to run to a limit. Fit without REML, make known the parameters with the widest intervals, and try again.",
  });
}

export const NO_REML: Fault = {
  name: "no-reml",
  message:
    "This is no REML fit, since the fit by maximum likelihood that REML starts from did not converge. Mend that first.",
};
