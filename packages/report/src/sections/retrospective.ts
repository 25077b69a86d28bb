import type { Series, Value } from "@wham-ts/assessment";
import { type Peel, succeeded, type Trends, trendsIn } from "@wham-ts/diagnostics";
import { type Axis, lines, type Row } from "@wham-ts/plots/specs";
import { figure, folded, type Items, notice, table } from "../document.js";
import { each, seriesRows } from "../rows.js";
import { withUnit } from "../units.js";
import { amount, type View, ZERO } from "./view.js";

/** One panel: a series of the full fit, the same of each peel, and their ρ. */
interface Compared {
  readonly name: string;
  readonly full: Series;
  readonly rho: Value;
  of(peel: Peel): Series;
  forecast?(peel: Peel): Series;
}

const FULL = { mark: "line", where: ["fit", "full"], ink: true, label: "full fit" } as const;
const RELATIVE: Axis = { field: "value", label: "Peel ÷ full fit − 1", type: "percent", include: [-0.1, 0.1] };

export function retrospective({ result, model, firstYear, axes, units }: View): Items {
  if (!result.retrospective) return [];
  const { peels: all, mohnsRho, forecastRho } = result.retrospective;
  const peels = all.filter(succeeded);
  const full = trendsIn(result);
  const compared = (name: string, series: (trends: Trends) => Series, rho: Value): Compared => ({
    name,
    rho,
    full: series(full),
    of: series,
    forecast: (peel) => series(peel.forecast),
  });
  const suffix = (name: string, count: number): string => (count > 1 ? ` of ${name}` : "");
  const main = [
    ...model.stocks.map(({ name }) =>
      compared(`SSB${suffix(name, model.stocks.length)}`, ({ stocks }) => stocks[name].ssb, mohnsRho.stocks[name].ssb),
    ),
    ...model.regions.map((name) =>
      compared(
        `Fbar${suffix(name, model.regions.length)}`,
        ({ regions }) => regions[name].fbar,
        mohnsRho.regions[name].fbar,
      ),
    ),
    ...model.stocks.map(({ name }) =>
      compared(
        `Recruitment${suffix(name, model.stocks.length)}`,
        ({ stocks }) => stocks[name].recruitment,
        mohnsRho.stocks[name].recruitment,
      ),
    ),
  ];
  const byAge = Object.entries(result.stocks)
    .flatMap(([stock, { numbersAtAge }]) =>
      Object.entries(numbersAtAge).flatMap(([region, cells]) =>
        cells[0].map(
          (_, a): Compared => ({
            name: `${model.regions.length > 1 ? `${stock} in ${region}, ` : model.stocks.length > 1 ? `${stock}, ` : ""}age ${model.ages[0] + a}`,
            rho: mohnsRho.numbersAtAge[stock][region][a],
            full: cells.map((row) => row[a]),
            of: (peel) => peel.numbersAtAge[stock][region].map((row) => row[a]),
          }),
        ),
      ),
    )
    .filter(({ rho }) => rho !== null);
  const withUnits = main.map((each) => {
    const unit = each.name.startsWith("SSB")
      ? units.biomass
      : each.name.startsWith("Recruitment")
        ? units.numbers
        : undefined;
    return { ...each, name: withUnit(each.name, unit) };
  });
  const absolute = (list: readonly Compared[]): Row[] =>
    list.flatMap(({ name: quantity, full: own, of }) => [
      ...peels.flatMap((peel) => seriesRows(of(peel), firstYear, { quantity, fit: "peel", "peel to": peel.lastYear })),
      ...seriesRows(own, firstYear, { quantity, fit: "full" }),
    ]);
  const relative = (list: readonly Compared[]): Row[] =>
    list.flatMap(({ name, full: own, of, rho }) =>
      peels.flatMap((peel) =>
        seriesRows(
          of(peel).map((x, y) => (x !== null && own[y] ? x / own[y] - 1 : null)),
          firstYear,
          { quantity: `${name}: ρ = ${rho?.toFixed(2) ?? "–"}`, "peel to": peel.lastYear },
        ),
      ),
    );
  const recent = result.years[1] - all.length - 5;
  const forecasts = withUnits.flatMap(({ name: quantity, full: own, of, forecast }) => [
    ...peels.flatMap((peel) =>
      seriesRows([of(peel).at(-1) ?? null, ...(forecast?.(peel) ?? [])], peel.lastYear, {
        quantity,
        fit: "peel",
        "peel to": peel.lastYear,
      }),
    ),
    ...seriesRows(own, firstYear, { quantity, fit: "full" }).filter(({ year }) => Number(year) >= recent),
  ]);
  const panels = { series: "peel to", panel: "quantity", free: "y" } as const;
  const failed = all.flatMap((peel) =>
    "failure" in peel
      ? [`The peel to ${peel.lastYear} failed: ${peel.failure}`]
      : peel.converged
        ? []
        : [`The peel to ${peel.lastYear} did not converge. It counts in ρ all the same.`],
  );
  return [
    failed.length > 0 && notice("caution", "Not every peel converged", failed),
    figure(
      "Retrospective peels",
      "Each coloured line is a peel: the model refitted without its last years of data. Peels that all end on the same side of the full fit show a retrospective pattern.",
      lines(absolute(withUnits), { ...panels, y: amount(""), layers: [FULL] }),
    ),
    figure(
      "Peels relative to the full fit",
      "How far each peel lies from the full fit. Mohn's ρ is the mean of these differences in the peels' last years. A ρ above 0.2 or below −0.2 is commonly taken as a concern.",
      lines(relative(main), { ...panels, y: RELATIVE, layers: [ZERO] }),
    ),
    figure(
      "Retrospective forecasts",
      "Each peel is projected for up to three years with the catches that were taken, and drawn beside the full fit.",
      lines(forecasts, { ...panels, y: amount(""), layers: [FULL] }),
    ),
    folded(
      figure(
        "Peels of numbers at age",
        "Each coloured line is the model refitted without its last years of data.",
        lines(absolute(byAge), { ...panels, y: axes.numbers, panelWidth: 230, layers: [FULL] }),
      ),
    ),
    folded(
      figure(
        "Peels of numbers at age, relative to the full fit",
        "How far each peel's numbers lie from the full fit's, with Mohn's ρ for each age.",
        lines(relative(byAge), { ...panels, y: RELATIVE, panelWidth: 230, layers: [ZERO] }),
      ),
    ),
    table(
      "Mohn's ρ of the totals",
      ["Years ahead", "SSB", "Fbar", "Recruitment"],
      [mohnsRho, ...forecastRho].map((rho, k) => [
        String(k),
        ...[rho.ssb, rho.fbar, rho.recruitment].map((x) => x?.toFixed(4)),
      ]),
      `The mean of peel ÷ full fit − 1. At 0 years ahead it is taken in each peel's last year, which gives the usual ρ. The other rows are of the peels' forecasts.${model.regions.length > 1 ? " Fbar is summed over the regions." : ""}`,
    ),
    folded(
      table(
        "The peels",
        ["Last year", "Converged", "nll", "AIC", "Fixed effects"],
        peels.map((peel) => [
          String(peel.lastYear),
          peel.converged ? "yes" : "no",
          peel.nll.toFixed(2),
          peel.aic.toFixed(2),
          String(peel.fixedEffects),
        ]),
        "The peels have different data, so their negative log-likelihoods (nll) and AICs cannot be compared with each other.",
      ),
    ),
    folded(
      table(
        "Estimates by peel",
        ["Parameter", "Full fit", ...peels.map(({ lastYear }) => String(lastYear))],
        each(result.parameters, ({ value }, path) => (Array.isArray(value) ? [] : [{ path, value }])).map(
          ({ path, value }) => [
            path,
            value,
            ...peels.map(({ parameters }) => parameters[String(path)]?.value as Value),
          ],
        ),
        "The parameters that are single numbers. Each peel's column is headed by its last year.",
      ),
    ),
  ];
}
