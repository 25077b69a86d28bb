import type { Result } from "@wham-ts/assessment";
import type { Model } from "@wham-ts/model";
import { fbarsOf, medianNote, reasonsIn, rhoNote, scenarioTable, type Wording, wordingOf } from "./advice-tables.js";
import { benchmarksOf } from "./benchmarks.js";
import { catchOptionNotes, catchOptionTable, interimTable } from "./catch-options.js";
import { failedTests, remedyNote } from "./convergence.js";
import type { FitRecord } from "./fit-record.js";
import { estimateText, pick } from "./numbers.js";
import { adjustedTable } from "./rho-adjusted.js";
import { indexFits, oneStepNote, oneStepTable, seriesTable } from "./statistics-tables.js";
import { judgementOf, stampOf, statusTable } from "./status.js";
import { catchWordOf, counted, isFemaleSsb, NO_NEW_DEVIATIONS } from "./terms.js";
import { inUnits, type Units } from "./units.js";

export { pointName, projectionTable, reasonsIn, wordingOf } from "./advice-tables.js";
export { chanceOverfished, chanceOverfishing } from "./benchmarks.js";
export { catchOptionTable } from "./catch-options.js";
export { estimateText, formatted, percent, pick } from "./numbers.js";
export { inUnits } from "./units.js";

/** Rows of text in columns that line up. */
export function aligned(rows: readonly (readonly string[])[], indent = "  "): string[] {
  const widths = rows[0]?.map((_, c) => Math.max(...rows.map((row) => row[c]?.length ?? 0))) ?? [];
  return rows.map((row) => (indent + row.map((cell, c) => cell.padEnd(widths[c])).join("  ")).trimEnd());
}

/** Says in a few words whether a fit converged, with its greatest gradient. */
export function verdictOf({ converged, maxGradient }: Pick<Result, "converged" | "maxGradient">): string {
  return `${converged ? "Converged" : "NOT CONVERGED"} (greatest gradient ${maxGradient?.toExponential(1)})`;
}

/** A heading of advice, with the warning of a fit that did not converge. */
const marked = (heading: string, result: Partial<Pick<Result, "converged">>): string =>
  stampOf(result) ? `${heading} [${stampOf(result)}]` : heading;

/** The lines for a terminal that show a result's projections and catch options. */
export function adviceSummary(
  result: Pick<Result, "referencePoints" | "projections" | "catchOptions"> &
    Partial<Pick<Result, "converged" | "interim">>,
  units: Wording = {},
): string[] {
  const { projections = {}, catchOptions } = result;
  const most = 7;
  return [
    ...Object.entries(projections).flatMap(([name, projection]) => {
      const [heading, ...rows] = scenarioTable(projection, units);
      const notes = [medianNote(projection), rhoNote(projection.mohnsRho)];
      return [
        "",
        marked(`Projection ${name}, with ${NO_NEW_DEVIATIONS}`, result),
        ...aligned([heading, ...(rows.length > most ? [...rows.slice(0, most - 2), ["…"], ...rows.slice(-1)] : rows)]),
        ...notes.flatMap((note) => (note ? [`  ${note}`] : [])),
      ];
    }),
    ...(catchOptions && result.interim
      ? ["", marked("What the catch options assume of the interim", result), ...aligned(interimTable(result, units))]
      : []),
    ...(catchOptions
      ? [
          "",
          marked("Catch options, with the risks of taking each catch", result),
          ...aligned(
            catchOptionTable(result, catchOptions, units).map((row) =>
              row.length === 2 ? [`${row[0]}`, "none: see below"] : row,
            ),
          ),
          ...catchOptionNotes(result, catchOptions, units).map((note) => `  ${note}`),
          ...catchOptions.flatMap(({ reason }) => (reason ? [`  ${reason}`] : [])),
        ]
      : []),
    ...reasonsIn(result).flatMap((reason) => ["", `No answer. ${reason}`]),
  ];
}

