import { total } from "@wham-ts/model/lists";
import { AGE, lines, type Row, tiles } from "@wham-ts/plots/specs";
import { figure, foldedIf, type Items } from "../document.js";
import { ageRows, each, estimateRows, seriesRows } from "../rows.js";
import type { View } from "./view.js";

export function sexes({ model, result, firstYear, axes }: View): Items {
  const mature = model.stocks.flatMap(({ name: stock, spawners }): Row[] => {
    const { ssb, sexes: own } = result.stocks[stock];
    const males = own?.male.matureBiomass;
    if (!males) return [];
    return [
      ...estimateRows(ssb, firstYear, { stock, of: spawners ? "both sexes (SSB)" : "females (SSB)" }),
      ...estimateRows(males, firstYear, { stock, of: "males" }),
    ];
  });
  const shares = each(result.stocks, ({ sexes: own }, stock) => {
    if (!own) return [];
    const [females, males] = [own.female, own.male].map(({ numbersAtAge }) => Object.values(numbersAtAge));
    const count = (tables: typeof females, y: number, a: number): number =>
      total(tables.map((table) => table[y][a] ?? 0));
    const cells = females[0].map((row, y) =>
      row.map((_, a) => {
        const all = count(females, y, a) + count(males, y, a);
        return all > 0 ? count(females, y, a) / all : null;
      }),
    );
    return ageRows(cells, model, { stock }, "females");
  });
  const recruits = each(result.stocks, ({ femaleShare }, stock) => seriesRows(femaleShare, firstYear, { stock }));
  return [
    figure(
      "Mature biomass by sex",
      "The weight of the mature fish at the time of spawning, with 95% intervals where there are any.",
      lines(mature, { y: axes.weighed("Mature biomass"), series: "of", panel: "stock", free: "y" }),
    ),
    foldedIf(
      shares.every(({ females }) => Math.abs(Number(females ?? 0.5) - 0.5) < 0.01),
      figure(
        "Share of females by year and age",
        "The share of the fish on 1 January, by number, that are female.",
        tiles(shares, { y: AGE, value: "females", range: [0.45, 0.55], panel: "stock" }),
      ),
    ),
    Object.values(result.stocks).some(({ femaleShare }) => new Set(femaleShare).size > 1) &&
      figure(
        "Share of females among recruits",
        `The share of the fish of age ${model.ages[0]} that are female.`,
        lines(recruits, { y: { field: "value", label: "Females", type: "percent", include: [0, 1] }, panel: "stock" }),
      ),
  ];
}
