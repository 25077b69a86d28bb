import type { Manager } from "@wham-ts/assessment/population";
import { stateLabel, withDefinitionsOf } from "@wham-ts/assessment/population";
import { currentValue } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { keyOf, type Label, type Values } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { closedForGood, deviationsOf, endingIn, extendedTo, type Parameter, parametersOf } from "@wham-ts/model";
import { lengthOf, meanOf } from "@wham-ts/model/lists";
import { fullF, takingMost } from "@wham-ts/reference-points";
import { pinned } from "./portable.js";
import { type Simulated, simulate, type Truth } from "./simulate.js";

/** A closed fishery still takes a trace, so that the assessment has a catch to fit. */
const LIGHTEST_FISHING = 1e-5;

export interface OperatingOptions {
  readonly seed: number;
  readonly replicate: number;
  /** Whether the model's own years keep their estimates and their real data, or are drawn like the others. */
  readonly keepsHistory: boolean;
}

const knownAt = (parameter: Parameter, values: readonly number[]): Parameter => ({
  ...parameter,
  elements: values.map((value) => ({ value, link: "log" })),
});

/**
 * A fit has no estimate for a later year of a block with `each`. As in a projection, that year then has no deviation,
 * rather than the value that the fit's search happened to start from.
 */
function withoutLaterDeviations(truth: Truth, extended: Model): Truth {
  const { values } = truth;
  const yearly = deviationsOf(extended).filter(({ blocks }) => blocks?.some(({ each }) => each));
  if (!values?.size || yearly.length === 0) return truth;
  const all = simulate({ ...truth, model: extended }, { processes: false, observations: false }).values;
  const later = [...all.keys()].filter(
    (key) => !values.has(key) && yearly.some(({ name }) => key.startsWith(`${name} (`)),
  );
  return { ...truth, values: new Map([...values, ...later.map((key) => [key, 0] as const)]) };
}

/** The true effects, F among them, for an assessment to start from wherever it has the same. */
export function startsOf({ model, values, population }: Simulated): Values {
  const levels = model.fleets.flatMap(({ path, walk, fishingMortality: { elements } }) =>
    elements.flatMap(({ value }, y) =>
      value > 0 && !walk
        ? [[keyOf({ name: `${path}.fishingMortality`, at: { year: model.years[0] + y } }), Math.log(value)] as const]
        : [],
    ),
  );
  // What management did to a walk's F is a part of its states, as far as an assessment can tell.
  const states = model.fleets.flatMap(({ walk, fishingMortality: { elements } }, f) =>
    walk
      ? (population.fishing.walks[f]?.states ?? []).flatMap((row, y) =>
          row.map(
            (state, k) =>
              [
                keyOf(stateLabel(model, walk, model.years[0] + y, k)),
                currentValue(state) + Math.log(elements[y].value || 1),
              ] as const,
          ),
        )
      : [],
  );
  return new Map([...levels, ...values, ...states]);
}

/**
 * The true stock of one replicate. Every error is tied to its label and the seed, so it is the same whatever is caught,
 * and the same in every scenario.
 */
export class OperatingModel {
  private model: Model;
  private readonly lastOfHistory: number;
  /** The parameters that have priors. A prior says what an assessor believes, so their truth is their value. */
  private readonly believed: ReadonlySet<string>;

