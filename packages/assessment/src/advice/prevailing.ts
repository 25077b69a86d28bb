import { mapValues, total } from "@wham-ts/model/lists";
import type { Population } from "../equations/assess.js";
import { averageOver, yearsIn } from "../equations/averages.js";
import { type Biology, biologyOf } from "../equations/biology.js";
import { conditionsOf, inYear, type View } from "../equations/conditions.js";
import { fishingOf } from "../equations/fishing.js";
import { naturalValue } from "../equations/parameters.js";
import { stockRecruitOf } from "../equations/recruitment.js";
import { type Equilibrium, equilibriumOf } from "./equilibrium.js";

/** The biology with some covariates at their expected or given values in every year. */
function conditionalBiology(biology: Biology): Biology {
  const { scope } = biology;
  const { model, context } = scope;
  const values = mapValues(model.advice.settings.covariates, (value, name) => {
    const covariate = model.covariates.find((each) => each.name === name);
    if (value !== "expected" || !covariate) return value as number;
    const { process, observations } = covariate;
    return process.kind === "ar1"
      ? naturalValue(context, process.mean)
      : total(observations.map((each) => each.value)) / observations.length;
  });
  if (Object.keys(values).length === 0) return biology;
  return biologyOf({ ...scope, covariate: (name, lag, y) => values[name] ?? scope.covariate(name, lag, y) });
}

export interface Equilibria {
  readonly prevailing: Equilibrium;
  annual(y: number): Equilibrium;
}

export function equilibriaOf(population: Population): Equilibria {
  const { histories } = population;
  const { model, years } = population.biology.scope;
  const { averageYears } = model.advice.settings;
  const biology = conditionalBiology(population.biology);
  const isAsFitted = biology === population.biology;
  const fishing = isAsFitted ? population.fishing : fishingOf(biology);
  const curves = histories.map((history, s) => (isAsFitted ? history.curve : stockRecruitOf(biology, s)));
  const under = (view: View, curveYears: number[], year: number): Equilibrium =>
    equilibriumOf(model, histories, { conditions: conditionsOf(biology, fishing, view), curves, curveYears, year });
  return {
    prevailing: under(
      (input, series) => averageOver(yearsIn(model, averageYears[input]), series),
      yearsIn(model, averageYears.stockRecruit),
      years.length - 1,
    ),
    annual: (y) => under(inYear(y), [y], y),
  };
}
