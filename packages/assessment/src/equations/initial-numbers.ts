import {
  add,
  currentValue,
  div,
  exp,
  log,
  type Matrix,
  type Real,
  scale,
  sub,
  sum,
  sumRows,
  transpose,
} from "@wham-ts/autodiff";
import { femaleShareOf, type Numbers, StockYear } from "@wham-ts/dynamics";
import { evaluate, normal } from "@wham-ts/laplace";
import type { Forms, InitialNumbers, Model } from "@wham-ts/model";
import { givenValue } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { nextRow } from "@wham-ts/processes";
import { type Conditions, fishingByFleet, peakAge } from "@wham-ts/reference-points";
import { biologyOf } from "./biology.js";
import { conditionsOf, inYear, sexesOf } from "./conditions.js";
import { scopeOf } from "./covariates.js";
import { fieldOf } from "./deviations.js";
import { diffuseState } from "./diffuse.js";
import { fishingOf } from "./fishing.js";
import { inRegion } from "./mortality.js";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";

type Option<Name> = Extract<InitialNumbers, { model: Name }>;

/** For each sex, the equilibrium numbers per recruit under these conditions, with all F multiplied by a factor. */
function perRecruit(conditions: Conditions, s: number, factor: Real): Numbers[] {
  return sexesOf(conditions, s).map(({ home, recruitShares, sexShare, mortality, fishing, movement, spawningTime }) =>
    new StockYear(conditions.calendar, {
      home,
      recruitShares,
      sexShare,
      mortality,
      movement,
      spawningTime,
      fishing: fishing.map((row) => scale(row, factor)),
      maturity: [],
      weight: [],
    }).equilibrium(),
  );
}

/** A stock's numbers in its first year. */
export interface Start {
  /** Of both sexes, in all regions. */
  readonly recruits: Real;
  /** The first age is left for the recruits to settle in. */
  readonly numbers: Numbers;
  readonly femaleShares?: Matrix;
}

/** The first year's fishing pattern, at a level of its own, with the first year's biology. */
function inEquilibrium(
  { context, model }: Scope,
  { recruitment, fishingMortality }: Option<"equilibrium">,
  conditions: Conditions,
  s: number,
): Start {
  const peak = sumRows(fishingByFleet(conditions))[model.initialPeakAge ?? 0];
  const [females, males] = perRecruit(
    conditions,
    s,
    peak === 0 ? 0 : div(naturalValue(context, fishingMortality), peak),
  );
  const recruits = naturalValue(context, recruitment);
  return {
    recruits,
    numbers: females.map((fish, a) => scale(males ? sumRows([fish, males[a]]) : fish, recruits)),
    femaleShares: males && females.map((fish, a) => fish.map((n, r) => femaleShareOf(n, males[a][r]))),
  };
}

/** Given numbers are split between the sexes, age by age, as they would be if the first year had always been. */
function steadyFemaleShares(conditions: Conditions, s: number): Matrix | undefined {
  if (sexesOf(conditions, s).length === 1) return undefined;
  const [females, males] = perRecruit(conditions, s, 1);
  return females.map((fish, a) => new Array<Real>(fish.length).fill(femaleShareOf(sum(fish), sum(males[a]))));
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

/** By age and region, for the cells that have a value of their own. The home's first age stands for all the recruits. */
function givenNumbers(scope: Scope, s: number, option: Option<"by-age" | "diffuse" | "random">): Numbers {
  const { context, model } = scope;
  const { presence, home, name } = model.stocks[s];
  const own = presence.map((ages, r) => (r === home ? ages : ages.filter((a) => a > 0)));
  if (option.model === "random") return transpose(own.map((occupied, r) => atRandom(scope, option, occupied, r)));
  const value = (a: number, r: number): Real => {
    if (option.model === "by-age") return option.numbers[r] ? naturalValue(context, option.numbers[r], a) : 0;
    const label = { name: `stocks.${name}.initialNumbers`, at: { ...inRegion(scope, r), age: model.ages[0] + a } };
    return exp(diffuseState(context, label, option.starts[a]));
  };
  return membersOf(model.ages).map((_, a) => own.map((occupied, r) => (occupied.includes(a) ? value(a, r) : 0)));
}

/** A stock on 1 January of the first year, whose conditions these are. */
export function initialNumbers(scope: Scope, s: number, conditions: Conditions): Start {
  const { initialNumbers: option, presence, home } = scope.model.stocks[s];
  if (option.model === "equilibrium") {
    const start = inEquilibrium(scope, option, conditions, s);
    return { ...start, numbers: start.numbers.map((fish, a) => fish.map((n, r) => (presence[r].includes(a) ? n : 0))) };
  }
  const numbers = givenNumbers(scope, s, option);
  return { recruits: numbers[0][home], numbers, femaleShares: steadyFemaleShares(conditions, s) };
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
