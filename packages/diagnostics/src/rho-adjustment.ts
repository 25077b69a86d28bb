// The last year's SSB and F, corrected for a retrospective pattern as the Northeast Fisheries Science Center does.
import type { LogEstimate, Result, Series, Value } from "@wham-ts/assessment";
import { normalQuantile } from "@wham-ts/laplace";
import { mapValues } from "@wham-ts/model/lists";

/** One estimate of the last year, beside its value adjusted for the retrospective pattern. */
export interface Adjusted {
  /** The full fit's value. */
  estimate: Value;
  /** The estimate over 1 + ρ. */
  adjusted: Value;
  /** The lower end of the estimate's 90% interval. */
  lower: Value;
  /** The upper end of the estimate's 90% interval. */
  upper: Value;
  /** Whether the adjusted value lies outside that interval, which is the usual test of a pattern that matters. */
  isOutside: boolean | null;
}

/** The last year's SSB and Fbar, each divided by 1 + its Mohn's ρ. */
export interface RhoAdjustment {
  /** The last year of the model. */
  year: number;
  /** The SSB of all the stocks together. */
  ssb: Adjusted;
  /** The Fbar of all the fleets together. */
  fbar: Adjusted;
  /** Each stock's SSB, adjusted by its own ρ. */
  stocks: Record<string, { ssb: Adjusted }>;
  /** Each region's Fbar, adjusted by its own ρ. */
  regions: Record<string, { fbar: Adjusted }>;
}

interface Rhos {
  readonly ssb: Value;
  readonly fbar: Value;
  readonly stocks: Readonly<Record<string, { readonly ssb: Value }>>;
  readonly regions: Readonly<Record<string, { readonly fbar: Value }>>;
}

function adjustedBy({ value, logSe }: LogEstimate<Series>, rho: Value): Adjusted {
  const [estimate, se] = [value.at(-1) ?? null, logSe.at(-1) ?? null];
  const adjusted = estimate !== null && rho !== null && rho > -1 ? estimate / (1 + rho) : null;
  const [lower, upper] = [0.05, 0.95].map((p) =>
    estimate === null || se === null ? null : estimate * Math.exp(normalQuantile(p) * se),
  );
  return {
    estimate,
    adjusted,
    lower,
    upper,
    isOutside: adjusted === null || lower === null || upper === null ? null : adjusted < lower || adjusted > upper,
  };
}

/** `rho` is a retrospective analysis's `mohnsRho`. */
export const rhoAdjusted = ({ years, ssb, fbar, stocks, regions }: Result, rho: Rhos): RhoAdjustment => ({
  year: years[1],
  ssb: adjustedBy(ssb, rho.ssb),
  fbar: adjustedBy(fbar, rho.fbar),
  stocks: mapValues(stocks, (stock, name) => ({ ssb: adjustedBy(stock.ssb, rho.stocks[name].ssb) })),
  regions: mapValues(regions, (region, name) => ({ fbar: adjustedBy(region.fbar, rho.regions[name].fbar) })),
});
