import { boxes, colorsFor, fan, type Row } from "@wham-ts/plots/specs";
import type { RiskAnalysis, RiskScenario } from "@wham-ts/simulation";
import { figure, notice, type Report, sectionsOf, table } from "../document.js";
import { percent } from "../numbers.js";
import { each } from "../rows.js";
import { failureLines } from "../sections/simulations.js";
import { ZERO } from "../sections/view.js";
import { csvFiles } from "../tables.js";

const nameOf = ({ operatingModel, index }: RiskScenario): string => `${operatingModel}: ${index}`;
const fixed = (x: number | null): string => x?.toFixed(2) ?? "–";

/** The outcomes of each scenario as text, its header first. */
export function riskTable({ scenarios }: RiskAnalysis): string[][] {
  return [
    ["Operating model", "Index", "Replicates", "Lost yield", "Its quartile range", "Final status", "Overfished"],
    ...scenarios.map(({ operatingModel, index, used, lostYield: { median, p25, p75 }, finalStatus, overfished }) => [
      operatingModel,
      index,
      String(used),
      fixed(median),
      fixed(p25 === null || p75 === null ? null : p75 - p25),
      fixed(finalStatus.median),
      percent(overfished),
    ]),
  ];
}

const byYear = (scenario: RiskScenario, key: "ssbErrors" | "recruitmentErrors", firstYear: number, at: Row): Row[] =>
  scenario[key].map((spread, y) => ({ ...at, year: firstYear + y, ...spread }));

/** The text of each CSV file of a risk analysis, by its name. */
export function riskTables({ scenarios, years }: RiskAnalysis): Record<string, string> {
  const rows = (of: (scenario: RiskScenario, at: Row) => Row[]): Row[] =>
    scenarios.flatMap((scenario) => of(scenario, { operatingModel: scenario.operatingModel, index: scenario.index }));
  return csvFiles({
    summary: rows(({ lostYield, finalStatus, used, failedFits, overfished }, at) =>
      each({ lostYield, finalStatus }, (spread, measure) => [
        { ...at, used, failedFits, overfished, measure, ...spread },
      ]),
    ),
    errors: rows(({ errors }, at) => each(errors, (spread, quantity) => [{ ...at, quantity, ...spread }])),
    series: rows((scenario, at) =>
      (["ssbErrors", "recruitmentErrors"] as const).flatMap((quantity) =>
        byYear(scenario, quantity, years[0], { ...at, quantity }),
      ),
    ),
  });
}

/** The report on a risk analysis. `html` makes a page of it. */
export function riskReport(analysis: RiskAnalysis): Report {
  const { name, scenarios, replicates, seed, years, failures } = analysis;
  const [columns, ...rows] = riskTable(analysis);
  const byIndex = { series: "index", colors: colorsFor(scenarios.map(({ index }) => index)) };
  const measure = (title: string, caption: string, of: (scenario: RiskScenario) => object | undefined, at: number) =>
    figure(
      title,
      `${caption} The dot is the median, and the bars hold the central 50% and 90% of the replicates.`,
      boxes(
        scenarios.flatMap((scenario) =>
          of(scenario) ? [{ scenario: nameOf(scenario), index: scenario.index, ...of(scenario) }] : [],
        ),
        {
          ...byIndex,
          x: { field: "median", include: [0], label: title },
          y: { field: "scenario", label: "", type: "category" },
          layers: [{ mark: "vertical", at }],
        },
      ),
    );
  const overTime = (title: string, key: "ssbErrors" | "recruitmentErrors") =>
    figure(
      title,
      "The line is the median error, and the bands hold the central 50% and 90% of the replicates.",
      fan(
        scenarios.flatMap((scenario) =>
          byYear(scenario, key, years[0], { scenario: nameOf(scenario), index: scenario.index }),
        ),
        {
          ...byIndex,
          panel: "scenario",
          panelWidth: 240,
          free: "y",
          y: { field: "median", label: "Estimate ÷ truth − 1", type: "percent" },
          layers: [ZERO],
        },
      ),
    );
  const quantities = [...new Set(scenarios.flatMap(({ errors }) => Object.keys(errors)))].filter(
    (key) => !key.startsWith("indices") && !key.startsWith("selectivity") && key !== "msy",
  );
  return {
    title: name,
    subtitle: `The risk of a growth index: ${replicates} replicates, seed ${seed}`,
    sections: sectionsOf({
      Overview: [
        Object.keys(failures).length > 0 && notice("bad", "Some replicates could not be run", failureLines(failures)),
        table(
          "Outcomes",
          columns,
          rows,
          "Each row is an assessment that is given one kind of growth index, and whose estimate of MSY is then caught every year. Lost yield is the estimated MSY ÷ the true one − 1, so a positive value is a catch that is too high; its quartile range is the width of its central 50%. Final status is the SSB at the end ÷ the SSB after catching the true MSY. Both are medians. Overfished is the share of replicates that end below a quarter of the unfished SSB. A replicate counts only if every assessment of its operating model converged.",
        ),
        measure(
          "Lost yield",
          "The estimated MSY ÷ the true one − 1. Despite the name, a positive value is a catch that is too high.",
          ({ lostYield }) => lostYield,
          0,
        ),
        measure(
          "Final stock status",
          "The SSB after catching the estimated MSY every year, divided by the SSB after catching the true MSY.",
          ({ finalStatus }) => finalStatus,
          1,
        ),
      ],
      "Errors by year": [
        overTime("Errors of SSB", "ssbErrors"),
        overTime("Errors of recruitment", "recruitmentErrors"),
      ],
      "Errors of parameters": quantities.map((key) =>
        measure(
          `Error of ${key}`,
          "The error is estimate ÷ truth − 1; or for the effect of the index, estimate − truth.",
          ({ errors }) => errors[key],
          0,
        ),
      ),
    }),
  };
}
