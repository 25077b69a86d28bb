import type { Model } from "@wham-ts/model";
import { AVERAGED, type FishingRule, type Scenario } from "@wham-ts/model";
import { mapValues, type Period } from "@wham-ts/model/lists";

/** A projection under these rules, one for each year, with every other choice at its default. */
export function defaultScenario(
  { years, stocks, fleets, covariates }: Model,
  fishing: readonly FishingRule[],
): Scenario {
  const recent: Period = [Math.max(years[0], years[1] - 4), years[1]];
  const inputs = Object.fromEntries(
    [...AVERAGED, "recruitment", "survival", "covariates", "growth"].map((input) => [input, input]),
  );
  // A known covariate has no process to continue, so beyond its data it stays as it was.
  const ended = covariates.filter(
    ({ process, years: own }) => process.kind === "known" && own[1] < years[1] + fishing.length,
  );
  return {
    name: "default",
    fishing,
    averageYears: mapValues(inputs, () => recent) as Scenario["averageYears"],
    annualRecruitmentYears: years,
    recruitment: "continue",
    survival: "continue",
    continued: ["growth"],
    covariates: Object.fromEntries(ended.map(({ name }) => [name, "last"])),
    stocks: stocks.map(() => ({})),
    fleets: fleets.map(() => ({})),
  };
}
