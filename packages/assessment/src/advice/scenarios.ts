import type { Model } from "@wham-ts/model";
import { AVERAGED, type FishingRule, type Scenario } from "@wham-ts/model";
import { mapValues, type Period } from "@wham-ts/model/lists";

/** A projection under these rules, one for each year, with every other choice at its default. A known covariate keeps its last value. */
export function defaultScenario({ years, stocks, fleets }: Model, fishing: readonly FishingRule[]): Scenario {
  const recent: Period = [Math.max(years[0], years[1] - 4), years[1]];
  const inputs = Object.fromEntries(
    [...AVERAGED, "recruitmentShares", "recruitment", "survival", "covariates", "growth"].map((input) => [
      input,
      input,
    ]),
  );
  return {
    name: "default",
    fishing,
    averageYears: mapValues(inputs, () => recent) as Scenario["averageYears"],
    annualRecruitmentYears: years,
    recruitment: "continue",
    survival: "continue",
    continued: ["growth"],
    covariates: {},
    stocks: stocks.map(() => ({})),
    fleets: fleets.map(() => ({})),
  };
}
