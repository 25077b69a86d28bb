import type { Fish, IncrementFit, IncrementStudy } from "@wham-ts/increments";
import { boxes, histogram, lines, normalQuantiles, observedAndPredicted, points, YEAR } from "@wham-ts/plots/specs";
import { figure, notice, type Report, sectionsOf, table } from "../document.js";
import { formatted } from "../numbers.js";
import { each, estimateRows } from "../rows.js";
import { failureLines } from "../sections/simulations.js";
import { amount, ZERO } from "../sections/view.js";
import { counted } from "../terms.js";

const MOST_FISH_DRAWN = 120;

/** The variants as text, with the header first. */
export function variantTable(fits: readonly IncrementFit[]): string[][] {
  const least = Math.min(...fits.filter(({ converged }) => converged).map(({ aicc }) => aicc ?? Infinity));
  return [
    ["Variant", "Converged", "Fixed effects", "nll", "AICc", "ΔAICc"],
    ...fits.map(({ variant, converged, fixedEffects, nll, aicc }) => [
      variant,
      converged ? "yes" : "no",
      String(fixedEffects),
      nll.toFixed(2),
      aicc?.toFixed(2) ?? "–",
      aicc !== null && converged ? (aicc - least).toFixed(2) : "–",
    ]),
  ];
}

/** The report on fits of the increment model: the first in full, with the others ranked beside it. */
export function incrementsReport(fish: readonly Fish[], fits: readonly IncrementFit[]): Report {
  const [best] = fits;
  const sd = Math.exp(best.parameters.logSdIncrement?.value ?? 0);
  const rows = fish.flatMap(({ name, firstYear, firstAge, increments }, i) =>
    increments.map((observed, k) => ({
      fish: name,
      year: firstYear + k,
      age: firstAge + k,
      observed,
      predicted: best.expected[i][k],
      residual: (observed - (best.expected[i][k] ?? Number.NaN)) / sd,
    })),
  );
  const drawn = new Set(fish.slice(0, MOST_FISH_DRAWN).map(({ name }) => name));
  const [columns, ...ranked] = variantTable(fits);
  const residual = { field: "residual", label: "Residual ÷ sd" };
  const distributed = { value: "residual", label: residual.label };
  const counts = new Map<number, number>();
  for (const { year } of rows) counts.set(year, (counts.get(year) ?? 0) + 1);
  return {
    title: "Growth from otolith increments",
    subtitle: `${rows.length} increments of ${fish.length} fish; the variant ${best.variant}, with ${best.widths} widths`,
    sections: sectionsOf({
      Overview: [
        notice(best.converged ? "good" : "bad", best.converged ? "The fit converged" : "The fit did not converge", [
          `The greatest gradient is ${best.maxGradient.toExponential(1)}.`,
          ...(best.restarts > 0 ? [`The search stopped short, and needed ${counted(best.restarts, "restart")}.`] : []),
          ...(best.atLimit.length > 0
            ? [`These parameters ran to a limit, and have no standard error: ${best.atLimit.join(", ")}.`]
            : []),
          ...(best.yearEffects ? [] : ["This variant has no year effects, so there is no index."]),
        ]),
        figure(
          "The growth index",
          "Above 0, young fish grew faster than usual. The band is the 95% interval.",
          lines(estimateRows(best.yearEffects, best.yearEffects?.firstYear ?? 0), {
            y: { field: "value", label: "Index (standard deviations)" },
            layers: [ZERO],
          }),
        ),
        figure(
          "Fish in each year",
          "The number of fish that have an increment in each year. The index is most precise where there are many.",
          lines(
            [...counts].sort(([a], [b]) => a - b).map(([year, value]) => ({ year, value })),
            { y: amount("Fish") },
          ),
        ),
        table(
          "Variants",
          columns,
          ranked,
          "nll is the negative log-likelihood. AICc is AIC corrected for a small sample, with the number of fish as the sample size. The best variant has a ΔAICc of 0.",
        ),
        table(
          "Parameters",
          ["Parameter", "Estimate", "Standard error"],
          Object.entries(best.parameters).map(([name, { value, se }]) => [name, value, se]),
        ),
      ],
      "Fits by fish": figure(
        "Increments of each fish",
        `Dots are measured, and the line is predicted.${fish.length > drawn.size ? ` These are the first ${drawn.size} fish.` : ""}`,
        observedAndPredicted(
          rows.filter((row) => drawn.has(row.fish)),
          { y: amount("Increment (units of the data)", "predicted"), panel: "fish", panelWidth: 190, free: "both" },
        ),
      ),
      Residuals: [
        figure(
          "Residuals by year",
          "Measured less predicted increments, divided by their sd. They should scatter evenly about 0.",
          points(rows, { x: YEAR, y: residual, layers: [ZERO] }),
        ),
        figure(
          "Residuals by age",
          "Residuals that fan out or narrow with age would mean that the sd of the error is not the same at all ages.",
          points(rows, { x: { field: "age", label: "Age", type: "whole" }, y: residual, layers: [ZERO] }),
        ),
        figure(
          "Distribution of the residuals",
          "If the model is right, the bars follow the standard normal curve.",
          histogram(rows, { ...distributed, normal: true }),
        ),
        figure(
          "Normal quantiles of the residuals",
          "The sorted residuals against the values that a standard normal would give. The dots should lie on the line.",
          normalQuantiles(rows, distributed),
        ),
      ],
    }),
  };
}

