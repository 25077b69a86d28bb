// The ways that the stock may truly be, given the uncertainty of a fit. Each has reference points of its own.
import { currentValue } from "@wham-ts/autodiff";
import { evaluate, type Fit, jointDraws, type Random, type Values } from "@wham-ts/laplace";
import type { Model, PluginOptions, Scenario } from "@wham-ts/model";
import type { NoAnswer } from "@wham-ts/reference-points";
import type { Population } from "../equations/assess.js";
import { modelFunction } from "../equations/model-function.js";
import { drawnProjection } from "./futures.js";
import { equilibriaOf } from "./prevailing.js";
import type { Projection } from "./projection.js";

/** One state of a population and its future deviations, from which any scenario can be projected. */
export interface World {
  /** Every scenario meets the same future deviations. */
  project(scenario: Scenario): Projection;
  /** The full F and the SSB of a prevailing reference point. */
  point(kind: "spr" | "msy"): { readonly f: number; readonly ssb: number } | NoAnswer;
}

export function pointOf(population: Population, kind: "spr" | "msy"): ReturnType<World["point"]> {
  if (kind === "msy" && !population.histories.every(({ curve }) => curve?.form.equilibrium))
    return { reason: "a stock has no stock–recruit curve" };
  const point = equilibriaOf(population).prevailing.solve(kind);
  return "reason" in point ? point : { f: currentValue(point.f), ssb: currentValue(point.ssb) };
}

/** Gives worlds whose fixed and random effects are drawn from their joint covariance; or nothing, if the fit has none. */
export function worldsOf(model: Model, fit: Fit, options: PluginOptions): ((random: Random) => World) | undefined {
  // A fit that has not converged has no error in the very directions that its data leave open.
  const draw = fit.converged ? jointDraws(fit) : undefined;
  const equations = modelFunction(model, { ...options, observations: false });
  return (
    draw &&
    ((random) => {
      const values: Values = draw(random.stream("estimates"));
      const population = evaluate(equations, values);
      return {
        project: (scenario) => drawnProjection(population, scenario, values, random),
        point: (kind) => pointOf(population, kind),
      };
    })
  );
}
