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
import { judgementOf } from "./status.js";
import { pointName } from "./summary.js";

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
      withheld ? WITHIN_GROUPS : "The lowest AIC is the best. A difference below 2 says little.",
    ),
    differenceTable(comparison),
    table("Mohn's ρ by stock and region", ["Model", "", "SSB", "Fbar", "Recruitment"], parts),
    peelTables(comparison),
    table("Effects and deviations by peel", ["Model", "Parameter", ...peels], processes),
  ];
}

/** Several fits side by side. Ratios are to the first. */
export function comparisonReport(records: readonly Named[], comparison: Comparison): Report {
  const views = records.map((record) => ({
    ...viewOf(record),
    name: record.result.converged ? record.name : `${record.name} (not converged)`,
  }));
  const [base] = views;
  const { axes } = base;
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
      "With 95% intervals where there are any.",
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
    "Each model is judged by the points that its own file gives.",
  );
  const byReml = views.filter(({ result }) => result.reml).map(({ name }) => name);
  const advice = (kind: "spr" | "msy"): Items => {
    const name = pointName(views.find(({ result }) => result.referencePoints)?.result ?? {}, kind);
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
        "Under each year's own conditions.",
        lines(annual, { ...byQuantity, y: amount("") }),
      ),
      figure(
        `Status against the prevailing F${name}`,
        "The dashed line is 1.",
        lines(ratios, { ...byQuantity, y: amount("Ratio"), layers: [ONE] }),
      ),
      figure(
        `Last year's status against F${name}`,
        `Left of ${threshold.text} is overfished, above 1 is overfishing. Each ring is a 95% region.`,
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
            "Their AICs are comparable only where the effects that were integrated out are the same.",
          ]),
        ranking(comparison),
        one("SSB", axes.ssb),
        one("Fbar", axes.fbar),
        one("Recruitment", axes.recruitment),
        figure(
          `Relative to ${base.name}`,
          "Each model's estimates over the first model's.",
          lines(relative, { ...byQuantity, y: { field: "value", label: "Ratio" }, layers: [ONE] }),
        ),
        figure(
          "Uncertainty by year",
          "The standard error of each log, which is about its CV.",
          lines(all(cvRows), { ...byQuantity, y: amount("CV") }),
        ),
      ],
      Selectivity: [
        figure("Mean selectivity by block", "A line for each model and block.", {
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
          "A panel for each source and model.",
          tiles(
            all(selectivityCells).map((row) => ({ ...row, of: `${row.source}, ${row.model}` })),
            { y: AGE, value: "selectivity", panel: "of", panelWidth: 250 },
          ),
        ),
      ],
      "Natural mortality": [
        figure(
          `M at age ${age}`,
          "The first of the Fbar ages.",
          lines(
            mortality.filter((row) => row.age === age),
            { ...byModel, y: amount("M (per year)", "M"), panel: "where" },
          ),
        ),
        figure(
          "M by year and age",
          "A panel for each model.",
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
