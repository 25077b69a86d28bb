import type { Numbers } from "@wham-ts/dynamics";
import type { Context } from "@wham-ts/laplace";
import type { Fleet, Forms, Index, Model } from "@wham-ts/model";
import { type Conditions, withFleetFactors } from "@wham-ts/reference-points";
import { type Biology, biologyOf } from "./biology.js";
import { conditionsOf, inYear } from "./conditions.js";
import { type CovariateStates, observeCovariates, scopeOf } from "./covariates.js";
import { fleetSamples, indexSamples } from "./encounters.js";
import { type Fishing, fishingOf } from "./fishing.js";
import { aManagedYearOn, aYearOn, fishIn, History, type Year } from "./history.js";
import { observeNumbersAtAge } from "./numbers-at-age.js";
import { observeSample } from "./observations.js";
import { stockRecruitOf } from "./recruitment.js";
import { predictedCatchData, predictedIndex, type Sample } from "./samples.js";
import { observeScannedTags } from "./scanned-tags.js";
import { observeTags } from "./tags.js";
import { lifeCycleOf } from "./year.js";

/** The stocks over a run of years: the model's, or those and some projected ones. */
export interface Trajectory {
  /** Each stock's and sex's mortality, growth, weight, maturity and movement. Its `scope` holds the model and the years. */
  readonly biology: Biology;
  /** The true states of each covariate, by its name. */
  readonly covariates: Readonly<Record<string, CovariateStates>>;
  /** By year. */
  readonly conditions: readonly Conditions[];
  /** By stock. */
  readonly histories: readonly History[];
}

/** What the equations give: each stock's history, the fishing, and the predictions for each fleet and index. */
export interface Population extends Trajectory {
  /** The fleets' levels of F and their walks, and every source's selectivity. */
  readonly fishing: Fishing;
  /** What each fleet catches, from which its data are predicted. In the order of the model's fleets. */
  readonly fleets: readonly Sample<Fleet>[];
  /** What each index sees, from which its data are predicted. In the order of the model's indices. */
  readonly indices: readonly Sample<Index>[];
}

/** Sees a year's conditions and the numbers of each of their stocks or sexes, and may give a factor for the F of all fleets, as a closed loop does. */
export type Manager = (year: number, conditions: Conditions, numbers: readonly Numbers[]) => number | undefined;

function managedYear(histories: readonly History[], usual: Conditions, year: number, manage: Manager): Year {
  const y = histories[0].states.length;
  const rule = (seen: readonly History[]): Conditions => {
    const factor = manage(
      year,
      usual,
      fishIn(seen, y).map(({ numbers }) => numbers),
    );
    return factor === undefined
      ? usual
      : withFleetFactors(
          usual,
          usual.calendar.fleets.map(() => factor),
        );
  };
  return aManagedYearOn(histories, usual, rule) as Year;
}

/** The processes of the model, from the first year's numbers to the last's. */
export function populationOf(model: Model, forms: Forms, context: Context, manage?: Manager): Population {
  const scope = scopeOf(model, forms, context, model.years[1]);
  const biology = biologyOf(scope);
  const fishing = fishingOf(biology);
  const conditions: Conditions[] = [];
  let histories = model.stocks.map((_, s) => new History(lifeCycleOf(scope, s, stockRecruitOf(biology, s))));
  for (const [y, year] of scope.years.entries()) {
    const usual = conditionsOf(biology, fishing, inYear(y));
    const next = manage
      ? managedYear(histories, usual, year, manage)
      : { histories: aYearOn(histories, usual), conditions: usual };
    conditions.push(next.conditions);
    histories = next.histories;
  }
  const [fleets, indices] = [fleetSamples(biology, fishing, histories), indexSamples(biology, fishing, histories)];
  return { biology, covariates: scope.covariates, fishing, conditions, histories, fleets, indices };
}

/** The whole assessment. Under different contexts this one text is traced, evaluated or simulated. */
export function assess(model: Model, forms: Forms, context: Context, manage?: Manager): Population {
  const population = populationOf(model, forms, context, manage);
  const { biology, covariates, fleets, indices } = population;
  observeCovariates(biology.scope, covariates);
  for (const fleet of fleets) observeSample(biology.scope, fleet, predictedCatchData);
  for (const index of indices) observeSample(biology.scope, index, predictedIndex);
  for (const sample of [...fleets, ...indices]) observeNumbersAtAge(biology.scope, sample);
  observeScannedTags(biology.scope, population.histories);
  observeTags(biology.scope, population.histories);
  return population;
}
