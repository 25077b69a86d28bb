// What fleets catch and indices see: numbers by stock and age, and from those weights, lengths and ages as they are read.
import {
  column,
  div,
  dot,
  type Matrix,
  mul,
  pow,
  type Real,
  rowTimes,
  sum,
  sumRows,
  times,
  type Vector,
} from "@wham-ts/autodiff";
import { asRead, byYear } from "@wham-ts/growth";
import type { Fleet, Index, Parameter, Source } from "@wham-ts/model";
import type { Biology } from "./biology.js";
import { weightsSeenBy } from "./conditions.js";
import type { Fishing } from "./fishing.js";
import type { History } from "./history.js";
import { naturalValue } from "./parameters.js";
import type { Yearly } from "./scope.js";
import { Rate } from "./varying.js";

/** The fish that a source meets of each stock that can be in its region. */
interface Encounter {
  /** By age. */
  selected(s: number, y: number): Vector;
  /** The same before selectivity, which a selectivity by length is applied to bin by bin. */
  available(s: number, y: number): Vector;
  /** What an index follows, if that is no sum of those fish. */
  measure?(y: number): Real;
}

export class Sample<S extends Source = Source> {
  /** The stocks that it meets. */
  readonly stocks: readonly number[];
  /** By those stocks and by age. */
  private readonly numbers: Yearly<Matrix>;
  private readonly beforeSelection: Yearly<Matrix>;

  /** `factor` is a fleet's catch multiplier or an index's catchability. */
  constructor(
    readonly source: S,
    readonly factor: Rate | undefined,
    private readonly biology: Biology,
    private readonly fishing: Fishing,
    private readonly encounter: Encounter,
  ) {
    this.stocks = [...biology.stocks.keys()].filter((s) => biology.stocks[s].stock.range.includes(source.region));
    this.numbers = byYear((y) => this.stocks.map((s) => encounter.selected(s, y)));
    this.beforeSelection = byYear((y) =>
      fishing.selectivities.curve(source, y).isByLength
        ? this.stocks.map((s) => encounter.available(s, y))
        : this.numbers(y),
    );
  }

  /** What multiplies the sd of each of its totals. */
  sdScale(): Real {
    return naturalValue(this.biology.scope.context, this.source.sdScale);
  }

  /** The catch or the index, over some ages. */
  total(y: number, inBiomass: boolean, ages?: readonly number[]): Real {
    const chosen = (byAge: Vector): Vector => ages?.map((a) => byAge[a]) ?? byAge;
    const numbers = this.numbers(y).flatMap(chosen);
    return inBiomass ? dot(numbers, this.weights(y).flatMap(chosen)) : sum(numbers);
  }

  /** What an index follows, raised to its power. With numbers at age, `k` is the position of one of those. */
  powered(amount: Real, power: Parameter | undefined, k = 0): Real {
    return power ? pow(amount, naturalValue(this.biology.scope.context, power, k)) : amount;
  }

  /** What an index with a series follows. */
  measured(this: Sample<Index>, y: number): Real {
    return this.encounter.measure?.(y) ?? this.total(y, this.source.inBiomass, this.source.covered);
  }

  /** By read age. */
  ages(y: number, inBiomass: boolean): Vector {
    const weights = inBiomass ? this.weights(y) : undefined;
    return asRead(
      sumRows(this.numbers(y).map((numbers, k) => (weights ? times(numbers, weights[k]) : numbers))),
      this.source.ageingError,
    );
  }

  /** Numbers by length bin, of the ages that it covers. */
  lengths(y: number): Vector {
    const { isByLength, values } = this.fishing.selectivities.curve(this.source, y);
    const ages = this.source.lengthComposition?.ages;
    const measured = this.beforeSelection(y).flatMap((fish) =>
      ages ? fish.map((n, a) => (ages.includes(a) ? n : 0)) : fish,
    );
    const numbers = rowTimes(measured, this.transitions(y).flat());
    return isByLength ? times(numbers, values) : numbers;
  }

  /** By read age, in one bin. The selectivity of the bin is common to all, and is left out. `seen` is applied to each factor first. */
  agesAtLength(y: number, bin: number, seen: (x: Real) => Real = (x) => x): Vector {
    const transitions = this.transitions(y);
    return asRead(
      sumRows(
        this.beforeSelection(y).map((numbers, k) => times(numbers.map(seen), column(transitions[k], bin).map(seen))),
      ),
      this.source.ageingError,
    );
  }

