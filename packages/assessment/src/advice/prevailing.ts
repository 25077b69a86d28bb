// The conditions of the reference points: those that prevail, and each year's own.
import type { Real, Vector } from "@wham-ts/autodiff";
import { centred } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import type { Population } from "../equations/assess.js";
import { averageOver, yearsIn, yearsOfInput } from "../equations/averages.js";
import { biologyOf } from "../equations/biology.js";
import { conditionsOf, inYear, type View } from "../equations/conditions.js";
import { sizeOf } from "../equations/covariate-size.js";
import { fishingOf } from "../equations/fishing.js";
import { naturalValue } from "../equations/parameters.js";
import type { StockRecruit } from "../equations/recruitment.js";
import type { Scope } from "../equations/scope.js";
import { type Equilibrium, equilibriumOf, referenceRecruitment } from "./equilibrium.js";

/** The scope with some covariates at their expected or given values in every year, if the reference points ask for that. */
function conditionalScope(scope: Scope): Scope | undefined {
  const { model, context } = scope;
  const values = mapValues(model.advice.settings.covariates, (value, name): Real | undefined => {
    const covariate = model.covariates.find((each) => each.name === name);
    if (!covariate) return undefined;
    if (value !== "expected") return centred(covariate, value);
    return covariate.process.kind === "ar1" ? naturalValue(context, covariate.process.mean) : sizeOf(covariate).mean;
  });
  if (Object.keys(values).length === 0) return undefined;
  return { ...scope, covariate: (name, lag, y) => values[name] ?? scope.covariate(name, lag, y) };
}

function curvesUnder({ histories }: Population, scope: Scope | undefined): (StockRecruit | undefined)[] {
  return histories.map(({ curve }) => (scope ? curve?.under(scope) : curve));
}

function recruitmentUnder(
  { biology, histories }: Population,
  curves: readonly (StockRecruit | undefined)[],
  y: number,
): Vector {
  return histories.map((history, s) => referenceRecruitment(biology.scope.model, history, curves[s], y));
}

/** By stock, the recruitment of the prevailing reference points. */
export function prevailingRecruitment(population: Population): Vector {
  const curves = curvesUnder(population, conditionalScope(population.biology.scope));
  return recruitmentUnder(population, curves, population.conditions.length - 1);
}

export interface Equilibria {
  readonly prevailing: Equilibrium;
  annual(y: number): Equilibrium;
}

/**
 * The equilibria that reference points are worked out from: under the prevailing conditions, and under those of each
 * year.
 */
export function equilibriaOf(population: Population): Equilibria {
  const { model, years } = population.biology.scope;
  const { averageYears } = model.advice.settings;
  const scope = conditionalScope(population.biology.scope);
  const biology = scope ? biologyOf(scope) : population.biology;
  const fishing = scope ? fishingOf(biology) : population.fishing;
  const curves = curvesUnder(population, scope);
  const last = recruitmentUnder(population, curves, years.length - 1);
  const under = (view: View, curveYears: number[], recruitment: Vector): Equilibrium =>
    equilibriumOf(model, population.histories, {
      conditions: conditionsOf(biology, fishing, view),
      curves,
      curveYears,
      recruitment,
    });
  return {
    prevailing: under(
      (input, series) => averageOver(yearsOfInput(model, averageYears, input), series),
      yearsIn(model, averageYears.stockRecruit),
      last,
    ),
    annual: (y) =>
      under(
        inYear(y),
        [y],
        model.advice.settings.recruitment.years === "annual" ? recruitmentUnder(population, curves, y) : last,
      ),
  };
}
