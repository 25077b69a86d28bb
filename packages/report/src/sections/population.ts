import { total } from "@wham-ts/model/lists";
import { AGE, lines, points, type Row, stacked, tiles } from "@wham-ts/plots/specs";
import { unlikeLives } from "../by-sex.js";
import { figure, folded, foldedIf, type Items, under } from "../document.js";
import { intervalOf, pick } from "../numbers.js";
import { ageRows, asShares, each, estimateRows, seriesRows } from "../rows.js";
import { fleetLabel, ofSex } from "../terms.js";
import { fishingAtAge } from "./at-age.js";
import { deviationRows } from "./residuals.js";
import { sexes } from "./sexes.js";
import { amount, overYears, overYearsOrAges, SHARE, type View } from "./view.js";

function stockAndRecruits(view: View): Items {
  const { result, firstYear, axes, colors } = view;
  const lag = result.ages[0];
  const pairs = each(result.stocks, ({ ssb, recruitment }, stock) =>
    recruitment.value.slice(Math.max(1, lag)).map((value, k) => ({
      stock,
      part: "year class",
      year: firstYear + k + Math.max(1, lag),
      ssb: ssb.value[k + Math.max(1, lag) - lag],
      value,
    })),
  );
  const curves = each(
    result.stocks,
    ({ stockRecruit }, stock) =>
      stockRecruit?.curve.ssb.map((ssb, k) => ({
        stock,
        part: "curve",
        ssb,
        ...intervalOf(pick(stockRecruit.meanCurve ?? stockRecruit.curve.recruitment, k)),
      })) ?? [],
  );
  const byStock = { series: "stock", colors, panel: "stock", free: "both" } as const;
  const x = { ...axes.ssb, field: "ssb" };
  const labels = [{ mark: "text", text: "year" }] as const;
  const layers = [
    { mark: "band", where: ["part", "curve"], from: "lower", to: "upper" },
    { mark: "line", where: ["part", "curve"] },
    { mark: "dot", where: ["part", "year class"], ink: true, opacity: 0.6 },
  ] as const;
  const expected = each(result.stocks, ({ recruitment, expectedRecruitment }, stock) =>
    estimateRows(expectedRecruitment, firstYear, { stock }).map((row, y) => ({
      ...row,
      estimated: recruitment.value[y],
    })),
  );
  return [
    foldedIf(
      curves.length > 0,
      figure(
        "Recruitment against SSB",
        "Each year's recruits against the SSB that spawned them, labelled by the year of recruitment.",
        points(pairs, { ...byStock, x, y: axes.recruitment, layers: labels }),
      ),
    ),
    folded(
      figure(
        "Recruitment against SSB on log scales",
        "Each year's recruits against the SSB that spawned them. On these scales, equal distances are equal ratios.",
        points(pairs, {
          ...byStock,
          x: { ...x, type: "log", include: [] },
          y: { ...axes.recruitment, type: "log", include: [] },
          layers: labels,
        }),
      ),
    ),
    curves.length > 0 &&
      figure(
        "The stock–recruit curve",
        "The fitted curve, with any covariate effects at their means, and its 95% interval where it has one. The dots are the year classes.",
        { ...byStock, rows: [...curves, ...pairs], x, y: axes.recruitment, layers },
      ),
    figure(
      "Expected recruitment",
      "The line is what the model expects before each year's deviation, and the dots are the estimates.",
      lines(expected, {
        ...byStock,
        y: axes.recruitment,
        layers: [{ mark: "dot", y: "estimated", ink: true, opacity: 0.6 }],
      }),
    ),
  ];
}

function byAge(view: View): Items {
  const { model, result, axes } = view;
  const spawners = each(result.stocks, ({ ssbAtAge }, stock) => ageRows(ssbAtAge, model, { stock }));
  const numbers = each(result.stocks, ({ numbersAtAge }, stock) => {
    const tables = Object.values(numbersAtAge);
    return ageRows(
      tables[0].map((row, y) => row.map((_, a) => total(tables.map((table) => table[y][a] ?? 0)))),
      model,
      { stock },
    );
  });
  const deviations = deviationRows(view);
  const options = { series: "age", panel: "stock", free: "y", panelWidth: 400 } as const;
  return [
    figure(
      "SSB at age",
      "The spawning biomass of each year, split by age.",
      stacked(spawners, { ...options, y: axes.ssb }),
    ),
    folded(
      figure(
        "Shares of SSB by age",
        "Each age's share of the spawning biomass.",
        stacked(asShares(spawners, "stock"), { ...options, y: SHARE }),
      ),
    ),
    figure(
      "Numbers at age",
      "The number of fish on 1 January, split by age.",
      stacked(numbers, { ...options, y: axes.numbers }),
    ),
    folded(
      figure(
        "Shares of numbers by age",
        "Each age's share of the number of fish on 1 January.",
        stacked(asShares(numbers, "stock"), { ...options, y: SHARE }),
      ),
    ),
    foldedIf(
      deviations.every(({ age }) => age === model.ages[0]),
      figure(
        "Deviations of numbers at age",
        "The log of the estimated number, less the log of the number predicted from the year before. Blue cells hold more fish than predicted, and orange ones fewer.",
        tiles(
          deviations.map(({ where, year, age, deviation }) => ({ where, year, age, deviation })),
          { y: AGE, value: "deviation", signed: true, panel: "where", panelWidth: 400 },
        ),
      ),
    ),
  ];
}

export function mortalityRows(view: Pick<View, "model" | "result">): Row[] {
  const { model } = view;
  return unlikeLives(view, ({ fitted }) => fitted.naturalMortality).flatMap(({ stock, sex, fitted }) =>
    each(fitted.naturalMortality, (cells, region) =>
      ageRows(cells, model, { where: ofSex(model.regions.length > 1 ? `${stock} in ${region}` : stock, sex) }, "M"),
    ),
  );
}