function lastYear(model: Model, units: Units, result: Result): string[] {
  const weighed = (label: string, series: Result["ssb"] | undefined): string[][] =>
    series ? [[label, estimateText(pick(series, -1)) + inUnits(units.biomass)]] : [];
  const stocks = Object.entries(result.stocks);
  const several = stocks.length > 1;
  return aligned([
    [isFemaleSsb(model) ? "Female SSB" : "SSB", estimateText(pick(result.ssb, -1)) + inUnits(units.biomass)],
    ...(several
      ? stocks.map(([name, { ssb }]) => [`SSB of ${name}`, estimateText(pick(ssb, -1)) + inUnits(units.biomass)])
      : []),
    ["Total biomass", estimateText(pick(result.totalBiomass, -1)) + inUnits(units.biomass)],
    ...fbarsOf(result).map(([label, series]) => [label, estimateText(series && pick(series, -1))]),
    ...stocks.map(([name, { recruitment }]) => [
      several ? `Recruitment of ${name}` : "Recruitment",
      estimateText(pick(recruitment, -1)) + inUnits(units.numbers),
    ]),
    ...weighed(catchWordOf(model), result.discards && result.catch),
    ...weighed("Discards", result.discards),
    ...weighed("Dead catch", result.deadCatch),
  ]);
}

/** The lines for a terminal that show Mohn's ρ. There are none if the result has no peels. */
export function retrospectiveSummary(result: FitRecord["result"]): string[] {
  const { retrospective } = result;
  if (!retrospective) return [];
  const { mohnsRho, peels, unconverged } = retrospective;
  const rho = (value: number | null): string => value?.toFixed(3) ?? "–";
  const stocks = Object.entries(mohnsRho.stocks).map(([name, each]) => [
    name,
    `SSB ${rho(each.ssb)}`,
    `recruitment ${rho(each.recruitment)}`,
  ]);
  const regions = Object.entries(mohnsRho.regions).map(([name, each]) => [name, `Fbar ${rho(each.fbar)}`, ""]);
  const failed = peels.flatMap((peel) =>
    "failure" in peel
      ? [`  The peel to ${peel.lastYear} failed: ${peel.failure}`]
      : unconverged.includes(peel.lastYear)
        ? [`  The peel to ${peel.lastYear} did not converge. It counts in ρ all the same.`]
        : [],
  );
  const adjusted = adjustedTable(result);
  return [
    "",
    `Mohn's ρ over ${counted(peels.filter((peel) => !("failure" in peel)).length, "peel")}`,
    ...aligned([...stocks, ...regions]),
    ...failed,
    ...(adjusted.length > 1 ? ["", marked("Adjusted for Mohn's ρ", result), ...aligned(adjusted)] : []),
  ];
}

/** The statistics of the one-step-ahead residuals, if there are any. */
export function residualSummary(record: FitRecord): string[] {
  const [table, note] = [oneStepTable(record), oneStepNote(record.model)];
  const reasons = Object.entries(record.result.residuals?.reasons ?? {}).map(([term, why]) => `  ${term} ${why}`);
  return table.length > 1
    ? [
        "",
        "One-step-ahead residuals, which should have a mean of 0 and an sd of 1",
        ...aligned(table),
        ...(note ? [`  ${note}`] : []),
        ...reasons,
      ]
    : reasons;
}

/** A fit in a few lines: whether to trust it, the last year, the status and the projections. */
export function summary({ model, result }: FitRecord): string {
  const { explanations = [] } = result;
  const remedies = remedyNote(result);
  const [units, indices] = [wordingOf(model), indexFits({ model, result })];
  return [
    `${result.name}, ${result.years.join("–")}`,
    verdictOf(result),
    ...(result.converged ? [] : failedTests(result)),
    `nll ${result.nll.toFixed(4)}, AIC ${result.aic.toFixed(2)}, with ${result.fixedEffects} fixed and ${result.randomEffects} random effects${result.reml ? `, by REML (${result.reml.integrated} of the random effects are fixed effects that were integrated out)` : ""}`,
    ...explanations.flatMap(({ message, advice }) => ["", message, `  ${advice}`]),
    ...(remedies ? ["", remedies] : []),
    "",
    marked(`In ${result.years[1]}, with 95% intervals`, result),
    ...lastYear(model, units, result),
    ...benchmarksOf(result).flatMap((benchmark) => [
      "",
      marked(`Status against ${benchmark.name}`, result),
      ...aligned(statusTable(result, benchmark, units)),
      ...[judgementOf(result, benchmark).words].flatMap((words) => (words ? [`  By these estimates ${words}.`] : [])),
    ]),
    ...adviceSummary(result, units),
    ...(indices.length > 0 ? ["", "Fit to the indices, in logs", ...aligned(seriesTable(model, indices))] : []),
    ...residualSummary({ model, result }),
    ...retrospectiveSummary(result),
  ].join("\n");
}
