import type { Value } from "@wham-ts/assessment";
import type { Residuals, SourceResiduals } from "@wham-ts/diagnostics";
import type { Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "./fit-record.js";
import { ageRows, each, seriesRows } from "./rows.js";

function cellsOf({ model, result }: FitRecord, residuals: Residuals | undefined): Row[] {
  const { years, ages, lengths = [] } = result;
  const ofSource = (path: string, own: SourceResiduals): Row[] => {
    const at = (kind: keyof SourceResiduals): Row => ({ term: `${path}.${kind}` });
    const byLength = (row: Value[], y: number): Row[] =>
      row.map((residual, l) => ({ ...at("lengthComposition"), year: years[0] + y, length: lengths[l], residual }));
    return [
      ...(["catch", "index"] as const).flatMap((kind) => seriesRows(own[kind], years[0], at(kind), "residual")),
      ...(["numbersAtAge", "ageComposition", "observedWeight"] as const).flatMap((kind) =>
        ageRows(own[kind], model, at(kind), "residual"),
      ),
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
  const { residuals } = record.result;
  const keyOf = ({ term, year, age }: Row): string => `${term} ${year} ${age}`;
  const predictions = new Map(cellsOf(record, residuals?.predictions).map((row) => [keyOf(row), row.residual]));
  return cellsOf(record, residuals).map((row) => ({ ...row, prediction: predictions.get(keyOf(row)) }));
}