export function cvRows({ result }: Pick<View, "result">): Row[] {
  const several = Object.keys(result.stocks).length > 1;
  const of = (logSe: (number | null)[], quantity: string): Row[] =>
    logSe.some((se) => se !== null) ? seriesRows(logSe, result.years[0], { quantity }) : [];
  return [
    ...of(result.ssb.logSe, "SSB"),
    ...of(result.fbar.logSe, "Fbar"),
    ...each(result.stocks, ({ recruitment }, stock) =>
      of(recruitment.logSe, several ? `recruitment of ${stock}` : "recruitment"),
    ),
  ];
}

export function population(view: View): Items {
  const { result, firstYear, axes, colors } = view;
  const ofStocks = (key: "ssb" | "recruitment"): Row[] =>
    each(result.stocks, (own, stock) => estimateRows(own[key], firstYear, { stock }));
  const stocks = Object.values(result.stocks);
  const allRecruits = result.ssb.value.map((_, y) => total(stocks.map(({ recruitment }) => recruitment.value[y] ?? 0)));
  const withTotal = { series: "stock", colors: { ...colors, "all stocks": "#888888" } };
  const mortality = mortalityRows(view);
  const rate = amount("M (per year)", "M");
  const yearly = overYears(mortality, rate, "where");
  const rates = overYearsOrAges(mortality, rate, "where");
  return [
    figure(
      "Total biomass on 1 January",
      "The weight of the fish of all ages, with its 95% interval where there is one.",
      lines(estimateRows(result.totalBiomass, firstYear), { y: axes.biomass }),
    ),
    folded(
      figure(
        "Full F",
        `The F of all fleets together, at the age where that is greatest.${view.model.regions.length > 1 ? " It is summed over the regions, so no fish meets it." : ""}`,
        lines(estimateRows(result.fullF, firstYear), { y: axes.f }),
      ),
    ),
    stocks.length > 1 && [
      figure(
        "SSB by stock",
        "The SSB of each stock and their total, with 95% intervals where there are any.",
        lines([...ofStocks("ssb"), ...estimateRows(result.ssb, firstYear, { stock: "all stocks" })], {
          ...withTotal,
          y: axes.ssb,
        }),
      ),
      folded(
        figure(
          "Recruitment by stock",
          "The recruitment of each stock, with its 95% interval where there is one, and their total.",
          lines([...ofStocks("recruitment"), ...seriesRows(allRecruits, firstYear, { stock: "all stocks" })], {
            ...withTotal,
            y: axes.recruitment,
          }),
        ),
      ),
    ],
    foldedIf(
      view.model.fleets.length === 1,
      figure(
        "F by fleet",
        `Each fleet's F on fully selected fish.${result.discards ? " It counts all the fish that are caught, even the discards that survive." : ""}${view.model.fleets.some(({ walk }) => walk) ? " Where F at age is a random walk, it is the year's greatest F at age." : ""}`,
        lines(
          each(result.fleets, ({ fishingMortality }, name) =>
            estimateRows(fishingMortality, firstYear, { source: fleetLabel(name) }),
          ),
          { series: "source", colors, y: amount("F (per year)") },
        ),
      ),
    ),
    figure(
      "Uncertainty by year",
      "The standard error of the log of each estimate, which is about the estimate's CV.",
      lines(cvRows(view), { series: "quantity", y: amount("CV") }),
    ),
    under("Fishing at age", fishingAtAge(view)),
    under("Recruitment", stockAndRecruits(view)),
    under("Ages", byAge(view)),
    under("Sexes", sexes(view)),
    under(
      "Natural mortality",
      rates.isConstant &&
        figure("Natural mortality at age", `The rate of natural mortality, M. ${rates.note}`, rates.figure),
      foldedIf(
        rates.isConstant,
        figure("Natural mortality by year", `The rate of natural mortality, M. ${yearly.note}`, yearly.figure),
      ),
      folded(
        figure(
          "Natural mortality by year and age",
          "The colour is M, per year.",
          tiles(mortality, { y: AGE, value: "M", panel: "where" }),
        ),
      ),
      figure(
        "Extra mortality",
        "A further rate of mortality in each region, beside M and F. It acts on all stocks and ages, and yields no catch.",
        lines(
          each(result.regions, ({ extraMortality }, region) => seriesRows(extraMortality, firstYear, { region })),
          { series: "region", colors, y: amount("Extra mortality (per year)") },
        ),
      ),
    ),
    under(
      "Covariates",
      figure(
        "Covariates",
        "The line is the value that the model uses, with its 95% interval where it is estimated. The dots are the observations.",
        lines(covariateRows(view), {
          y: { field: "value", label: "Covariate (units of the data)" },
          panel: "covariate",
          series: "covariate",
          colors,
          free: "both",
          layers: [{ mark: "dot", y: "observed", ink: true, opacity: 0.6 }],
        }),
      ),
    ),
  ];
}

function covariateRows({ model, result }: View): Row[] {
  return model.covariates.flatMap(({ name, observations }) => {
    const { state, years, centre } = result.covariates?.[name] ?? { years: [0] };
    const inDataUnits = (x: unknown): number | null => (typeof x === "number" ? x + (centre ?? 0) : null);
    return estimateRows(state && { ...state, value: state.value.map(inDataUnits) }, years[0], { covariate: name }).map(
      (row) => ({
        ...row,
        observed: inDataUnits(observations.find(({ year }) => year === row.year)?.value),
      }),
    );
  });
}