  constructor(
    private truth: Truth,
    lastYear: number,
    private readonly options: OperatingOptions,
  ) {
    const model = pinned(truth.model, truth.options);
    if (model.stocks.some(({ recruitment }) => recruitment.model === "annual")) {
      throw new InputError({
        key: "recruitment",
        message: `is annual in ${model.name}, which gives no way to draw future years. An operating model needs a recruitment model, such as mean.`,
      });
    }
    this.lastOfHistory = model.years[1];
    this.believed = new Set(
      parametersOf(model).flatMap(({ elements }) =>
        elements.flatMap(({ variable, prior }) => (variable && prior ? [keyOf(variable)] : [])),
      ),
    );
    this.model = model;
    const { population } = this.drawTo(model.years[1], false);
    const extended = extendedTo(withDefinitionsOf(model, population), lastYear);
    this.truth = withoutLaterDeviations(truth, extended);
    const closed = closedForGood(model);
    const levels = population.fishing.levels.map((row) => row.map(currentValue));
    // Future fishing starts from the fleets' shares in the last five years in which any fished.
    const fished = [...levels[0].keys()].filter((y) => levels.some((row) => row[y] > 0)).slice(-5);
    const future = (row: number[], f: number): number[] =>
      new Array<number>(lengthOf(extended.years) - row.length).fill(
        closed.includes(model.fleets[f]) ? 0 : meanOf(fished.map((y) => row[y])),
      );
    // A walk ends with the history, and leaves the pattern of those years.
    const fleets = extended.fleets.map(({ walk, ...fleet }, f) => {
      const states = population.fishing.walks[f]?.states;
      if (!walk || !states) return fleet;
      const open = fished.filter((y) => levels[f][y] > 0);
      const values = walk.states.map((_, k) =>
        meanOf((open.length > 0 ? open : [states.length - 1]).map((y) => Math.exp(currentValue(states[y][k])))),
      );
      return { ...fleet, walk: { ...walk, held: { after: model.years[1], values } } };
    });
    this.model = this.withLevels(
      { ...extended, fleets },
      levels.map((row, f) => [...row, ...future(row, f)]),
    );
  }

  /** The stock and, if they are wanted, its data, up to a year. No effect of a later year is among its values. */
  draw(lastYear: number, observations = true, manage?: Manager): Simulated {
    const { years, stocks } = this.model;
    // Sizes within a year lie between its own and the next year's.
    const looksAhead = lastYear < years[1] && stocks.some(({ growth, weight }) => growth || weight.model !== "table");
    if (!looksAhead) return this.drawTo(lastYear, observations, manage);
    const { model: longer, values: all, population } = this.drawTo(lastYear + 1, observations, manage);
    const model = endingIn(longer, lastYear);
    const { values } = simulate({ ...this.truth, model, values: all }, { processes: false, observations: false });
    return { model, values, population: { ...population, conditions: population.conditions.slice(0, -1) } };
  }

  private drawTo(lastYear: number, observations: boolean, manage?: Manager): Simulated {
    const { seed, replicate, keepsHistory } = this.options;
    const isNew = (label: Label): boolean =>
      !this.believed.has(keyOf(label)) && !(keepsHistory && this.truth.values?.has(keyOf(label)));
    const isFuture = ({ at }: Label): boolean => !keepsHistory || Number(at?.year) > this.lastOfHistory;
    const model = lastYear === this.model.years[1] ? this.model : endingIn(this.model, lastYear);
    return simulate(
      { ...this.truth, model },
      { seed, replicate, processes: isNew, observations: observations && isFuture, manage },
    );
  }

  /** Sets the F of some years so that these total catches are reported, as far as the stock allows. */
  take(catches: ReadonlyMap<number, number>): void {
    const factors = new Map<number, number>();
    this.draw(Math.max(...catches.keys()), false, (year, conditions, numbers) => {
      const wanted = catches.get(year);
      const usual = currentValue(fullF(conditions));
      if (wanted === undefined || !(usual > 0)) return undefined;
      if (!numbers.flat(2).every((n) => Number.isFinite(currentValue(n))))
        throw new RangeError(
          `The operating model's numbers are not finite in ${year}. Check its growth and deviations.`,
        );
      const f = currentValue(fullF(takingMost(conditions, numbers, wanted)));
      factors.set(year, Math.max(LIGHTEST_FISHING, f) / usual);
      return factors.get(year);
    });
    const { fleets, years } = this.model;
    this.model = this.withLevels(
      this.model,
      fleets.map(({ fishingMortality }) =>
        fishingMortality.elements.map(({ value }, y) => value * (factors.get(years[0] + y) ?? 1)),
      ),
    );
  }

  private withLevels(model: Model, levels: readonly (readonly number[])[]): Model {
    return {
      ...model,
      fleets: model.fleets.map(({ varyingF: _drawn, ...fleet }, f) => ({
        ...fleet,
        fishingMortality: knownAt(fleet.fishingMortality, levels[f]),
      })),
    };
  }
}
