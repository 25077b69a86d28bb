import type { Value } from "@wham-ts/assessment";
import type { Residuals, SourceResiduals } from "@wham-ts/diagnostics";
import { SEXES } from "@wham-ts/model";
import type { Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "./fit-record.js";
import { ageRows, each, seriesRows } from "./rows.js";

type PartResiduals = NonNullable<SourceResiduals["unsorted"]>;
type CompositionResiduals = Omit<PartResiduals, "sexes">;

/** A row for each value of a set of residual tables. The predictions have the same layout, and come out in `residual` too. */
function cellsOf({ model, result }: FitRecord, residuals: Residuals | undefined): Row[] {
  const { years, ages, lengths = [] } = result;
  const ofCompositions = (path: string, own: CompositionResiduals, sex?: string): Row[] => {
    const at = (kind: keyof CompositionResiduals): Row => ({ term: `${path}.${kind}`, sex });
    const byLength = (row: Value[], y: number): Row[] =>
      row.map((residual, l) => ({ ...at("lengthComposition"), year: years[0] + y, length: lengths[l], residual }));
    return [
      ...ageRows(own.ageComposition, model, at("ageComposition"), "residual"),
      ...(own.lengthComposition ?? []).flatMap(byLength),
      ...each(own.ageAtLength, (bins, year) =>
        each(bins, (row, length) =>
          row.map((residual, a) => ({
            ...at("ageAtLength"),
            year: Number(year),
            length: Number(length),
            age: ages[0] + a,
            residual,
          })),
        ),
      ),
    ];
  };
  const ofPart = (path: string, own: PartResiduals = {}): Row[] => [
    ...ofCompositions(path, own),
    ...SEXES.flatMap((sex) => ofCompositions(path, own.sexes?.[sex] ?? {}, sex)),
  ];
  const ofSource = (path: string, own: SourceResiduals): Row[] => [
    ...each({ catch: own.catch, index: own.index, discards: own.discards?.data }, (series, kind) =>
      seriesRows(series, years[0], { term: `${path}.${kind}` }, "residual"),
    ),
    ...(["numbersAtAge", "observedWeight"] as const).flatMap((kind) =>
      ageRows(own[kind], model, { term: `${path}.${kind}` }, "residual"),
    ),
    ...ofPart(path, own),
    ...ofPart(`${path}.discards`, own.discards),
    ...ofPart(`${path}.unsorted`, own.unsorted),
  ];
  return [
    ...each(residuals?.fleets, (own, name) => ofSource(`fleets.${name}`, own)),
    ...each(residuals?.indices, (own, name) => ofSource(`indices.${name}`, own)),
    ...each(residuals?.covariates, (series, name) =>
      seriesRows(
        series,
        result.covariates?.[name].years[0] ?? 0,
        { term: `covariates.${name}.observations` },
        "residual",
      ),
    ),
  ].filter(({ residual }) => residual !== null);
}

/** The one-step-ahead residuals that exist, by the term of the likelihood, with the prediction of each that has one. */
export function oneStepRows(record: FitRecord): Row[] {
  const { residuals, covariates = {} } = record.result;
  const keyOf = ({ term, year, age }: Row): string => `${term} ${year} ${age}`;
  // A centred covariate is predicted less its centre.
  const centres = new Map(
    Object.entries(covariates).map(([name, { centre }]) => [`covariates.${name}.observations`, centre]),
  );
  const predictions = new Map(
    cellsOf(record, residuals?.predictions).map((row) => [
      keyOf(row),
      Number(row.residual) + (centres.get(String(row.term)) ?? 0),
    ]),
  );
  return cellsOf(record, residuals).map((row) => ({ ...row, prediction: predictions.get(keyOf(row)) }));
}
