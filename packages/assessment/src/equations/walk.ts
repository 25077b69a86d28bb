// F at age as a random walk. The random effect is log F itself, which keeps the Hessian sparse.
import { add, exp, type Matrix, type Real, sub, sum, type Vector } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import { type Context, type Label, normal } from "@wham-ts/laplace";
import type { Model, Walk } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { autoregressive, exchangeable, type Field, nextRow } from "@wham-ts/processes";
import { diffuseState } from "./diffuse.js";
import { naturalValue } from "./parameters.js";
import type { Scope, Yearly } from "./scope.js";
import { effectTerm } from "./varying.js";

export interface Walking {
  /** One year's steps are a row of it. */
  readonly steps: Field;
  /** Log F by year and state, before any effects. */
  readonly states: Matrix;
  /** F by age, as it would be if the fleet were open. */
  readonly atAge: Yearly<Vector>;
}

/** Names the random effect of a walk's state `k` in a year, by the youngest age in that state. */
export const stateLabel = ({ ages }: Model, { path, states }: Walk, year: number, k: number): Label => ({
  name: path,
  at: { year, age: ages[0] + states[k][0] },
});

/** From a value for each state to one for each age. */
function atAges({ ages }: Model, { states }: Walk, value: (k: number, a: number) => Real): Vector {
  return membersOf(ages).map((_, a) => {
    const k = states.findIndex((state) => state.includes(a));
    return k < 0 ? 0 : value(k, a);
  });
}

export function walkOf(scope: Scope, walk: Walk): Walking {
  const { context, model, years } = scope;
  const { starts, held } = walk;
  const sd = starts.map((_, k) => naturalValue(context, walk.sd, k));
  const rho = walk.rho ? naturalValue(context, walk.rho) : 0;
  const steps = walk.correlation === "exchangeable" ? exchangeable(sd, rho) : autoregressive(sd, { column: rho });
  const states: Real[][] = [
    starts.map((start, k) => diffuseState(context, stateLabel(model, walk, years[0], k), start)),
  ];
  for (const year of years.slice(1)) {
    const before = states[states.length - 1];
    const row: Real[] = held && year > held.after ? held.values.map(Math.log) : [];
    if (row.length === 0)
      nextRow(steps, undefined, (step, k) => {
        const options = { start: Math.log(starts[k]), link: "log" } as const;
        row.push(context.latent(stateLabel(model, walk, year, k), normal(add(before[k], step.mean), step.sd), options));
        return sub(row[k], before[k]);
      });
    states.push(row);
  }
  const terms = walk.effects.map((effect) => effectTerm(scope, effect));
  const effectsOn = (y: number, a: number): Real =>
    sum(terms.map((term, e) => ((walk.effects[e].members?.includes(a) ?? true) ? term(y) : 0)));
  return {
    steps,
    states,
    atAge: byYear((y) => atAges(model, walk, (k, a) => exp(add(states[y][k], effectsOn(y, a))))),
  };
}

/** By the number of years beyond the model's last: what the walk's further steps multiply F at each age by. */
export function onwardFactors(context: Context, model: Model, walk: Walk, { steps }: Walking): Yearly<Vector> {
  const stepsIn = byYear((ahead) =>
    nextRow(steps, undefined, ({ mean, sd }, k) =>
      context.latent(
        { ...stateLabel(model, walk, model.years[1] + ahead, k), name: `${walk.path}.step` },
        normal(mean, sd),
      ),
    ),
  );
  return byYear((ahead) => {
    const rows = membersOf([1, ahead]).map((each) => stepsIn(each));
    return atAges(model, walk, (k) => exp(sum(rows.map((row) => row[k]))));
  });
}
