// What a closed loop assumes of the years that its operating models do not cover.
import { InputError } from "@wham-ts/formats";
import {
  closedForGood,
  deviationsOf,
  effectsOf,
  extendedTo,
  hasMultiplier,
  hasRetention,
  type Model,
  observationsOf,
} from "@wham-ts/model";
import { describeRuns } from "@wham-ts/model/lists";
import type { Study } from "./study.js";

/** An assessment needs so many years. */
const FEWEST_YEARS = 3;

export function checkLag({ operatingModels, lag }: Study): void {
  for (const [name, { model }] of Object.entries(operatingModels)) {
    const most = model.years[1] - model.years[0] + 1 - FEWEST_YEARS;
    if (lag > 0 && lag > most)
      throw new InputError({
        key: "lag",
        message: `is ${lag}, which leaves too few years of ${name} to assess. Make it at most ${Math.max(0, most)}.`,
      });
  }
}

function assumedOf(model: Model, years: number, isFit: boolean): string[] {
  const last = model.years[1];
  const ended = model.covariates.filter(
    ({ name, process, years: own }) =>
      process.kind === "known" &&
      effectsOf(model).some(({ covariate, lag }) => covariate === name && last + years - lag > own[1]),
  );
  const closed = closedForGood(model);
  const sampling = [...observationsOf(extendedTo(model, last + years))].flatMap(([term, observations]) => {
    const future = [...new Set(observations.map(({ year }) => year))].filter((year) => year > last);
    if (future.length === years || term.startsWith("tags.") || closed.some(({ path }) => term.startsWith(`${path}.`)))
      return [];
    const first = `${describeRuns(future.slice(0, 4))}${future.length > 4 ? " and so on" : ""}`;
    return future.length === 0
      ? `${term} has ended, and gives no more data.`
      : `${term} keeps its rhythm, and is observed in ${first}.`;
  });
  const goingOn = deviationsOf(model).flatMap(({ name, blocks = [] }) =>
    blocks
      .filter((block) => block.years[1] === last)
      .map(({ each, estimated }) =>
        isFit && each && estimated
          ? `${name} is 0 after ${last}, since the fit has estimated it year by year.`
          : `the block of ${name} that reaches ${last} goes on.`,
      ),
  );
  return [
    ...ended.map(
      ({ name, years: own }) =>
        `the known covariate ${name} keeps its value of ${own[1]}. To have another future, add rows to its data.`,
    ),
    ...closed.map(({ name }) => `the fleet ${name} stays closed.`),
    ...model.fleets
      .filter((fleet) => fleet.walk && !closed.includes(fleet))
      .map(
        ({ name }) =>
          `the walk of F of ${name} ends in ${last}, and the fleet then keeps the mean pattern of its last five years.`,
      ),
    ...sampling,
    ...(model.tags ?? []).map(({ name, likelihood }) =>
      likelihood === "conditional-multinomial"
        ? `the tags ${name} give no more data, since their likelihood does not say how many are found.`
        : `no more fish get the tags ${name}, but those at liberty go on being found.`,
    ),
    ...(hasRetention(model) ? ["quotas and catches are landings. The discards come on top of them."] : []),
    ...goingOn,
    ...(hasMultiplier(model)
      ? ["quotas are reported catch, and the true catch is that times the catch multiplier."]
      : []),
  ];
}

export function assumptionsOf({ operatingModels, years }: Study): string[] | undefined {
  const notes = Object.entries(operatingModels).flatMap(([name, truth]) =>
    assumedOf(truth.model, years, truth.values.length > 0).map((note) => `In ${name}, ${note}`),
  );
  return notes.length > 0 ? [...new Set(notes)] : undefined;
}
