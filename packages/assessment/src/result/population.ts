import { currentValue, exp, log, mean, mul, sum } from "@wham-ts/autodiff";
import { productivityOf } from "@wham-ts/dynamics";
import { estimate, keyOf, logEstimate, type Values } from "@wham-ts/laplace";
import { hasRetention, parametersOf } from "@wham-ts/model";
import { byName, mapValues, membersOf, positions } from "@wham-ts/model/lists";
import { catchesIn } from "../advice/totals.js";
import type { Population } from "../equations/assess.js";
import { inYear } from "../equations/conditions.js";
import { observationSdOf } from "../equations/covariates.js";
import type { History } from "../equations/history.js";
import { naturalVector } from "../equations/parameters.js";
import { predictedCatch } from "../equations/samples.js";
import { expectedRecaptures } from "../equations/scanned-tags.js";
import type { Draft } from "./draft.js";
import { fleetResult, indexResult } from "./sources.js";
import { tagsResult } from "./tags.js";
import { trajectoryResult } from "./trajectory.js";
import type { Result, StockRecruitResult, TrajectoryResult } from "./types.js";

const CURVE_POINTS = 24;

/** Each parameter with an element among the fit's `values`. */
export function parametersResult({ biology }: Population, values: Values): Draft<Result["parameters"]> {
  const { model, context } = biology.scope;
  const listed = parametersOf(model).filter(
    ({ role, elements }) =>
      role !== "table" && elements.some(({ variable }) => variable && values.has(keyOf(variable))),
  );
  return Object.fromEntries(
    listed.map((parameter) => {
      const vector = naturalVector(context, parameter);
      const mark = parameter.elements.every(({ link }) => link === "log") ? logEstimate : estimate;
      return [parameter.path, mark(vector.length === 1 ? vector[0] : vector)];
    }),
  );
}

function stockRecruitResult(history: History): Draft<StockRecruitResult> | undefined {
  const { curve, stock } = history;
  const biologyYears = stock.recruitment.model === "random" && stock.recruitment.curve?.biologyYears;
  if (!curve || curve.form.constant || !biologyYears) return undefined;
  const phi = curve.unfishedSsbPerRecruit();
  const found = productivityOf(curve.form, curve.base, phi);
  const productivity = found && currentValue(found.unfishedRecruitment) > 0 ? found : undefined;
  const greatest = Math.max(...history.years.map((_, y) => currentValue(history.ssb(y))));
  const ssb = positions(CURVE_POINTS).map((k) => 1.05 * greatest * ((k + 1) / CURVE_POINTS) ** 2);
  const hasEffects = stock.recruitment.model === "random" && stock.recruitment.curve?.effects.length;
  const later = positions(history.years.length).slice(1);
  const typical = hasEffects
    ? mapValues(curve.base, (_, name) => exp(mean(later.map((y) => log(curve.parameters(y)[name])))))
    : undefined;
  return {
    parameters: mapValues(curve.base, logEstimate),
    biologyYears,
    unfishedSsbPerRecruit: logEstimate(phi),
    steepness: productivity && estimate(productivity.steepness),
    unfishedRecruitment: productivity && logEstimate(productivity.unfishedRecruitment),
    unfishedSsb: productivity && logEstimate(mul(productivity.unfishedRecruitment, phi)),
    curve: { ssb, recruitment: logEstimate(ssb.map((each) => curve.form.recruits(each, curve.base))) },
    meanCurve: typical && logEstimate(ssb.map((each) => curve.form.recruits(each, typical))),
  };
}

export function populationResult(
  population: Population,
  values: Values,
): Draft<
  TrajectoryResult &
    Pick<Result, "parameters" | "catch" | "discards" | "deadCatch" | "fleets" | "indices" | "tags" | "scannedTags">
> {
  const { biology, histories, covariates } = population;
  const { scope } = biology;
  const { model, years } = scope;
  const trajectory = trajectoryResult(population, { years: positions(years.length), view: inYear });
  for (const { stock, sex, ageLength } of biology.units) {
    const transition = ageLength && Object.fromEntries(years.map((year, y) => [year, ageLength.transition(y, 0.5)]));
    const own = trajectory.stocks[stock.name];
    for (const each of [own.sexes?.[sex], sex === "female" && own]) if (each) each.transition = transition;
  }
  model.stocks.forEach((stock, s) => {
    const shares = stock.recruitment.model === "random" ? stock.recruitment.biasAdjustment?.shares : undefined;
    const biasAdjustment = shares && years.map((_, y) => (y === 0 ? null : (shares[y - 1] ?? 1)));
    Object.assign(trajectory.stocks[stock.name], {
      biasAdjustment,
      stockRecruit: stockRecruitResult(histories[s]),
    });
  });
  for (const covariate of model.covariates) {
    const { years: range } = covariates[covariate.name];
    const sd = observationSdOf(scope, covariate, range);
    if (sd && trajectory.covariates)
      trajectory.covariates[covariate.name].observationSd = membersOf(range).map((_, j) => sd.at(j));
  }
  const caught = (part: "discards" | "dead") => logEstimate(years.map((_, y) => sum(catchesIn(population, y, part))));
  return {
    parameters: parametersResult(population, values),
    ...trajectory,
    catch: logEstimate(years.map((_, y) => sum(population.fleets.map((fleet) => predictedCatch(fleet, y))))),
    ...(hasRetention(model) && { discards: caught("discards"), deadCatch: caught("dead") }),
    fleets: byName(model.fleets, (_, f) => fleetResult(population, f)),
    indices: byName(model.indices, (_, i) => indexResult(population, i)),
    tags: model.tags && byName(model.tags, (program) => tagsResult(population, program)),
    scannedTags:
      model.scannedTags &&
      byName(model.scannedTags, (tags) => ({ predictedRecaptures: expectedRecaptures(scope, histories, tags) })),
  };
}
