import { add, currentValue, div, exp, log, type Real, scale, sub, sumRows, transpose } from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { evaluate, normal } from "@wham-ts/laplace";
import type { Forms, InitialNumbers, Model } from "@wham-ts/model";
import { givenValue } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { nextRow } from "@wham-ts/processes";
import { type Conditions, fishingByFleet, peakAge } from "@wham-ts/reference-points";
import { biologyOf } from "./biology.js";
import { conditionsOf, inYear } from "./conditions.js";
import { scopeOf } from "./covariates.js";
import { fieldOf } from "./deviations.js";
import { diffuseState } from "./diffuse.js";
import { fishingOf } from "./fishing.js";
import { inRegion } from "./mortality.js";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";

type Option<Name> = Extract<InitialNumbers, { model: Name }>;

/** The first year's fishing pattern, at a level of its own, with the first year's biology. */
function inEquilibrium(
  { context, model }: Scope,
  { recruitment, fishingMortality }: Option<"equilibrium">,
  conditions: Conditions,
  s: number,
): Numbers {
  const { home, mortality, fishing, movement, spawningTime } = conditions.stocks[s];
  const peak = sumRows(fishingByFleet(conditions))[model.initialPeakAge ?? 0];
  const factor = peak === 0 ? 0 : div(naturalValue(context, fishingMortality), peak);
  const year = new StockYear(conditions.calendar, {
    home,
    mortality,
    movement,
    spawningTime,
    fishing: fishing.map((row) => scale(row, factor)),
    maturity: [],
    weight: [],
  });
  return year.equilibrium().map((fish) => scale(fish, naturalValue(context, recruitment)));
}

function atRandom(
  scope: Scope,
  { mean, deviations, starts }: Option<"random">,
  occupied: readonly number[],
  r: number,
): Real[] {
  const { context, model } = scope;
  const numbers: Real[] = starts.map(() => 0);
  const centre = log(naturalValue(context, mean));
  const field = fieldOf(
    context,
    deviations,
    occupied.map((a) => naturalValue(context, deviations.sd, a)),
  );
  nextRow(field, undefined, (next, k) => {
    const a = occupied[k];
    const label = { name: deviations.term, at: { ...inRegion(scope, r), age: model.ages[0] + a } };
    const logN = context.latent(label, normal(add(centre, next.mean), next.sd), {
      start: deviations.values ? currentValue(centre) + givenValue(deviations, 0, a) : Math.log(starts[a]),
      link: "log",
      penalized: deviations.treatment === "penalized",
    });
    numbers[a] = exp(logN);
    return sub(logN, centre);
  });
  return numbers;
}

/** A stock's numbers on 1 January of the first year, whose conditions these are. */
export function initialNumbers(scope: Scope, s: number, conditions: Conditions): Numbers {
  const { initialNumbers: option, presence } = scope.model.stocks[s];
  const cells = (value: (a: number, r: number) => Real): Numbers =>
    membersOf(scope.model.ages).map((_, a) => presence.map((occupied, r) => (occupied.includes(a) ? value(a, r) : 0)));
  if (option.model === "by-age") {
    return cells((a, r) => {
      const parameter = option.numbers[r];
      return parameter ? naturalValue(scope.context, parameter, a) : 0;
    });
  }
  if (option.model === "diffuse") {
    const { context, model } = scope;
    const name = `stocks.${model.stocks[s].name}.initialNumbers`;
    return cells((a, r) =>
      exp(diffuseState(context, { name, at: { ...inRegion(scope, r), age: model.ages[0] + a } }, option.starts[a])),
    );
  }
  const numbers =
    option.model === "equilibrium"
      ? inEquilibrium(scope, option, conditions, s)
      : transpose(presence.map((occupied, r) => atRandom(scope, option, occupied, r)));
  return cells((a, r) => numbers[a][r]);
}

/** The model with the age at which an equilibrium start's F is given. That is chosen once, at the starting values, and held. */
export function withInitialPeakAge(model: Model, forms: Forms): Model {
  const needsOne = model.stocks.some((stock) => stock.initialNumbers.model === "equilibrium");
  if (!needsOne || model.initialPeakAge !== undefined) return model;
  const initialPeakAge = evaluate((context) => {
    const biology = biologyOf(scopeOf(model, forms, context, model.years[1]));
    return Math.max(0, peakAge(fishingByFleet(conditionsOf(biology, fishingOf(biology), inYear(0)))));
  });
  return { ...model, initialPeakAge };
}
