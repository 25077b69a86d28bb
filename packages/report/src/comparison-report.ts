import type { LogEstimate, Series, Value } from "@wham-ts/assessment";
import type { Comparison } from "@wham-ts/diagnostics";
import { AGE, type Axis, colorsFor, kobePlot, lines, type Row, tiles } from "@wham-ts/plots/specs";
import { benchmarkOf, chanceText, sharedThreshold, trackOf } from "./benchmarks.js";
import { comparisonTable, differenceTable, groupNotice, peelTables, WITHIN_GROUPS } from "./comparison-tables.js";
import { figure, type Items, notice, type Report, sectionsOf, table } from "./document.js";
import type { FitRecord } from "./fit-record.js";
import { each, estimateRows } from "./rows.js";
import { kobeRows } from "./sections/kobe.js";
import { cvRows, mortalityRows } from "./sections/population.js";
import { blockRows, SELECTIVITY, selectivityCells } from "./sections/selectivity.js";
import { amount, ONE, type View, viewOf } from "./sections/view.js";
import { sharedAxes, sprName } from "./shared-axes.js";
import { judgementOf } from "./status.js";

type Named = FitRecord & { readonly name: string };

function ranking(comparison: Comparison): Items {
  const { rows, withheld } = comparison;
  const [columns, ...cells] = comparisonTable(comparison);
  const peels = rows[0].peels.map(({ lastYear }) => String(lastYear));
  const parts = rows.flatMap(({ name, mohnsRho }) =>
    Object.keys(mohnsRho?.regions ?? {}).length > 1 || Object.keys(mohnsRho?.stocks ?? {}).length > 1
      ? [
          ...Object.entries(mohnsRho?.stocks ?? {}).map(([stock, rho]) => [
            name,
            `stock ${stock}`,
            rho.ssb?.toFixed(4),
            null,
            rho.recruitment?.toFixed(4),
          ]),
          ...Object.entries(mohnsRho?.regions ?? {}).map(([region, rho]) => [
            name,
            `region ${region}`,
            null,
            rho.fbar?.toFixed(4),
            null,
          ]),
        ]
      : [],
  );
  const processes = rows.flatMap(({ name, peels: own }) =>
    Object.entries(own[0]?.parameters ?? {})
      .filter(([path, { value }]) => /\.(effects|deviations)\./.test(path) && !Array.isArray(value))
      .map(([path]) => [name, path, ...own.map(({ parameters }) => parameters[path]?.value as Value)]),
  );
  return [
    groupNotice(comparison),
    table(
      "AIC and Mohn's ρ",
      columns,
      cells,
      `nll is the negative log-likelihood. ${withheld ? WITHIN_GROUPS : "ΔAIC is a model's AIC less the lowest. The best model has 0, and a difference below 2 says little."}`,
    ),
    differenceTable(comparison),
    table(
      "Mohn's ρ by stock and region",
      ["Model", "", "SSB", "Fbar", "Recruitment"],
      parts,
      "Mohn's ρ of each stock's SSB and recruitment, and of each region's Fbar.",
    ),
    peelTables(comparison),
    table(
      "Effects and deviations by peel",
      ["Model", "Parameter", ...peels],
      processes,
      "The estimates when each model is refitted to the data up to each year.",
    ),
  ];
}

