import type { Manager } from "@wham-ts/assessment/population";
import { currentValue, type Real } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { keyOf, type Label, type Values } from "@wham-ts/laplace";
import type { Model } from "@wham-ts/model";
import { endingIn, extendedTo, type Parameter } from "@wham-ts/model";
import { lengthOf } from "@wham-ts/model/lists";
import { fullF, takingCatch } from "@wham-ts/reference-points";
import { type Simulated, simulate, type Truth } from "./simulate.js";
import { meanOf } from "./statistics.js";

/** A catch that would need more than this full F is not taken. */
const HARDEST_FISHING = 10;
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

/** The true effects, F among them, for an assessment to start from wherever it has the same. */
export function startsOf({ model, values }: Simulated): Values {
  const levels = model.fleets.flatMap(({ fishingMortality: { path, elements } }) =>
    elements.flatMap(({ value }, y) =>
      value > 0 ? [[keyOf({ name: path, at: { year: model.years[0] + y } }), Math.log(value)] as const] : [],
    ),
  );
  return new Map([...levels, ...values]);
}

/**
 * The true stock of one replicate. Every error is tied to its label and the seed, so it is the same whatever is caught,
 * and the same in every scenario.
 */
export class OperatingModel {
  private model: Model;
  private readonly lastOfHistory: number;

  constructor(
    private readonly truth: Truth,
    lastYear: number,
    private readonly options: OperatingOptions,
  ) {
    const { model } = truth;
    if (model.stocks.some(({ recruitment }) => recruitment.model === "annual")) {
      throw new InputError({
        key: "recruitment",
        message: `is annual in ${model.name}, which gives no way to draw future years. An operating model needs a recruitment model, such as mean.`,
      });
    }
    this.lastOfHistory = model.years[1];
    this.model = model;
    // Future fishing starts from the fleets' recent shares.
    const { levels } = this.draw(model.years[1], false).population.fishing;
    const extended = extendedTo(model, lastYear);
    const future = (row: number[]): number[] =>
      new Array<number>(lengthOf(extended.years) - row.length).fill(meanOf(row.slice(-5)));
    this.model = this.withLevels(
      extended,
      levels.map((row) => row.map(currentValue)).map((row) => [...row, ...future(row)]),
    );
  }

  /** The stock and, if they are wanted, its data, up to a year. */
  draw(lastYear: number, observations = true, manage?: Manager): Simulated {
    const { seed, replicate, keepsHistory } = this.options;
    const isNew = (label: Label): boolean => !keepsHistory || !this.truth.values?.has(keyOf(label));
    const isFuture = ({ at }: Label): boolean => !keepsHistory || Number(at?.year) > this.lastOfHistory;
    return simulate(
      { ...this.truth, model: endingIn(this.model, lastYear) },
      { seed, replicate, processes: isNew, observations: observations && isFuture, manage },
    );
  }

  /** Sets the F of some years so that these total catches are taken, as far as the stock allows. */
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
      const fished = takingCatch(conditions, numbers, wanted);
      const f: Real = "reason" in fished ? HARDEST_FISHING : fullF(fished);
      factors.set(year, Math.max(LIGHTEST_FISHING, Math.min(HARDEST_FISHING, currentValue(f))) / usual);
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
      fleets: model.fleets.map((fleet, f) => ({
        ...fleet,
        fishingMortality: knownAt(fleet.fishingMortality, levels[f]),
      })),
    };
  }
}
