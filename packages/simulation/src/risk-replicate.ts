import { fitModel } from "@wham-ts/assessment";
import { equilibriaOf } from "@wham-ts/assessment/advice";
import { modelFunction } from "@wham-ts/assessment/population";
import { currentValue, dot, sum } from "@wham-ts/autodiff";
import { evaluate, keyOf, type Random, toNatural, type Values } from "@wham-ts/laplace";
import { asFirstReleased, type Model, type PluginOptions, parametersOf, reportedCatches } from "@wham-ts/model";
import { lengthOf, meanOf, membersOf, total } from "@wham-ts/model/lists";
import { asReported, unfishedSsbPerRecruit } from "@wham-ts/reference-points";
import type { Task } from "@wham-ts/runner";
import { RISK_CORRECTIONS } from "./corrections.js";
import { OperatingModel, startsOf } from "./operating.js";
import { type GivenIndex, indexName, type RiskStudy } from "./risk-study.js";
import { type Simulated, streamOf, type Truth, trueSeries, withDataOf } from "./simulate.js";

/** How one assessment did. Errors are estimate/truth − 1, or plain differences for the effects. */
export interface RiskOutcome {
  /** Positive where the catch is too high. */
  lostYield: number;
  /** The final SSB at the estimated MSY, over that at the true one. */
  finalStatus: number;
  /** Below a quarter of the unfished SSB. */
  overfished: boolean;
  errors: Record<string, number>;
  ssbErrors: number[];
  recruitmentErrors: number[];
}

/** An autocorrelated series with its mean taken out. The first year is 0, and so defines the base growth. */
function drawIndex(random: Random, years: number, rho: number, variance: number): number[] {
  const series: number[] = [];
  for (let t = 0; t < years; t++)
    series.push(Math.sqrt(variance * (t === 0 ? 1 : 1 - rho ** 2)) * random.normal() + rho * (series[t - 1] ?? 0));
  const centre = meanOf(series);
  return series.map((x, t) => (t === 0 ? 0 : x - centre));
}

function withIndex(model: Model, name: string, series: readonly number[]): Model {
  const observations = series.map((value, t) => ({ year: model.years[0] + t, value, sd: null }));
  const years = [model.years[0], model.years[0] + series.length - 1] as const;
  const { settings } = model.advice;
  return {
    ...model,
    covariates: model.covariates.map((covariate) =>
      covariate.name === name ? { ...covariate, years, observations, centre: undefined } : covariate,
    ),
    // MSY is that of the base growth.
    advice: { ...model.advice, settings: { ...settings, covariates: { [name]: 0 } } },
  };
}

/** The model with these coefficients known. */
function withEffects(model: Model, effects: Readonly<Record<string, number>>): Model {
  const copy: Model = structuredClone(model);
  for (const parameter of parametersOf(copy)) {
    if (parameter.path in effects)
      Object.assign(parameter, {
        elements: parameter.elements.map((_, degree) => ({
          link: "identity",
          value: degree === 0 ? effects[parameter.path] : 0,
        })),
      });
  }
  return copy;
}

/**
 * The truth has the whole lognormal correction. A penalized deviation is shrunk towards 0, so with all of it the unfished
 * recruitment would come out too high, and with none too low. Each year takes the share that its data support.
 */
function asAssessed(model: Model): Model {
  const stocks = model.stocks.map((stock) => {
    const { recruitment, survival, home } = stock;
    if (recruitment.model === "annual" || recruitment.biasAdjustment || !model.biasCorrection.process) return stock;
    const { treatment, blocks } = (survival[home]?.coupled ? survival[home] : recruitment).deviations;
    const isShrunk = treatment === "penalized" && !blocks;
    return isShrunk
      ? { ...stock, recruitment: { ...recruitment, biasAdjustment: { shares: [], given: false } } }
      : stock;
  });
  return { ...model, stocks };
}

function benchmarks({ model, values, options }: Truth): { msy: number; unfishedSsb: number } | undefined {
  const population = evaluate(modelFunction(model, { ...options, observations: false }), values);
  const { prevailing } = equilibriaOf(population);
  const point = prevailing.solve("msy");
  if ("reason" in point) return undefined;
  const phi = unfishedSsbPerRecruit(prevailing.conditions);
  const recruitment = population.histories.map(({ curve }, s) => curve?.form.equilibrium?.(phi[s], curve.base) ?? 0);
  return {
    msy: currentValue(sum(asReported(point.conditions, point.yields))),
    unfishedSsb: currentValue(dot(phi, recruitment)),
  };
}

