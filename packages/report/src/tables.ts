// A result as tidy CSV tables, which R and spreadsheets read as they are.

import { type PlainResidual, plainResiduals, succeeded, type Trends } from "@wham-ts/diagnostics";
import { compositionFits, type RunsTest, seriesFits } from "@wham-ts/diagnostics/statistics";
import { writeCsv } from "@wham-ts/formats";
import { mapValues } from "@wham-ts/model/lists";
import type { Row } from "@wham-ts/plots/specs";
import { adviceTables, trajectoryRows } from "./advice-rows.js";
import { livesOf, takersOf } from "./by-sex.js";
import type { FitRecord } from "./fit-record.js";
import { oneStepRows } from "./residual-rows.js";
import { ageRows, each, estimateRows, ownAgeRows, parameterRows, recaptureRows, seriesRows } from "./rows.js";
import { oneStepStatistics } from "./statistics-tables.js";
import { stampOf } from "./status.js";
import { tabulated } from "./tabulated.js";
import { tagRows } from "./tag-rows.js";

/** Each table that has rows, by the name of its file. */
export function csvFiles(tables: Readonly<Record<string, readonly Row[]>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(tables).flatMap(([name, rows]) =>
      rows.length > 0 ? [[`${name}.csv`, writeCsv(tabulated(rows))]] : [],
    ),
  );
}

export function trendRows(
  { ssb, fbar, recruitment }: Pick<Trends, "ssb" | "fbar" | "recruitment">,
  firstYear: number,
  at: Row,
): Row[] {
  return each({ ssb, fbar, recruitment }, (series, quantity) => seriesRows(series, firstYear, { ...at, quantity }));
}

function statisticsTables(record: FitRecord, plain: readonly PlainResidual[]): Record<string, Row[]> {
  const flat = <T extends { runs: RunsTest }>({ runs: { runs, expected, p }, ...row }: T) => ({
    ...row,
    runs,
    expectedRuns: expected,
    runsP: p,
  });
  const compositions = compositionFits(plain);
  return {
    "fit-statistics": seriesFits(plain).map(flat),
    "sample-sizes": compositions.map(({ samples, summed: _, ...fit }) => flat({ ...fit, samples: samples.length })),
    "composition-means": compositions.flatMap(({ term, sex, samples }) =>
      samples.map((sample) => ({ term, sex, ...sample })),
    ),
    "residual-statistics": oneStepStatistics(record).map(flat),
  };
}

/** A fit's results as CSV: the text of each table, by the name of its file. */
export function tables(record: FitRecord): Record<string, string> {
  const { model, result } = record;
  const { years, fleets, indices } = result;
  // With two sexes, each has its own rows.
  const [lives, takers] = [livesOf(record), takersOf(record)];
  const byStock = (key: "numbersAtAge" | "naturalMortality"): Row[] =>
    lives.flatMap(({ stock, sex, fitted }) =>
      each(fitted[key], (cells, region) => ageRows(cells, model, { stock, sex, region })),
    );
  const byFleet = (key: "fishingMortalityAtAge" | "retention"): Row[] =>
    takers.flatMap(({ source, sex, fitted }) => ageRows(fitted[key], model, { fleet: source.name, sex }));
  const [tags, scanned] = [tagRows(record), recaptureRows(record)];
  const plain = plainResiduals(record);
  const fits = plain.map((row) => ({ ...row }));
  const warning = stampOf(result);
  const marked = (rows: Row[]): Row[] => (warning ? rows.map((row) => ({ ...row, warning })) : rows);
  return csvFiles({
    series: marked([
      ...trajectoryRows(result),
      ...(["fishingMortality", "catch", "landings"] as const).flatMap((quantity) =>
        each(fleets, (fleet, name) => estimateRows(fleet[quantity], years[0], { quantity, level: "fleet", name })),
      ),
      ...(["catch", "discards", "deadCatch"] as const).flatMap((quantity) =>
        estimateRows(result.discards && result[quantity], years[0], { quantity, level: "total", name: "all" }),
      ),
      ...each(fleets, ({ predictedDiscards: discards, deadCatch }, name) =>
        each({ discards, deadCatch }, (series, quantity) =>
          seriesRows(series, years[0], { quantity, level: "fleet", name }),
        ),
      ),
    ]),
    parameters: parameterRows(record),
    likelihood: each(result.likelihood, (value, term) => [{ term, value }]),
    "numbers-at-age": byStock("numbersAtAge"),
    "natural-mortality": byStock("naturalMortality"),
    "fishing-mortality-at-age": byFleet("fishingMortalityAtAge"),
    selectivity: takers.flatMap(({ source: { name, path }, sex, fitted }) =>
      ageRows(fitted.selectivity, model, { level: path.startsWith("fleets.") ? "fleet" : "index", name, sex }),
    ),
    retention: byFleet("retention"),
    catchability: each(indices, ({ catchability }, index) => seriesRows(catchability, years[0], { index })),
    "catchability-at-age": model.indices.flatMap((index) =>
      ownAgeRows(indices[index.name].catchabilityAtAge, model, index, { index: index.name }),
    ),
    ...(tags.length > 0 ? { recaptures: tags, "scanned-recaptures": scanned } : { recaptures: scanned }),
    covariates: each(result.covariates, ({ state, years: own, centre }, covariate) =>
      estimateRows(state, own[0], { covariate }).map((row) => ({ ...row, centre })),
    ),
    sizes: lives.flatMap(({ stock, sex, fitted }) =>
      (["lengthAtAge", "lengthSd", "weight", "maturity"] as const).flatMap((quantity) =>
        ageRows(fitted[quantity], model, { stock, sex, quantity }),
      ),
    ),
    movement: lives.flatMap(({ stock, sex, fitted }) =>
      each(fitted.movement, (cells, move) => ageRows(cells, model, { stock, sex, move })),
    ),
    "fitted-values": fits.filter(({ n }) => n === undefined),
    "fitted-compositions": fits.filter(({ n }) => n !== undefined),
    ...statisticsTables(record, plain),
    ...mapValues(adviceTables(record), marked),
    retrospective:
      result.retrospective?.peels
        .filter(succeeded)
        .flatMap((peel) => trendRows(peel, years[0], { lastYear: peel.lastYear, converged: String(peel.converged) })) ??
      [],
    residuals: oneStepRows(record),
  });
}