/** A row of text for each scenario of an otolith study, under a row of headings. */
export function incrementStudyTable({ scenarios, replicates }: IncrementStudy): string[][] {
  const error = (x: number | null): string => (x === null ? "–" : `${(100 * x).toFixed(1)}%`);
  return [
    ["Scenario", "Converged", "Median R²", "Error of K", "of W", "of σK", "of σW", "βW less truth"],
    ...scenarios.map(({ name, converged, rSquared, errors }) => [
      name,
      `${converged} of ${replicates}`,
      rSquared.median?.toFixed(2) ?? "–",
      ...[errors.K, errors.W, errors.sdK, errors.sdW].map(({ median }) => error(median)),
      formatted(errors.betaW.median, 2),
    ]),
  ];
}

/** The report on how well simulated otoliths recover a growth index. `html` makes a page of it. */
export function incrementStudyReport(study: IncrementStudy): Report {
  const { scenarios, replicates, seed, failures } = study;
  const [columns, ...rows] = incrementStudyTable(study);
  const byName = Object.fromEntries(scenarios.map((scenario) => [scenario.name, scenario]));
  return {
    title: "How well otoliths recover a growth index",
    subtitle: `${replicates} replicates of ${scenarios.length} scenarios, seed ${seed}`,
    sections: sectionsOf({
      Overview: [
        Object.keys(failures).length > 0 && notice("bad", "Some replicates could not be run", failureLines(failures)),
        figure(
          "Agreement with the true index",
          "The R² between the true index and its estimate. The dot is the median, and the bars hold the central 50% and 90% of the replicates. The dashed line is at 0.77, above which an index is taken to be good enough.",
          boxes(
            each(byName, ({ rSquared }, scenario) => [{ scenario, ...rSquared }]),
            {
              x: { field: "median", label: "R²", include: [0, 1] },
              y: { field: "scenario", label: "", type: "category" },
              layers: [{ mark: "vertical", at: 0.77, dashed: true }],
            },
          ),
        ),
        table(
          "Medians over the converged fits",
          columns,
          rows,
          "R² is between the true index and its estimate. The errors are estimate ÷ truth − 1: of the growth rate K, of the final width W, and of their sds among fish, σK and σW. βW is the index's effect on log W.",
        ),
      ],
      "Errors by year": figure(
        "Error of the index by year",
        "The root mean square error of the estimated index, over the replicates. The first and last years rest on the fewest fish.",
        lines(
          each(byName, ({ rootMeanSquareError }, scenario) =>
            rootMeanSquareError.map((value, year) => ({ scenario, year, value })),
          ),
          { y: amount("Root mean square error"), panel: "scenario", panelWidth: 240 },
        ),
      ),
    }),
  };
}
