import {
  fbarIn,
  type Manager,
  modelFunction,
  type Population,
  type Trajectory,
  totalSsb,
} from "@wham-ts/assessment/population";
import { currentValue, type Real, sum } from "@wham-ts/autodiff";
import { simulate as draw, keyOf, type Label, Random, type Values } from "@wham-ts/laplace";
import type { Model, PluginOptions } from "@wham-ts/model";
import { isDiffuse, labelOf, type Observation, type Observed, observationsOf, withObservations } from "@wham-ts/model";

/** A model with the values of its effects: a fit's estimates, or by default the starting values. */
export interface Truth {
  /** The model whose equations and design of data are simulated. */
  readonly model: Model;
  /** Its effects on the link scale. One that is not among them takes its starting value, or is drawn. */
  readonly values?: Values;
  /** The plugins that the model needs. */
  readonly options?: PluginOptions;
}

/** Which random stream `simulate` uses, and which parts of the model it draws. */
export interface SimulateOptions {
  /** The seed of the random numbers. By default 1. */
  readonly seed?: number;
  /** Each has a random stream of its own. By default 1. */
  readonly replicate?: number;
  /** Whether to draw the random effects anew, or which of them. By default all. */
  readonly processes?: boolean | ((label: Label) => boolean);
  /** Whether to draw the observations anew, or which of them. By default all. */
  readonly observations?: boolean | ((label: Label) => boolean);
  /** Sets each year's F from the state of the stock, as in a closed loop. By default F is the model's own. */
  readonly manage?: Manager;
}

/** One simulated data set, with the truth behind it. */
export interface Simulated {
  /** The same model, with the drawn observations in place of its own. */
  readonly model: Model;
  /** All its effects, drawn or kept. */
  readonly values: Values;
  /** The true numbers, rates and predictions that the data were drawn from. */
  readonly population: Population;
}

export const streamOf = (seed: number, replicate: number): Random => new Random(seed).stream(replicate);

/** A composition with too few categories is not an observation, just as it would not be in a file. */
function isUsable(observation: Observed): boolean {
  if (!("amounts" in observation)) return Number.isFinite(observation.value);
  return observation.amounts.filter((amount) => amount > 0).length >= (observation.length === undefined ? 2 : 1);
}

/** Draws processes, observations or both from the same equations that are fitted. */
export function simulate(
  { model, values, options }: Truth,
  { seed = 1, replicate = 1, processes, observations, manage }: SimulateOptions = {},
): Simulated {
  const drawn = draw(modelFunction(model, { ...options, manage, observations: observations !== false }), {
    random: streamOf(seed, replicate),
    values,
    // Nothing can be drawn for a state without a density, so the draws start from it.
    processes: (label) =>
      !isDiffuse(model, label) && (typeof processes === "function" ? processes(label) : processes !== false),
    observations,
  });
  const replaced = withObservations(model, (list, term) =>
    list
      .map((observation) => {
        const value = drawn.observations.get(keyOf(labelOf(term, observation)));
        return value === undefined
          ? observation
          : { ...observation, ...(typeof value === "number" ? { value } : value) };
      })
      .filter(
        (observation) =>
          isUsable(observation) &&
          ("amounts" in observation || observation.value > 0 || /^(covariates|tags|scannedTags)\./.test(term)),
      ),
  );
  return { model: replaced, values: drawn.values, population: drawn.result };
}

export const QUANTITIES = ["ssb", "fbar", "recruitment"] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** The series that simulations are judged by, summed over stocks. */
export function quantitiesOf(trajectory: Trajectory): Record<Quantity, Real[]> {
  const { conditions, histories, biology } = trajectory;
  return {
    ssb: conditions.map((_, y) => totalSsb(trajectory, y)),
    fbar: conditions.map((each) => fbarIn(biology.scope.model, each)),
    recruitment: conditions.map((_, y) => sum(histories.map((history) => history.recruitment(y)))),
  };
}

/** The yearly SSB, Fbar and recruitment of a simulated population, as plain numbers. */
export function trueSeries(trajectory: Trajectory): Record<Quantity, number[]> {
  const { ssb, fbar, recruitment } = quantitiesOf(trajectory);
  return { ssb: ssb.map(currentValue), fbar: fbar.map(currentValue), recruitment: recruitment.map(currentValue) };
}

/**
 * An estimation model with another model's data, wherever it has the same observations. Its sds, sample sizes, years
 * and centres stay its own, since those are part of what is being tried.
 */
export function withDataOf(estimation: Model, source: Model): Model {
  const data = observationsOf(source);
  const shiftOf = (name: string): number => {
    const [own, theirs] = [estimation, source].map(
      ({ covariates }) => covariates.find((each) => each.name === name)?.centre?.value ?? 0,
    );
    return theirs - own;
  };
  const filled = withObservations(estimation, <T extends Observed>(own: readonly T[], term: string) => {
    const drawn = new Map((data.get(term) ?? []).map((each) => [keyOf(labelOf(term, each)), each]));
    const shift = term.startsWith("covariates.") ? shiftOf(term.slice(11, term.lastIndexOf("."))) : 0;
    return own.flatMap((observation): T[] => {
      const found = drawn.get(keyOf(labelOf(term, observation)));
      return found
        ? [{ ...observation, ...("amounts" in found ? { amounts: found.amounts } : { value: found.value + shift }) }]
        : [];
    });
  });
  // What the estimation model takes as known may be a process in truth. Then it knows what was observed of that.
  const covariates = filled.covariates.map((covariate) => {
    const observed = covariate.process.kind === "known" && data.get(`covariates.${covariate.name}.observations`);
    if (!observed) return covariate;
    const observations = (observed as Observation[]).map(({ year, value }) => ({
      year,
      value: value + shiftOf(covariate.name),
      sd: null,
    }));
    const years = [
      Math.min(covariate.years[0], observations[0].year),
      observations[observations.length - 1].year,
    ] as const;
    return { ...covariate, years, observations };
  });
  return { ...filled, covariates };
}
