import { add, type Real, sub, type Vector } from "@wham-ts/autodiff";
import { type Context, normal } from "@wham-ts/laplace";
import type { Covariate, Forms } from "@wham-ts/model";
import { covariateYears, labelOf, type Model } from "@wham-ts/model";
import { membersOf, type Range } from "@wham-ts/model/lists";
import { autoregressive } from "@wham-ts/processes";
import { sizeOf } from "./covariate-size.js";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";
import { Rate } from "./varying.js";

export interface CovariateStates {
  readonly years: Range;
  readonly states: Vector;
}

/** Where a known covariate has no value, it keeps the one before. */
function knownStates({ observations }: Covariate, years: readonly number[]): number[] {
  return years.map((year) => (observations.findLast((each) => each.year <= year) ?? observations[0]).value);
}

function statesOf(context: Context, covariate: Covariate, years: readonly number[]): Real[] {
  const { name, process, observations, startsAtData } = covariate;
  if (process.kind === "known") return knownStates(covariate, years);
  const observed = new Map(observations.map(({ year, value }) => [year, value]));
  const units = { scale: sizeOf(covariate).spread };
  const sd = naturalValue(context, process.sd);
  const states: Real[] = [];
  const draw = (year: number, mean: Real, spread: Real, start: number): void => {
    const options = {
      ...units,
      start: (startsAtData ? observed.get(year) : undefined) ?? start,
      term: `covariates.${name}.process`,
    };
    states.push(context.latent({ name: `covariates.${name}.state`, at: { year } }, normal(mean, spread), options));
  };
  if (process.kind === "random-walk") {
    states.push(naturalValue(context, process.initial, 0, units));
    for (const year of years.slice(1)) draw(year, states[states.length - 1], sd, 0);
    return states;
  }
  const level = naturalValue(context, process.mean, 0, units);
  const field = autoregressive([sd], { year: naturalValue(context, process.rho) });
  years.forEach((year, j) => {
    const next = field.next(j === 0 ? undefined : [sub(states[j - 1], level)], []);
    draw(year, add(level, next.mean), next.sd, process.mean.elements[0].value);
  });
  return states;
}

/** Each covariate's states. Those of a process go at least as far as `lastYear`. */
function covariateStates(model: Model, context: Context, lastYear: number): Record<string, CovariateStates> {
  const [first, last] = covariateYears(model);
  return Object.fromEntries(
    model.covariates.map((covariate) => {
      const years: Range = covariate.process.kind === "known" ? covariate.years : [first, Math.max(last, lastYear)];
      return [covariate.name, { years, states: statesOf(context, covariate, membersOf(years)) }];
    }),
  );
}

/** The scope in which effects use the covariates' states and tables are read as they are. */
export function scopeOf(
  model: Model,
  forms: Forms,
  context: Context,
  lastYear: number,
): Scope & { readonly covariates: Record<string, CovariateStates> } {
  const covariates = covariateStates(model, context, lastYear);
  const state: Scope["state"] = (name, lag, y) => {
    const { years, states } = covariates[name];
    return states[Math.min(model.years[0] + y - lag, years[1]) - years[0]];
  };
  return {
    model,
    forms,
    context,
    years: membersOf([model.years[0], lastYear]),
    covariates,
    state,
    covariate: state,
    row: (table, y) => table[y],
    fields: new Map(),
  };
}

/** By the covariate's own years, unless its data give the sds. */
export function observationSdOf(scope: Scope, { observationSd }: Covariate, years: Range): Rate | undefined {
  return observationSd && new Rate({ ...scope, years: membersOf(years) }, observationSd);
}

export function observeCovariates(scope: Scope, covariates: Readonly<Record<string, CovariateStates>>): void {
  for (const covariate of scope.model.covariates) {
    const { name, process, observations } = covariate;
    if (process.kind === "known") continue;
    const { years, states } = covariates[name];
    const estimatedSd = observationSdOf(scope, covariate, years);
    for (const observation of observations) {
      const j = observation.year - years[0];
      scope.context.observe(
        labelOf(`covariates.${name}.observations`, observation),
        observation.value,
        normal(states[j], estimatedSd?.at(j) ?? observation.sd ?? 1),
      );
    }
  }
}
