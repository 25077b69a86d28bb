import { currentValue, div, type Real, sum } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import { hasMultiplier, hasRetention, type Scenario } from "@wham-ts/model";
import { mapValues, positions } from "@wham-ts/model/lists";
import { fullF } from "@wham-ts/reference-points";
import { project } from "../advice/projection.js";
import { catchesIn, fbarIn, landingsIn, reportedCatchesIn, ssbAtStart, totalSsb } from "../advice/totals.js";
import type { Population } from "../equations/assess.js";
import { inYear } from "../equations/conditions.js";
import type { Draft } from "./draft.js";
import { givenStanding } from "./given.js";
import { type Scattered, scatterOf } from "./medians.js";
import { type Benchmarks, standing } from "./status.js";
import { over } from "./trajectory.js";
import type { CatchOption, Interim } from "./types.js";

/** How many years come before an option's own. */
export const interimOf = ({ fishing }: Scenario): number => fishing.length - 2;

/** A quota is set in weight, whatever rule it came from. So what follows from an option is what follows from taking its catch. */
export const taking = (scenario: Scenario, value: number): Scenario => ({
  ...scenario,
  fishing: scenario.fishing.with(interimOf(scenario), { kind: "catch", value }),
});

/** With what `settleAdvice` needs, and removes. `quota` is the catch that stands for its rule, on the scenario's basis. */
export type Unsettled = Scattered<CatchOption> & { quota?: number };

export function catchOption(population: Population, scenario: Scenario, benchmarks: Benchmarks): Draft<Unsettled> {
  const { model } = population.biology.scope;
  const before = interimOf(scenario);
  const [y, { kind }] = [population.conditions.length + before, scenario.fishing[before]];
  const heading = { option: scenario.name, year: model.years[0] + y };
  const byRule = project(population, scenario);
  if (byRule.reason) return { ...heading, reason: byRule.reason };
  const quota = currentValue(sum(reportedCatchesIn(byRule, y, scenario.basis)));
  // Fleets that land nothing have no quota to stand for their F.
  const isItsOwn = kind === "catch" || (quota === 0 && hasRetention(model));
  const projection = isItsOwn ? byRule : project(population, taking(scenario, quota));
  if (projection.reason) return { ...heading, reason: projection.reason };
  const conditions = projection.conditions[y];
  const [f, ssb] = [fullF(conditions), totalSsb(projection, y + 1)];
  return {
    ...heading,
    catch: logEstimate(sum(reportedCatchesIn(byRule, y))),
    ...(hasRetention(model) && {
      discards: logEstimate(sum(catchesIn(byRule, y, "discards"))),
      deadCatch: logEstimate(sum(catchesIn(byRule, y, "dead"))),
    }),
    trueCatch: hasMultiplier(model) ? logEstimate(sum(catchesIn(projection, y))) : undefined,
    landings: model.fleets.some(({ landings }) => landings)
      ? logEstimate(sum(model.fleets.map((_, each) => landingsIn(projection, each, y))))
      : undefined,
    fullF: logEstimate(f),
    fbar: logEstimate(fbarIn(model, conditions)),
    regions:
      model.regions.length > 1
        ? Object.fromEntries(
            model.regions.map((name, r) => [name, { fbar: logEstimate(fbarIn(model, conditions, r)) }]),
          )
        : undefined,
    ssb: logEstimate(ssb),
    ...mapValues(benchmarks, (point) => standing(div(ssb, point.ssb), div(f, point.f))),
    given: givenStanding(model.advice.settings, ssb, fbarIn(model, conditions)),
    ssbAtStart: kind === "ices" ? ssbAtStart(projection, y) : undefined,
    scatter: scatterOf(projection),
    quota: isItsOwn ? undefined : quota,
  };
}

/** The interim years of any of the options. */
export function interimResult(population: Population, scenario: Scenario | undefined): Draft<Interim> | undefined {
  if (!scenario || interimOf(scenario) === 0) return undefined;
  const { model } = population.biology.scope;
  const projection = project(population, { ...scenario, fishing: scenario.fishing.slice(0, -2) });
  const span = { years: positions(interimOf(scenario)).map((k) => population.conditions.length + k), view: inYear };
  const series = (f: (y: number) => Real) => logEstimate(over(projection, span, f));
  return {
    years: [model.years[1] + 1, model.years[1] + interimOf(scenario)],
    catch: series((y) => sum(reportedCatchesIn(projection, y))),
    fbar: series((y) => fbarIn(model, projection.conditions[y])),
    ssb: series((y) => totalSsb(projection, y)),
    recruitment: series((y) => sum(projection.histories.map((history) => history.recruitment(y)))),
  };
}
