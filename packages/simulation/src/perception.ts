import { defaultScenario, equilibriaOf, project } from "@wham-ts/assessment/advice";
import type { Population } from "@wham-ts/assessment/population";
import { modelFunction, reportedCatchesIn, totalSsb } from "@wham-ts/assessment/population";
import { currentValue, sum } from "@wham-ts/autodiff";
import { evaluate } from "@wham-ts/laplace";
import type { FishingRule } from "@wham-ts/model";
import { meanOf } from "@wham-ts/model/lists";
import type { Perception } from "@wham-ts/reference-points";
import type { Truth } from "./simulate.js";

export interface Outlook {
  /** The catches that were advised for the years between the last data and the new advice. */
  readonly interim: readonly number[];
  /** How many years' catches are averaged. */
  readonly horizon: number;
  readonly lastAdvice: number;
}

/** The prevailing SPR point of a model at some values. */
export function sprPointOf({ model, values, options }: Truth, percentSpr: number): ReturnType<Perception["sprPoint"]> {
  const asked = { ...model, advice: { ...model.advice, settings: { ...model.advice.settings, percentSpr } } };
  const point = equilibriaOf(
    evaluate(modelFunction(asked, { ...options, observations: false }), values),
  ).prevailing.solve("spr");
  if ("reason" in point) throw new RangeError(`There is no F${percentSpr}%: ${point.reason}.`);
  return { f: currentValue(point.f), ssb: currentValue(point.ssb) };
}

/** What a harvest rule is shown: an assessment's estimates, or the truth. */
export function perceive(
  seen: Truth & { readonly population?: Population },
  { interim, horizon, lastAdvice }: Outlook,
): Perception {
  const { model, values, options } = seen;
  // The context outlives the call, and gives each projected effect its mean.
  const population = evaluate(modelFunction(model, { ...options, observations: false }), values, { unknown: "mean" });
  return {
    year: model.years[1] + interim.length + 1,
    ssb: currentValue(totalSsb(seen.population ?? population, population.conditions.length - 1)),
    lastAdvice,
    sprPoint: (percent) => sprPointOf(seen, percent),
    catchAt(f) {
      const after = (before: readonly FishingRule[]) =>
        project(
          population,
          defaultScenario(model, [...before, ...new Array<FishingRule>(horizon).fill({ kind: "f", value: f })]),
        );
      const taken = after(interim.map((value) => ({ kind: "catch", value })));
      // If the stock seems too small to have given the interim catches, the last F stands in for them.
      const projection = taken.reason ? after(interim.map(() => ({ kind: "last" }))) : taken;
      if (projection.reason) throw new RangeError(projection.reason);
      return meanOf(
        projection.projected.slice(interim.length).map((y) => currentValue(sum(reportedCatchesIn(projection, y)))),
      );
    },
  };
}
