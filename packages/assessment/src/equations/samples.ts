// What fleets catch and indices see: numbers by stock and age, and from those weights, lengths and ages as they are read.
import {
  column,
  div,
  dot,
  type Matrix,
  mean,
  mul,
  pow,
  type Real,
  rowTimes,
  scale,
  sum,
  sumRows,
  times,
  type Vector,
} from "@wham-ts/autodiff";
import type { CatchPart } from "@wham-ts/dynamics";
import { asRead, byYear } from "@wham-ts/growth";
import {
  type CompositionKind,
  type Fleet,
  type Index,
  type Parameter,
  SEXES,
  type Sex,
  type Source,
} from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import type { Biology } from "./biology.js";
import { weightsSeenBy } from "./conditions.js";
import type { Fishing } from "./fishing.js";
import { naturalValue } from "./parameters.js";
import type { Yearly } from "./scope.js";
import type { Rate } from "./varying.js";

/** The fish that a source meets of each stock or sex that can be in its region. */
export interface Encounter {
  /** By age, those that end in a part of its catch. */
  selected(u: number, y: number, part: CatchPart): Vector;
  /** The same before any curve, which one by length is applied to bin by bin. They may lack a factor that all share. */
  available(u: number, y: number): Vector;
  /** What an index follows, if that is no sum of those fish. */
  measure?(y: number): Real;
}

/** The fish of one stock or sex, by age, and the curve by length that has yet to act on them. */
interface Unmeasured {
  readonly u: number;
  readonly fish: Vector;
  readonly curve?: Vector;
}

interface CompositionOptions {
  readonly sex?: Sex | "joint";
  /** Of ages at length. */
  readonly bin?: number;
  readonly seen?: (x: Real) => Real;
}

/** Of the model's bins, those that lie in the same one of some coarser `bins` as this, as the arguments of `slice`. */
function spanAround(bins: readonly number[], bin: number): [from: number, to: number | undefined] {
  const k = bins.findLastIndex((each) => each <= bin);
  return k > 0 ? [bins[k], bins[k + 1]] : [0, bins[1]];
}

/** One part of what a source takes. A sex that is not named stands for both. */
export class Sample<S extends Source = Source> {
  /** The stocks that it meets. */
  readonly stocks: readonly number[];
  /** The same, sex by sex. */
  readonly units: readonly number[];
  /** By those units and by age. */
  private readonly numbers: Yearly<Matrix>;
  private readonly weights: Yearly<Matrix>;
  private readonly unmeasured: Yearly<readonly Unmeasured[]>;
  private readonly parts: Partial<Record<CatchPart, Sample<S>>> = {};

  /** `factor` is a fleet's catch multiplier or an index's catchability. */
  constructor(
    readonly source: S,
    readonly factor: Rate | undefined,
    private readonly biology: Biology,
    private readonly fishing: Fishing,
    private readonly encounter: Encounter,
    private readonly own: CatchPart = "landings",
  ) {
    const { units, stocks } = biology;
    this.units = [...units.keys()].filter((u) => units[u].stock.range.includes(source.region));
    this.stocks = this.units.filter((u) => u < stocks.length);
    this.numbers = byYear((y) => this.units.map((u) => encounter.selected(u, y, own)));
    this.weights = byYear((y) => this.units.map((u) => weightsSeenBy(biology, fishing, source, u, own)(y)));
    this.unmeasured = byYear((y) => {
      const selections = this.units.map((u) => fishing.selectivities.selection(source, y, units[u].sex, own));
      if (!selections.some(({ byLength }) => byLength))
        return this.units.map((u, k) => ({ u, fish: this.numbers(y)[k] }));
      return this.units.map((u, k) => {
        const [{ byAge, byLength }, fish] = [selections[k], encounter.available(u, y)];
        return { u, fish: byAge ? times(fish, byAge) : fish, curve: byLength };
      });
    });
  }

  /** Another part of the same catch. */
  part(part: CatchPart): Sample<S> {
    if (part === this.own) return this;
    this.parts[part] ??= new Sample(this.source, this.factor, this.biology, this.fishing, this.encounter, part);
    return this.parts[part];
  }

