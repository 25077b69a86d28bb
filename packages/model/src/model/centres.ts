// A centred covariate's data are kept less their centre. Everything that a user gives or reads is in the data's units.
import { total } from "../lists.js";
import type { Specification } from "./model.js";
import type { Covariate } from "./sources.js";

/** A value in the data's units as the effects use it. NaN if the centre is not known. */
export const centred = ({ centre }: Covariate, value: number): number =>
  value - (centre ? (centre.value ?? Number.NaN) : 0);

/** The names of the covariates that have numbers in `given`, although the fit was stored without their centre. */
export const lackingCentres = (
  { covariates }: Pick<Specification, "covariates">,
  given: Readonly<Record<string, unknown>>,
): string[] =>
  covariates
    .filter(
      ({ name, centre }) => centre?.value === null && Object.hasOwn(given, name) && typeof given[name] !== "string",
    )
    .map(({ name }) => name);

/** The model with each covariate that is centred on its mean centred anew, as it must be when observations have gone. */
export function recentred<M extends Specification>(model: M): M {
  const covariates = model.covariates.map((covariate): Covariate => {
    const { centre, observations, process } = covariate;
    if (!centre?.isMean || process.kind === "known" || observations.length === 0) return covariate;
    const shift = total(observations.map(({ value }) => value)) / observations.length;
    return {
      ...covariate,
      observations: observations.map((each) => ({ ...each, value: each.value - shift })),
      centre: { ...centre, value: centre.value === null ? null : centre.value + shift },
    };
  });
  return { ...model, covariates };
}
