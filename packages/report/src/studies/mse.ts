import { type Axis, boxes, colorsFor, fan, points, type Row } from "@wham-ts/plots/specs";
import type { Evaluation, ScenarioOutcome } from "@wham-ts/simulation";
import { figure, notice, type Report, sectionsOf, table } from "../document.js";
import { formatted, percent } from "../numbers.js";
import { each } from "../rows.js";
import { failureLines } from "../sections/simulations.js";
import { amount } from "../sections/view.js";
import { csvFiles } from "../tables.js";
import { catchWord } from "../terms.js";
import { unitLabels, withUnit } from "../units.js";

const keysOf = ({ operatingModel, estimationModel, harvestRule }: ScenarioOutcome): Row => ({
  operatingModel,
  estimationModel,
  harvestRule,
});
const seriesOf = ({ series, years }: ScenarioOutcome, at: Row): Row[] =>
  each(series, (spreads, quantity) =>
    (spreads ?? []).map((spread, y) => ({ ...at, quantity, year: years[0] + y, ...spread })),
  );

/** The medians and risks of each scenario as text, its header first. */
export function mseTable({ scenarios, units, hasDiscards = false }: Evaluation): string[][] {
  const isMisreported = scenarios.some(({ series }) => series.trueCatch);
  return [
    [
      "Scenario",
      withUnit(`Mean ${catchWord(hasDiscards, isMisreported).toLowerCase()}`, units?.biomass),
      "Catch variability",
      "SSB ratio",
      "Full F ratio",
      "Years overfished",
      "Years overfishing",
      "Failed assessments",
    ],
    ...scenarios.map(({ name, summary, risk, failedAssessments, assessments }) => [
      name,
      formatted(summary.meanCatch.median),
      percent(summary.catchVariability.median),
      formatted(summary.ssbRatio.median),
      formatted(summary.fRatio.median),
      percent(risk.overfished),
      percent(risk.overfishing),
      `${failedAssessments} of ${assessments}`,
    ]),
  ];
}

/** The text of each CSV file of a closed-loop study, by its name. */
export function mseTables({ scenarios }: Evaluation): Record<string, string> {
  return csvFiles({
    performance: scenarios.flatMap((scenario) => scenario.performance.map((row) => ({ ...keysOf(scenario), ...row }))),
    summary: scenarios.flatMap((scenario) =>
      each(scenario.summary, (spread, measure) => [{ ...keysOf(scenario), measure, ...spread }]),
    ),
    risk: scenarios.map((scenario) => ({
      ...keysOf(scenario),
      ...scenario.risk,
      assessments: scenario.assessments,
      failedAssessments: scenario.failedAssessments,
    })),
    series: scenarios.flatMap((scenario) => seriesOf(scenario, keysOf(scenario))),
  });
}

