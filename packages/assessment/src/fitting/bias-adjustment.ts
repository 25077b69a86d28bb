// Methot and Taylor (2011). A penalized deviation is shrunk towards 0 as far as the data are silent on it, so each year
// needs only the share of the lognormal correction that matches the variance its estimate really has.
import { currentValue } from "@wham-ts/autodiff";
import { estimate, type Reported } from "@wham-ts/laplace";
import type { Model, Stock } from "@wham-ts/model";
import type { Population } from "../equations/assess.js";

const adjusts = ({ recruitment }: Stock): boolean =>
  recruitment.model === "random" && recruitment.biasAdjustment?.given === false;

/** Whether the model takes shares from a first fit. */
export const needsShares = ({ stocks }: Model): boolean => stocks.some(adjusts);

/** `share` is asked by stock and by year, from the second. */
export function withShares(model: Model, share: (s: number, y: number) => number): Model {
  const stocks = model.stocks.map((stock, s): Stock => {
    if (!adjusts(stock) || stock.recruitment.model === "annual") return stock;
    const shares = Array.from({ length: model.years[1] - model.years[0] }, (_, y) => share(s, y));
    return { ...stock, recruitment: { ...stock.recruitment, biasAdjustment: { shares, given: false } } };
  });
  return { ...model, stocks };
}

/** By stock: log(recruits ÷ predicted) from the second year, and its sd before any data. */
export function recruitDeviations({ histories }: Population) {
  return histories.map((history) => {
    const { stock, states, groups } = history;
    const group = groups.find(({ ages }) => ages.includes(0));
    const deviations = states.slice(1).map((_, y) => history.deviation(y + 1, 0, stock.home));
    return { deviations: estimate(deviations), sd: currentValue(group?.field?.marginalSd(group.ages.indexOf(0)) ?? 0) };
  });
}

/** b = 1 − SE²/σ², kept within 0 and 1. */
export const shareOf = (
  { deviations, sd }: Reported<ReturnType<typeof recruitDeviations>>[number],
  y: number,
): number => Math.max(0, 1 - ((deviations.se[y] ?? sd) / sd) ** 2) || 0;
