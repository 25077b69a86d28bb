// Models that an earlier release stored, as today's; and today's as that release had them.
import { isMap, total } from "./lists.js";
import type { Model } from "./resolve/origin.js";

/** Release 0.1.0 did not keep a covariate's centre. It can be found again only if the data were written inline. */
export function upgraded(model: Model): Model {
  const covariates = model.covariates.map((covariate) => {
    const { center, data } = model.origin?.settings.covariates?.[covariate.name] ?? {};
    if (!center || covariate.centre) return covariate;
    const values = isMap(data) ? [data.value].flat().filter((x) => typeof x === "number") : [];
    return { ...covariate, centre: { value: values.length > 0 ? total(values) / values.length : null, isMean: true } };
  });
  return covariates.every((each, k) => each === model.covariates[k]) ? model : { ...model, covariates };
}

/**
 * Without what has been added since 0.1.0 and follows from the rest. A study is known by its models in this form, so
 * that those which 0.1.0 began can go on.
 */
export function asFirstReleased(model: Model): Model {
  const withoutAges = <S extends Model["indices"][number]>(index: S): S =>
    index.lengthComposition ? { ...index, lengthComposition: { ...index.lengthComposition, ages: undefined } } : index;
  return {
    ...model,
    stocks: model.stocks.map((stock) =>
      stock.recruitment.model === "random" && stock.recruitment.curve
        ? {
            ...stock,
            recruitment: { ...stock.recruitment, curve: { ...stock.recruitment.curve, withoutOffsets: undefined } },
          }
        : stock,
    ),
    indices: model.indices.map(withoutAges),
    covariates: model.covariates.map((covariate) => ({ ...covariate, centre: undefined })),
  };
}