/** Several fits side by side. Ratios are to the first. */
export function comparisonReport(records: readonly Named[], comparison: Comparison): Report {
  const views = records.map((record) => ({
    ...viewOf(record),
    name: record.result.converged ? record.name : `${record.name} (not converged)`,
  }));
  const [base] = views;
  const { axes, unlike } = sharedAxes(
    views,
    views.filter(({ result }) => result.referencePoints),
  );
  const byModel = { series: "model", colors: colorsFor(views.map(({ name }) => name)) };
  const all = (rows: (view: View) => readonly Row[]): Row[] =>
    views.flatMap((view) => rows(view).map((row) => ({ model: view.name, ...row })));
  const trends = ({ result }: View): Record<string, LogEstimate<Series>> => ({
    SSB: result.ssb,
    Fbar: result.fbar,
    ...Object.fromEntries(
      Object.entries(result.stocks).map(([name, { recruitment }], _, stocks) => [
        stocks.length > 1 ? `Recruitment of ${name}` : "Recruitment",
        recruitment,
      ]),
    ),
  });
  const series = all((view) => each(trends(view), (own, quantity) => estimateRows(own, view.firstYear, { quantity })));
  const relative = series.map(({ model, quantity, year, value }) => ({
    model,
    quantity,
    year,
    value: Number(value) / Number(trends(base)[String(quantity)]?.value[Number(year) - base.firstYear]) || null,
  }));
  const one = (title: string, y: Axis) =>
    figure(
      title,
      "A line for each model, with its 95% interval where there is one.",
      lines(
        series.filter(({ quantity }) => String(quantity).startsWith(title)),
        {
          ...byModel,
          y,
          panel: title === "Recruitment" && base.model.stocks.length > 1 ? "quantity" : undefined,
          free: "y",
        },
      ),
    );
  const byQuantity = { ...byModel, panel: "quantity", free: "y" } as const;
  const mortality = all(mortalityRows);
  const age = base.model.fbarAges[0];
  const threshold = sharedThreshold(views.map(({ model }) => model));
  const lastYears = (kind: "spr" | "msy"): Row[] =>
    all(({ result }) => {
      const track = trackOf(result, result, kind);
      return track ? kobeRows(track) : [];
    }).filter(({ part }) => part === "region" || part === "last");
  const given = table(
    "Status against the given points",
    ["Model", "In its last year", "Overfished", "Overfishing"],
    views.flatMap(({ name, result }) => {
      const { words } = judgementOf(result, benchmarkOf(result.referencePoints, "given"));
      return words
        ? [[name, words, chanceText(result.givenStatus?.overfished), chanceText(result.givenStatus?.overfishing)]]
        : [];
    }),
    "Each model is judged by the points that its own file gives. Overfished and overfishing are chances in its last year.",
  );
  const byReml = views.filter(({ result }) => result.reml).map(({ name }) => name);
  const advice = (kind: "spr" | "msy"): Items => {
    const name =
      kind === "msy" ? "MSY" : sprName(views.flatMap(({ result }) => result.referencePoints?.percentSpr ?? []));
    const annual = all(({ result, firstYear }) => {
      const point = result.referencePoints?.[kind]?.annual;
      return each(
        point && {
          [axes.f.label]: point.f,
          [axes.ssb.label]: point.ssb,
          [axes.weighed("Yield").label]: point.yield,
        },
        (own, quantity) => estimateRows(own, firstYear, { quantity }),
      );
    });
    const ratios = all(({ result, firstYear }) =>
      each(result.status?.[kind]?.series, (own, key) =>
        estimateRows(own, firstYear, { quantity: key === "ssbRatio" ? "SSB ratio" : "F ratio" }),
      ),
    );
    return [
      figure(
        `Annual F${name}, its SSB and its yield`,
        "The reference points under each year's own biology and pattern of fishing.",
        lines(annual, { ...byQuantity, y: amount("") }),
      ),
      figure(
        `Status against the prevailing F${name}`,
        "Each year's SSB and full F, divided by the model's own prevailing reference points. The dashed line is at 1.",
        lines(ratios, { ...byQuantity, y: amount("Ratio"), layers: [ONE] }),
      ),
      figure(
        `Last year's status against F${name}`,
        `A dot for each model's last year, in a ring that is its 95% confidence region. Left of ${threshold.text} the stock is overfished, and above 1 there is overfishing.`,
        kobePlot(lastYears(kind), { ...byModel, overfishedBelow: threshold.ratio }),
      ),
    ];
  };
  return {
    title: "Comparison of models",
    subtitle: views.map(({ name }) => name).join(", "),
    sections: sectionsOf({
      Overview: [
        byReml.length > 0 &&
          notice("plain", `Fitted by REML: ${byReml.join(", ")}`, [
            "The AICs of REML fits can be compared only if the same fixed effects were integrated out of each.",
          ]),
        ranking(comparison),
        unlike.length > 0 && notice("caution", "The models do not measure everything in the same way", unlike),
        one("SSB", axes.ssb),
        one("Fbar", axes.fbar),
        one("Recruitment", axes.recruitment),
        figure(
          `Relative to ${base.name}`,
          "Each model's estimates, divided by those of the first model.",
          lines(relative, { ...byQuantity, y: { field: "value", label: "Ratio" }, layers: [ONE] }),
        ),
        figure(
          "Uncertainty by year",
          "The standard error of the log of each estimate, which is about the estimate's CV.",
          lines(all(cvRows), { ...byQuantity, y: amount("CV") }),
        ),
      ],
      Selectivity: [
        figure("Mean selectivity by block", "A line for each model and block, averaged over the years of the block.", {
          ...byModel,
          rows: all(blockRows),
          x: AGE,
          y: SELECTIVITY,
          panel: "source",
          panelWidth: 250,
          layers: [{ mark: "line", by: "block" }],
        }),
        figure(
          "Selectivity by year and age",
          "A panel for each fleet or index of each model.",
          tiles(
            all(selectivityCells).map((row) => ({ ...row, of: `${row.source}, ${row.model}` })),
            { y: AGE, value: "selectivity", panel: "of", panelWidth: 250 },
          ),
        ),
      ],
      "Natural mortality": [
        figure(
          `M at age ${age}`,
          `Natural mortality at the youngest of the ages that Fbar is averaged over in ${base.name}.`,
          lines(
            mortality.filter((row) => row.age === age),
            { ...byModel, y: amount("M (per year)", "M"), panel: "where" },
          ),
        ),
        figure(
          "M by year and age",
          "Natural mortality per year, with a panel for each stock of each model.",
          tiles(
            mortality.map((row) => ({ ...row, of: `${row.where}, ${row.model}` })),
            { y: AGE, value: "M", panel: "of" },
          ),
        ),
      ],
      "Reference points": [given, advice("spr"), advice("msy")],
    }),
  };
}