  /** By age, over the stocks in proportion to their numbers. */
  meanWeight(y: number): Vector {
    const [weights, numbers] = [this.weights(y), this.numbers(y)];
    return weights.length === 1
      ? weights[0]
      : weights[0].map((_, a) => div(dot(column(numbers, a), column(weights, a)), sum(column(numbers, a))));
  }

  private weights(y: number): Matrix {
    return this.stocks.map((s) => weightsSeenBy(this.biology, this.source, s)(y));
  }

  private transitions(y: number): Matrix[] {
    return this.stocks.map((s) => this.biology.stocks[s].ageLength?.transition(y, this.source.sizeTime[y]) ?? []);
  }
}

export function fleetSamples(biology: Biology, fishing: Fishing, histories: readonly History[]): Sample<Fleet>[] {
  const caught = histories.map(({ years, numbers }) => byYear((y) => years[y].catchAtAge(numbers[y])));
  const exposed = histories.map(({ years, numbers }) => byYear((y) => years[y].exposure(numbers[y])));
  return biology.scope.model.fleets.map(
    (fleet, f) =>
      new Sample(fleet, fishing.multipliers[f], biology, fishing, {
        selected: (s, y) => caught[s](y)[f],
        available: (s, y) => exposed[s](y)[f],
      }),
  );
}

/** The biomass in an index's region, with each fleet and age weighted by its share of all the F there. */
function exploitableBiomass(
  biology: Biology,
  fishing: Fishing,
  { region }: Index,
  y: number,
  available: Encounter["available"],
): Real {
  const { fleets, stocks } = biology.scope.model;
  const here = [...fleets.keys()].filter((f) => fleets[f].region === region);
  return sum(
    stocks.map(({ range }, s) => {
      const rates = here.flatMap((f) => fishing.atAge(y)[s][f]);
      if (!range.includes(region) || rates.every((rate) => rate === 0)) return 0;
      const biomass = here.flatMap((f) => times(available(s, y), weightsSeenBy(biology, fleets[f], s)(y)));
      return div(dot(rates, biomass), sum(rates));
    }),
  );
}

export function indexSamples(biology: Biology, fishing: Fishing, histories: readonly History[]): Sample<Index>[] {
  return biology.scope.model.indices.map((index) => {
    const available: Encounter["available"] = (s, y) =>
      histories[s].years[y].numbersAt(histories[s].numbers[y], index.time[y], index.region);
    const selected: Encounter["selected"] = (s, y) => times(available(s, y), fishing.selectivities.atAge(index, s, y));
    const measures = {
      ssb: (y: number) => sum(histories.filter(({ stock }) => stock.home === index.region).map((each) => each.ssb(y))),
      "exploitable-biomass": (y: number) => exploitableBiomass(biology, fishing, index, y, available),
      stock: undefined,
    };
    const measure = index.measures && measures[index.measures];
    return new Sample(index, new Rate(biology.scope, index.catchability), biology, fishing, {
      available,
      selected,
      measure,
    });
  });
}

/** The catch as it is reported: the true one over the multiplier. */
export const predictedCatch = (sample: Sample<Fleet>, y: number): Real =>
  div(sample.total(y, true), sample.factor?.at(y) ?? 1);

/** With numbers at age, their sum. */
export const predictedIndex = (sample: Sample<Index>, y: number): Real =>
  sample.source.numbersAtAge
    ? sum(predictedNumbers(sample, y))
    : mul(sample.factor?.at(y) ?? 1, sample.powered(sample.measured(y), sample.source.power));

/** For each of the ages of a source's `numbersAtAge`. */
export function predictedNumbers(sample: Sample<Fleet | Index>, y: number): Vector {
  const { source, factor } = sample;
  const { ages = [], plusGroup } = source.numbersAtAge ?? {};
  const all = sample.ages(y, false);
  return ages.map((a, k) => {
    const fish = plusGroup && k === ages.length - 1 ? sum(all.slice(a)) : all[a];
    return "covered" in source
      ? mul(factor?.at(y, k) ?? 1, sample.powered(fish, source.power, k))
      : div(fish, factor?.at(y) ?? 1);
  });
}
