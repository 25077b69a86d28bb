// The inputs of reference points, taken from a fitted or a projected population.

import { exp, mean, mul, neg, type Real, type Vector } from "@wham-ts/autodiff";
import type { Model } from "@wham-ts/model";
import { lackingCentres } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import {
  type Conditions,
  f01Point,
  fMaxPoint,
  msyPoint,
  type NoAnswer,
  type ReferencePoint,
  sprPoint,
} from "@wham-ts/reference-points";
import { averageOver, yearsIn } from "../equations/averages.js";
import type { History } from "../equations/history.js";
import type { StockRecruit } from "../equations/recruitment.js";
import { halfVariance } from "../equations/year-classes.js";

export const KINDS = ["spr", "msy", "f01", "fMax"] as const;
export type Kind = (typeof KINDS)[number];

function halfVarianceAt({ groups }: History, a: number, region: number): Real {
  const group = groups.find((each) => each.region === region && each.ages.includes(a));
  return group ? halfVariance(group, group.ages.indexOf(a)) : 0;
}

/** The recruitment that multiplies a stock's per-recruit quantities. `y` matters only if each year has its own. */
export function referenceRecruitment(model: Model, history: History, curve: StockRecruit | undefined, y: number): Real {
  const { use, years } = model.advice.settings.recruitment;
  const { home } = history.stock;
  const predicted = (each: number): Real =>
    each === 0 || curve === history.curve
      ? history.states[each].predictedRecruits
      : history.expectedRecruitment(each, curve);
  const level = mean(
    (years === "annual" ? [y] : yearsIn(model, years)).map((each) =>
      use === "estimated" ? history.recruitment(each) : predicted(each),
    ),
  );
  return use === "expected" ? mul(level, exp(neg(halfVarianceAt(history, 0, home)))) : level;
}

/** With the per-recruit bias correction, fish arrive at each age as the medians of their survival deviations have them. */
function corrected(model: Model, histories: readonly History[], conditions: Conditions): Conditions {
  if (!model.biasCorrection.referencePoints) return conditions;
  const arrivalOf = (history: History) =>
    history.numbers[0].map((fish, a) => fish.map((_, r) => (a === 0 ? 1 : exp(neg(halfVarianceAt(history, a, r))))));
  return {
    ...conditions,
    stocks: conditions.stocks.map((unit, u) => ({ ...unit, arrival: arrivalOf(histories[unit.stock ?? u]) })),
  };
}

/** Why some given values of covariates cannot be used, if they cannot. */
export function withoutCentre(model: Model, given: Readonly<Record<string, unknown>>): NoAnswer | undefined {
  const [name] = lackingCentres(model, given);
  return name === undefined
    ? undefined
    : {
        reason: `the fit was stored without the centre of ${name}, so its given values cannot be used. Fit the model again`,
      };
}

export interface Equilibrium {
  readonly conditions: Conditions;
  solve(kind: Kind): ReferencePoint | NoAnswer;
}

export interface EquilibriumInputs {
  readonly conditions: Conditions;
  readonly curves: readonly (StockRecruit | undefined)[];
  /** Those over which the curves' parameters are averaged. */
  readonly curveYears: readonly number[];
  /** By stock: what multiplies the quantities per recruit, but for MSY. */
  readonly recruitment: Vector;
}

export function equilibriumOf(
  model: Model,
  histories: readonly History[],
  { conditions: given, curves, curveYears, recruitment }: EquilibriumInputs,
): Equilibrium {
  const { percentSpr, stockWeights, basis } = model.advice.settings;
  // Every size is read many times from here on, so each is worked out once.
  const conditions = corrected(model, histories, { ...given, stocks: given.stocks.map((stock) => ({ ...stock })) });
  const options = { recruitment, weights: stockWeights, basis };
  const parametersOf = (curve: StockRecruit | undefined) =>
    mapValues(curve?.base ?? {}, (_, name) => averageOver(curveYears, (y) => curve?.parameters(y)[name] ?? 0));
  const replacement = (curve: StockRecruit | undefined) => {
    const parameters = parametersOf(curve);
    return (ssbPerRecruit: Real): Real => curve?.form.equilibrium?.(ssbPerRecruit, parameters) ?? 0;
  };
  const solvers = {
    spr: () => sprPoint(conditions, percentSpr, options),
    msy: () =>
      msyPoint(
        conditions,
        curves.map(replacement),
        curves.map((curve) => curve?.form.edge?.(parametersOf(curve))),
        basis,
      ),
    f01: () => f01Point(conditions, options),
    fMax: () => fMaxPoint(conditions, options),
  };
  const uncentred = withoutCentre(model, model.advice.settings.covariates);
  return { conditions, solve: (kind) => uncentred ?? solvers[kind]() };
}