  /** What multiplies the sd of each of its totals. */
  sdScale(): Real {
    const { source, own, biology } = this;
    return naturalValue(biology.scope.context, ((own === "discards" && source.discards) || source).sdScale);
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
  ages(y: number, inBiomass: boolean, sex?: Sex): Vector {
    const weights = inBiomass ? this.weights(y) : undefined;
    const rows = this.numbers(y).map((numbers, k) => (weights ? times(numbers, weights[k]) : numbers));
    return asRead(sumRows(rows.filter((_, k) => this.isOf(sex, this.units[k]))), this.source.ageingError);
  }

  /** Numbers by length bin, of the ages that it covers. */
  lengths(y: number, sex?: Sex): Vector {
    const ages = this.source.lengthComposition?.ages;
    const units = this.unmeasured(y).filter(({ u }) => this.isOf(sex, u));
    return sumRows(
      [...groupBy(units, ({ curve }) => curve)].map(([curve, alike]) => {
        const measured = alike.flatMap(({ fish }) => (ages ? fish.map((n, a) => (ages.includes(a) ? n : 0)) : fish));
        const numbers = rowTimes(
          measured,
          alike.flatMap(({ u }) => this.transition(u, y)),
        );
        return curve ? times(numbers, curve) : numbers;
      }),
    );
  }

  /** By read age, in one bin. The bin's selection is left out if all share it. `seen` is applied to each factor first. */
  agesAtLength(y: number, bin: number, seen: (x: Real) => Real = (x) => x, sex?: Sex): Vector {
    const all = this.unmeasured(y);
    const isShared = all.every(({ curve }) => curve === all[0].curve);
    const rows = all
      .filter(({ u }) => this.isOf(sex, u))
      .map(({ u, fish, curve }) => {
        const inBin = times(fish.map(seen), column(this.transition(u, y), bin).map(seen));
        return isShared || !curve ? inBin : scale(inBin, seen(curve[bin]));
      });
    return asRead(sumRows(rows), this.source.ageingError);
  }

  /** The amounts of one kind of composition, on any scale. Those of a `joint` one are the females', and then the males'. */
  composition(kind: CompositionKind, y: number, { sex, bin = 0, seen }: CompositionOptions = {}): Vector {
    if (sex === "joint") return SEXES.flatMap((each) => this.composition(kind, y, { sex: each, bin, seen }));
    if (kind === "ageComposition") return this.ages(y, this.source.ageComposition?.inBiomass ?? false, sex);
    const bins = (this.own === "landings" ? this.source : this.source[this.own])?.[kind]?.bins;
    if (kind === "ageAtLength") {
      const [from, to] = bins ? spanAround(bins, bin) : [bin, bin + 1];
      return to === from + 1 ? this.agesAtLength(y, bin, seen, sex) : this.agesBetween(y, from, to, seen, sex);
    }
    const lengths = this.lengths(y, sex);
    return bins ? lengths.map((_, l) => (bins.includes(l) ? sum(lengths.slice(...spanAround(bins, l))) : 0)) : lengths;
  }

  /** By age, over the stocks and sexes in proportion to their numbers. */
  meanWeight(y: number): Vector {
    const [weights, numbers] = [this.weights(y), this.numbers(y)];
    if (weights.length === 1) return weights[0];
    return weights[0].map((_, a) => {
      const [fish, own] = [column(numbers, a), column(weights, a)];
      // At an age that the source never meets, there are no numbers to weight them by.
      return fish.every((n) => n === 0) ? mean(own) : div(dot(fish, own), sum(fish));
    });
  }

  /** By read age, over several bins. A curve by length differs among them, so it stays in. */
  private agesBetween(y: number, from: number, to: number | undefined, seen = (x: Real): Real => x, sex?: Sex): Vector {
    const rows = this.unmeasured(y)
      .filter(({ u }) => this.isOf(sex, u))
      .map(({ u, fish, curve }) => {
        const within = (byBin: Vector): Vector => byBin.slice(from, to).map(seen);
        const shares = this.transition(u, y).map((row) => (curve ? dot(within(row), within(curve)) : sum(within(row))));
        return times(fish.map(seen), shares);
      });
    return asRead(sumRows(rows), this.source.ageingError);
  }

  private isOf(sex: Sex | undefined, u: number): boolean {
    return !sex || this.biology.units[u].sex === sex;
  }

  private transition(u: number, y: number): Matrix {
    return this.biology.units[u].ageLength?.transition(y, this.source.sizeTime[y]) ?? [];
  }
}

/** The catch as it is reported: the true one over the multiplier. */
export const predictedCatch = (sample: Sample<Fleet>, y: number): Real =>
  div(sample.total(y, true), sample.factor?.at(y) ?? 1);

/** The same in the units of its data, which may be numbers. */
export const predictedCatchData = (sample: Sample<Fleet>, y: number): Real =>
  div(sample.total(y, !sample.source.inNumbers), sample.factor?.at(y) ?? 1);

/** In the units of their data. */
export function predictedDiscards(landings: Sample, y: number): Real {
  const units = landings.source.discards?.units;
  const discards = landings.part("discards").total(y, units !== "numbers");
  return units === "ratio" ? div(discards, landings.total(y, true)) : discards;
}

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