function parameterErrors(
  model: Model,
  estimates: Values,
  effects: Readonly<Record<string, number>>,
): Record<string, number> {
  const entries = parametersOf(model).flatMap(({ path, elements: [{ value, link, variable }, ...others], role }) => {
    const linked = variable && estimates.get(keyOf(variable));
    if (linked === undefined || role === "table" || others.length > 0) return [];
    return [[path, path in effects ? linked - effects[path] : currentValue(toNatural(link, linked)) / value - 1]];
  });
  return Object.fromEntries(entries);
}

function runReplicate(
  study: RiskStudy,
  name: string,
  replicate: number,
  options: PluginOptions,
): Record<string, RiskOutcome | null> {
  const { model, covariate, seed, variance } = study;
  const { rho, effects, indices } = study.operatingModels[name];
  const history = lengthOf(model.years);
  const future = membersOf([model.years[1] + 1, model.years[1] + study.years]);
  const series = (stream: string, correlation: number, size: number): number[] =>
    drawIndex(streamOf(seed, replicate).stream(stream), history + study.years, correlation, size);
  const [exact, wrong] = [series("index", rho, variance), series("wrong index", rho, variance)];
  const given = (index: GivenIndex): number[] => {
    if (typeof index !== "string")
      return exact.map((x, t) => Math.sqrt(index.mixed ?? 0) * x + Math.sqrt(1 - (index.mixed ?? 0)) * wrong[t]);
    return {
      exact,
      wrong,
      none: exact.map(() => 0),
      noise: series("noise", 0, 1),
      short: exact.map((x, t) => (t < history - study.shortYears ? 0 : x)),
    }[index];
  };

  const operating = new OperatingModel(
    { model: withIndex(withEffects(model, effects), covariate, exact), options },
    future[future.length - 1],
    { seed, replicate, keepsHistory: false },
  );
  operating.take(
    new Map(
      membersOf(model.years).map((year) => [
        year,
        total(
          model.fleets.map((fleet) => reportedCatches(model, fleet).find((each) => each.year === year)?.value ?? 0),
        ),
      ]),
    ),
  );
  const past: Simulated = operating.draw(model.years[1]);
  const truth = { ...trueSeries(past.population), ...benchmarks({ ...past, options }) };
  if (truth.msy === undefined || truth.unfishedSsb === undefined)
    throw new RangeError("The operating model has no MSY.");
  const finalSsbAt = (amount: number): number => {
    operating.take(new Map(future.map((year) => [year, amount])));
    return trueSeries(operating.draw(future[future.length - 1], false).population).ssb.at(-1) ?? Number.NaN;
  };
  const { msy, unfishedSsb } = truth;
  const ideal = finalSsbAt(msy);

  const assessWith = (index: GivenIndex): RiskOutcome | null => {
    const blind =
      index === "none" ? withEffects(model, Object.fromEntries(Object.keys(effects).map((path) => [path, 0]))) : model;
    const assessment = fitModel(withDataOf(withIndex(asAssessed(blind), covariate, given(index)), past.model), {
      ...options,
      start: startsOf(past),
      // It starts from the truth, so there is no better place to try again from.
      retry: false,
    });
    const estimated = assessment.fit.converged ? benchmarks(assessment) : undefined;
    if (!estimated) return null;
    const { ssb, recruitment } = trueSeries(
      evaluate(modelFunction(assessment.model, { ...options, observations: false }), assessment.values),
    );
    const final = finalSsbAt(estimated.msy);
    const ssbErrors = ssb.map((x, y) => x / truth.ssb[y] - 1);
    const errors = {
      ...parameterErrors(assessment.model, assessment.values, effects),
      unfishedSsb: estimated.unfishedSsb / unfishedSsb - 1,
      finalSsb: ssbErrors[history - 1],
      msy: estimated.msy / msy - 1,
    };
    return {
      lostYield: errors.msy,
      finalStatus: final / ideal,
      overfished: final < unfishedSsb / 4,
      errors,
      ssbErrors,
      recruitmentErrors: recruitment.map((x, y) => x / truth.recruitment[y] - 1),
    };
  };
  return Object.fromEntries(indices.map((index) => [indexName(index), assessWith(index)]));
}

export const riskTask: Task<
  RiskStudy,
  { operatingModel: string; replicate: number },
  Record<string, RiskOutcome | null>,
  PluginOptions
> = {
  name: "growth-risk",
  identity: (study) => ({ ...study, model: asFirstReleased(study.model) }),
  corrections: RISK_CORRECTIONS,
  prepare:
    (study, options) =>
    ({ operatingModel, replicate }) =>
      runReplicate(study, operatingModel, replicate, options),
};
