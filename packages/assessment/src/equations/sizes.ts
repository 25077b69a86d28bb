// A stock's lengths, weights and maturity.
import { add, div, exp, logistic, mul, type Real, sub, times, type Vector } from "@wham-ts/autodiff";
import {
  AgeLength,
  byYear,
  curveLengths,
  type Lengths,
  lengthBins,
  lengthsAround,
  lengthsByAge,
  type NextYear,
  weightsByAge,
} from "@wham-ts/growth";
import type { Deviations, Growth, Stock, Varying, Weight } from "@wham-ts/model";
import { formNamed } from "@wham-ts/model";
import { lengthOf, mapValues, membersOf } from "@wham-ts/model/lists";
import { elementsFor } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import { deviationCells, Rate } from "./varying.js";

export interface Sizes {
  readonly ageLength?: AgeLength;
  /** At a fraction of the year. A table is the same at all times. */
  weight(y: number, time: number): Vector;
  /** With weights by length: the mean weight at each age of the fish that a curve by length takes. */
  weightOfSelected?(y: number, time: number, curve: Vector): Vector;
  spawningTime: Yearly<number>;
  maturity: Yearly<Vector>;
}

const growthRate = (scope: Scope, varying: Varying): Rate => new Rate(scope, varying, { average: scope.growthAverage });
const byAge = ({ model }: Scope, cell: (y: number, a: number) => Real): Yearly<Vector> =>
  byYear((y) => membersOf(model.ages).map((_, a) => cell(y, a)));

function fieldByAge(scope: Scope, deviations: Deviations): Yearly<Vector> {
  return byAge(scope, deviationCells(scope, deviations, { average: scope.growthAverage }));
}

function sizesByAge(scope: Scope, varying: Varying): Yearly<Vector> {
  const rate = growthRate(scope, varying);
  return byAge(scope, (y, a) => rate.at(y, a));
}

/** The last model year keeps reading its growth from itself, so that a projection or an extension leaves the fit alone. */
const nextYear =
  ({ model, years }: Scope): NextYear =>
  (y) =>
    [model.basisYears, lengthOf(model.years), years.length].includes(y + 1) ? y : y + 1;

function lengthsOf(scope: Scope, growth: Growth, smallest: number): Lengths {
  if (growth.model === "by-age") return lengthsByAge(sizesByAge(scope, growth.lengths), nextYear(scope));
  const rates = mapValues(growth.parameters, (varying) => growthRate(scope, varying));
  const isConstant = Object.values(rates).every((rate) => rate.isConstant);
  const onCurve = curveLengths({
    curve: formNamed(scope.forms, "growth", growth.form),
    ages: membersOf(scope.model.ages),
    referenceAge: growth.referenceAge,
    shrinking: growth.shrinking,
    smallest,
    means: mapValues(rates, (rate) => rate.mean()),
    parameters: isConstant ? undefined : (y, a) => mapValues(rates, (rate) => rate.at(y, a)),
  });
  return growth.deviations ? lengthsAround(onCurve, fieldByAge(scope, growth.deviations), nextYear(scope)) : onCurve;
}

/** Keeps the mean weight of no fish from being 0/0, and is too small to change any other. */
const NO_FISH = 1e-100;

function weightsOf(
  scope: Scope,
  weight: Weight,
  ageLength: AgeLength | undefined,
): Pick<Sizes, "weight" | "weightOfSelected"> {
  if (weight.model === "table") return { weight: (y) => scope.row(weight.table, y, "stockWeight") };
  if (weight.model === "by-age") return { weight: weightsByAge(sizesByAge(scope, weight.weights), nextYear(scope)).at };
  const [coefficient, exponent] = [growthRate(scope, weight.coefficient), growthRate(scope, weight.exponent)];
  const deviations = weight.deviations && fieldByAge(scope, weight.deviations);
  const weightOf = (y: number, time: number, curve?: Vector): Vector =>
    ageLength?.transition(y, time).map((all, a) => {
      const shares = curve ? times(all, curve) : all;
      const summed = mul(
        ageLength.meanWeight(shares, coefficient.at(y, a), exponent.at(y, a)),
        exp(deviations?.(y)[a] ?? 0),
      );
      return curve ? div(summed, add(ageLength.average(all, curve), NO_FISH)) : summed;
    }) ?? [];
  return { weight: (y, time) => weightOf(y, time), weightOfSelected: weightOf };
}

function maturityOf(
  scope: Scope,
  { maturity }: Stock,
  ageLength: AgeLength | undefined,
  spawningTime: Yearly<number>,
): Yearly<Vector> {
  if (maturity.model === "table") return (y) => scope.row(maturity.table, y, "maturity");
  const [midpoint, width] = [maturity.midpoint, maturity.width].map((each) => elementsFor(scope, each)[0].natural);
  const atLength = ageLength?.bins.midpoints.map((length) => logistic(div(sub(length, midpoint), width))) ?? [];
  // The newborn of a year cannot be among its parents.
  const isNewborn = (a: number): boolean => a === 0 && scope.model.ages[0] === 0;
  return byYear(
    (y) =>
      ageLength
        ?.transition(y, spawningTime(y))
        .map((shares, a) => (isNewborn(a) ? 0 : ageLength.average(shares, atLength))) ?? [],
  );
}

/** A time that is given by year, in any year. */
export const timeIn = (scope: Scope, times: readonly number[]): Yearly<number> => {
  const table = times.map((time) => [time]);
  return (y) => scope.row(table, y, "stockWeight")[0] as number;
};

export function sizesOf(scope: Scope, stock: Stock): Sizes {
  const { lengths } = scope.model;
  const { growth } = stock;
  const ageLength =
    growth &&
    lengths &&
    new AgeLength(
      lengthBins(lengths),
      lengthsOf(scope, growth, lengths.from),
      elementsFor(scope, growth.sd).map(({ natural }) => natural),
    );
  const spawningTime = timeIn(scope, stock.spawningTime);
  return {
    ageLength,
    spawningTime,
    ...weightsOf(scope, stock.weight, ageLength),
    maturity: maturityOf(scope, stock, ageLength, spawningTime),
  };
}
