// What a manager can expect of next year, who does not know its deviations.
import { type Real, sum } from "@wham-ts/autodiff";
import type { Label } from "@wham-ts/laplace";
import type { Conditions } from "@wham-ts/reference-points";
import type { History } from "../equations/history.js";
import type { Scope } from "../equations/scope.js";
import { type Departures, lifeCycleOf, nextState, under } from "../equations/year.js";

/** Gives the SSB of the year after the last that was `seen`, under these conditions in the two years. */
export function foresight(
  scope: Scope,
  histories: readonly History[],
  departures: readonly Departures[],
): (seen: readonly History[], now: Conditions, next: Conditions) => Real {
  const { model, context, years } = scope;
  const ahead: Scope = {
    ...scope,
    years: [...years, years[years.length - 1] + 1],
    covariate: (name, lag, y) => scope.covariate(name, lag, Math.min(y, years.length - 1)),
    context: {
      ...context,
      latent: (label, distribution, options) =>
        Number((label as Label).at?.year) > model.years[1]
          ? distribution.mean
          : context.latent(label, distribution, options),
    },
  };
  const lives = histories.map(({ curve }, s) => lifeCycleOf(ahead, s, curve?.under(ahead)));
  return (seen, now, next) =>
    sum(
      seen.map(({ states }, s) => {
        const past = states.with(-1, under(lives[s], states[states.length - 1], now));
        return nextState(lives[s], past, next, departures[s]).ssb();
      }),
    );
}
