import type { Vector } from "@wham-ts/autodiff";
import { add, exp, log, mean, type Real, sum } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import { toNatural } from "@wham-ts/laplace";
import { type Deviations, type Effect, elementOf, type Varying } from "@wham-ts/model";
import { lengthOf, membersOf, positions } from "@wham-ts/model/lists";
import { covariateEffect } from "@wham-ts/processes";
import { sizeOf } from "./covariate-size.js";
import { type At, deviationTable } from "./deviations.js";
import { elementsFor, naturalVector } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";

/** By year and by the position of the age or element. */
export type Cells = (y: number, position: number) => Real;

export interface Placement {
  readonly at?: At;
  /** The years that have deviations. By default all. */
  readonly years?: readonly number[];
  /** In projected years, exp(deviation) is held at its mean over these. */
  readonly average?: readonly number[];
}

export function deviationCells(
  scope: Scope,
  deviations: Deviations,
  { at, years = scope.years, average }: Placement = {},
): Cells {
  const { model, years: all } = scope;
  const [firstAge, lastAge] = model.ages;
  const byCohort = deviations.cohort && !deviations.year;
  const rows = byCohort ? membersOf([all[0] - lastAge, all[all.length - 1] - firstAge]) : years;
  const key = JSON.stringify([deviations.name, at, rows]);
  const table = scope.fields.get(key) ?? deviationTable(scope, deviations, rows, at);
  scope.fields.set(key, table);
  const rowOf = all.map((year) => (deviations.year ? years.indexOf(year) : 0));
  const columnOf = (k: number): number => deviations.columns.findIndex(({ members }) => members?.includes(k) ?? true);
  const cell: Cells = (y, k) => table[byCohort ? y - k + lastAge - firstAge : rowOf[y]]?.[columnOf(k)] ?? 0;
  if (!average) return cell;
  return (y, k) => (y < lengthOf(model.years) ? cell(y, k) : log(mean(average.map((each) => exp(cell(each, k))))));
}

/** The values over which an effect's polynomial is orthonormal. It keeps those of the model's years in later ones. */
export function basisOf({ model, state }: Scope, { covariate, lag, basis }: Effect): Vector {
  return (
    basis ??
    positions(Math.min(lengthOf(model.years), model.basisYears ?? Infinity)).map((y) => state(covariate, lag, y))
  );
}

export function effectTerm(scope: Scope, effect: Effect): Yearly<Real> {
  const { covariate, lag, coefficients } = effect;
  const data = scope.model.covariates.find(({ name }) => name === covariate);
  const scale = data && coefficients.elements.length === 1 ? sizeOf(data).slope : undefined;
  const term = covariateEffect(naturalVector(scope.context, coefficients, { scale }), basisOf(scope, effect));
  return byYear((y) => term(scope.covariate(covariate, lag, y)));
}

/** A parameter with its deviations and effects. */
export class Rate {
  readonly isConstant: boolean;
  private readonly means: readonly Real[];
  private readonly naturalMeans: readonly Real[];
  private readonly deviation: Cells;
  private readonly effects: readonly Yearly<Real>[];

  constructor(
    scope: Scope,
    private readonly varying: Varying,
    placement?: Placement,
  ) {
    const { parameter, deviations, effects } = varying;
    this.isConstant = !deviations && effects.length === 0;
    const elements = elementsFor(scope, parameter);
    this.means = elements.map(({ linked }) => linked);
    this.naturalMeans = elements.map(({ natural }) => natural);
    this.deviation = deviations ? deviationCells(scope, deviations, placement) : () => 0;
    this.effects = effects.map((effect) => effectTerm(scope, effect));
  }

  /** Without deviations and effects. */
  mean(position = 0): Real {
    return this.naturalMeans[position] ?? this.naturalMeans[0];
  }

  linked(y: number, position = 0): Real {
    const centre = this.means[position] ?? this.means[0];
    // What is fixed on a bound stays there.
    if (this.isConstant || centre === Infinity || centre === -Infinity) return centre;
    const acting = this.effects.filter((_, e) => this.varying.effects[e].members?.includes(position) ?? true);
    return add(centre, sum([this.deviation(y, position), ...acting.map((effect) => effect(y))]));
  }

  at(y: number, position = 0): Real {
    const linked = this.linked(y, position);
    return linked === (this.means[position] ?? this.means[0])
      ? this.mean(position)
      : toNatural(elementOf(this.varying.parameter, position).link, linked);
  }
}