/** The report on a closed-loop study. `html` makes a page of it. */
export function mseReport(evaluation: Evaluation): Report {
  const { name, scenarios, replicates, seed, percentSpr, failures, notes = [] } = evaluation;
  const isMisreported = scenarios.some(({ series }) => series.trueCatch);
  const { biomass, numbers } = unitLabels(evaluation.units);
  const [columns, ...rows] = mseTable(evaluation);
  const byScenario = { series: "scenario", colors: colorsFor(scenarios.map((scenario) => scenario.name)) };
  const measure = (title: string, caption: string, key: keyof ScenarioOutcome["summary"], x: Partial<Axis>) =>
    figure(
      title,
      caption,
      boxes(
        scenarios.map((scenario) => ({ scenario: scenario.name, ...scenario.summary[key] })),
        {
          ...byScenario,
          x: { field: "median", label: title, include: [0], ...x },
          y: { field: "scenario", label: "", type: "category" },
        },
      ),
    );
  const tradeOff = (title: string, caption: string, y: Axis, of: (scenario: ScenarioOutcome) => Row) =>
    figure(
      title,
      caption,
      points(
        scenarios.map((scenario) => ({
          scenario: scenario.name,
          catch: scenario.summary.meanCatch.median,
          lowerCatch: scenario.summary.meanCatch.p05,
          upperCatch: scenario.summary.meanCatch.p95,
          ...of(scenario),
        })),
        {
          ...byScenario,
          x: { field: "catch", label: `Mean catch (${biomass})` },
          y,
          layers: [{ mark: "span", from: "lowerCatch", to: "upperCatch" }],
        },
      ),
    );
  const spreadOf =
    (key: keyof ScenarioOutcome["summary"]) =>
    ({ summary }: ScenarioOutcome): Row => ({
      value: summary[key].median,
      lower: summary[key].p05,
      upper: summary[key].p95,
    });
  const overTime = (title: string, quantity: string, label: string) =>
    figure(
      title,
      "The operating model's values, and not the assessments' estimates. The line is the median, and the bands hold the central 50% and 90% of the replicates. The harvest rule sets the catch after the dashed line.",
      fan(
        scenarios
          .flatMap((scenario) => seriesOf(scenario, { scenario: scenario.name }))
          .filter((row) => row.quantity === quantity),
        {
          ...byScenario,
          panel: "scenario",
          y: amount(label, "median"),
          layers: [{ mark: "vertical", at: scenarios[0].firstFeedbackYear - 1, dashed: true }],
        },
      ),
    );
  const spread = "The dot is the median, and the bars hold the central 50% and 90% of the replicates.";
  return {
    title: name,
    subtitle: `Closed-loop simulation: ${replicates} replicates of ${scenarios.length} scenarios, seed ${seed}`,
    sections: sectionsOf({
      Overview: [
        Object.keys(failures).length > 0 && notice("bad", "Some replicates could not be run", failureLines(failures)),
        notes.length > 0 &&
          notice("plain", "What was assumed of the future, where the operating models do not say", notes),
        table(
          "Performance",
          columns,
          rows,
          `All these are of the years in which the harvest rule sets the catch. The catch and the ratios are means over those years, and the variability is the mean change in catch from year to year, divided by the mean catch. Each is then a median over the replicates. The years overfished and overfishing are shares of all those years, in all replicates together. The ratios are to the true F${percentSpr}% and its SSB. Overfished means an SSB below half of that SSB, or below the share that the operating model gives as overfishedBelow. When an assessment fails, the last advice is kept.${evaluation.hasDiscards ? " Throughout, catch is the landings." : ""}`,
        ),
        tradeOff(
          "Catch against SSB",
          "Up and to the right is better. The dots are medians, and the whiskers hold 90% of the replicates.",
          amount(`Mean SSB ÷ SSB${percentSpr}%`),
          spreadOf("ssbRatio"),
        ),
        tradeOff(
          "Catch against risk",
          "Down and to the right is better. The risk is the share of years overfished, in all replicates together. The dot is at the median of their mean catches, and the whiskers hold 90% of those.",
          { ...amount("Years overfished"), type: "percent", include: [0, 0.05] },
          ({ risk }) => ({ value: risk.overfished }),
        ),
        tradeOff(
          "Catch against its variability",
          "Down and to the right is better. The dots are medians, and the whiskers hold 90% of the replicates.",
          { ...amount("Mean yearly change in catch"), type: "percent" },
          spreadOf("catchVariability"),
        ),
      ],
      Measures: [
        measure(
          "Mean catch",
          `The mean over the years in which the harvest rule sets the catch. ${spread}`,
          "meanCatch",
          { label: `Mean catch (${biomass})` },
        ),
        measure(
          "Mean yearly change in catch",
          `The size of the change from one year to the next, as a share of the mean catch. ${spread}`,
          "catchVariability",
          { type: "percent" },
        ),
        measure(
          "Mean SSB over its reference point",
          `The mean SSB, divided by the true SSB${percentSpr}%. ${spread}`,
          "ssbRatio",
          { include: [0, 1] },
        ),
        measure(
          "Lowest SSB over its reference point",
          `The SSB of each replicate's worst year, divided by the true SSB${percentSpr}%. ${spread}`,
          "lowestSsbRatio",
          { include: [0, 1] },
        ),
        measure(
          "Error of the assessments' last SSB",
          `Estimate ÷ truth − 1 in each assessment's last year, averaged over the assessments of a replicate. ${spread}`,
          "ssbError",
          { type: "percent" },
        ),
      ],
      "Over time": [
        overTime("SSB", "ssb", `SSB (${biomass})`),
        overTime(isMisreported ? "Reported catch" : "Catch", "catch", `Catch (${biomass})`),
        isMisreported && overTime("True catch", "trueCatch", `Catch (${biomass})`),
        overTime("Fishing mortality", "fullF", "Full F (per year)"),
        overTime("Recruitment", "recruitment", `Recruitment (${numbers})`),
      ],
    }),
  };
}
