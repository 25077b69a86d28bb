// The catch and the surveys as numbers at age or as series, with the sds and correlations of their errors.
import type { ModelFile, WrittenFleet, WrittenIndex } from "@wham-ts/model";
import { describeRuns, groupBy, membersOf, total } from "@wham-ts/model/lists";
import { runsOf, tidy } from "../conversion.js";
import { cellOf } from "../lowestoft/tables.js";
import { type Coupling, shown } from "./configuration.js";
import { Couplings, type Matrix, matrixOf } from "./couplings.js";
import type { Data, Source } from "./data.js";

type NumbersAtAge = NonNullable<WrittenFleet["numbersAtAge"]>;

export const START_SD = 0.7;
export const START_RHO = 0.5;

/** The sizes that the catch gives to the starting values. */
export interface Scale {
  readonly recruitment: number;
  readonly biomass: number;
  /** The geometric mean of its cells. */
  readonly typical: number;
}

export const geometricMean = (x: readonly number[]): number => Math.exp(total(x.map(Math.log)) / x.length);

/** A zero is not observed. */
export const observedIn = ({ table }: Source, year: number, age = table.ages[0]): number | null =>
  cellOf(table, year, age) || null;

const MEASURES: Readonly<Record<number, Pick<WrittenIndex, "measures" | "units">>> = {
  0: { measures: "ssb" },
  2: { measures: "exploitable-biomass" },
  5: { measures: "stock", units: "biomass" },
  6: { measures: "stock", units: "numbers" },
};
const UNCOVERED: Readonly<Record<number, string>> = {
  1: "an index of the catch",
  3: "the total catch as data",
  4: "the total landings as data",
  10: "an index of Fbar",
};

/** SAM's default: each age of each survey has its own catchability, but the last two ages share one. */
const usualCatchabilities: (data: Data) => Matrix =
  ({ ages }) =>
  (source, age = ages[0]) =>
    source.row * ages.length +
    (source.ages.length > 1 ? Math.min(age, source.ages[source.ages.length - 2]) : age) -
    ages[0];

export class Observations {
  private readonly sds = new Couplings("sd");
  private readonly rhos = new Couplings("rho");
  private readonly links = new Couplings("variance-power");
  private readonly extras = new Couplings("extra");
  private readonly catchabilities = new Couplings("q");
  private readonly powers = new Couplings("power");
  private readonly sdOf: Matrix;
  private readonly linkOf: Matrix;
  /** Rows of source, year, age and coupling. */
  private readonly extraCells: readonly (readonly number[])[];

  constructor(private readonly data: Data) {
    const { configuration, sources } = data;
    this.sdOf = matrixOf(data, "keyVarObs") ?? (({ row }) => row);
    this.linkOf = matrixOf(data, "predVarObsLink") ?? (() => undefined);
    const rows = configuration.rows("keyXtraSd", 4) ?? [];
    rows.forEach((row, r) => {
      const isRepeat = rows.slice(0, r).some((other) => other.slice(0, 3).join() === row.slice(0, 3).join());
      if (isRepeat || !row.every(Number.isInteger) || !sources[Number(row[0]) - 1])
        configuration.refuse(
          "keyXtraSd",
          `has the row ${shown(row)}, but each row must have four whole numbers: the source (1 for the catch, 2 for the first survey), a year, an age and a coupling. No observation may be listed twice.`,
          r,
        );
    });
    this.extraCells = (rows as number[][]).filter((row) => row[3] >= 0);
  }

  /** A key with one value for each source. */
  private bySource<T>(key: string, { row }: Source, fallback: T, mayBeOne = false): T {
    const { configuration, sources } = this.data;
    const words = configuration.words(key);
    if (![0, sources.length, sources.length + 1, ...(mayBeOne ? [1] : [])].includes(words.length))
      configuration.fail(
        configuration.placeOf(key),
        `has ${words.length} values, but needs one for the catch and one for each of the ${sources.length - 1} surveys. Check that this configuration belongs to these data.`,
      );
    return (words[words.length === 1 ? 0 : row] ?? fallback) as T;
  }

  /** The sd or the factor that a cell's weight stands for. */
  private weighted(source: Source, year: number, age = source.table.ages[0]): number | null {
    const weight = source.weights ? cellOf(source.weights, year, age) : null;
    if (weight === null || observedIn(source, year, age) === null) return null;
    if (weight === 0)
      this.data.configuration.fail(
        { file: source.weights?.file },
        `has a weight of 0 in ${year}. Write NA for no weight, or remove the observation.`,
      );
    return tidy(weight ** (this.isWeightVariance(source) ? 0.5 : -0.5));
  }

  private isWeightVariance(source: Source): boolean {
    return this.bySource<number>("fixVarToWeight", source, 0, true) === 1;
  }

  /** The cells of a coupling as rectangles: runs of years that have the same ages. */
  private extraSd(source: Source, ages: readonly number[]): NumbersAtAge["extraSd"] {
    const own = this.extraCells.filter(
      ([k, year, age]) => k === source.row + 1 && ages.includes(age) && this.data.years.includes(year),
    );
    const entries = [...groupBy(own, (cell) => cell[3])].flatMap(([coupling, cells]) => {
      const byYear = [...groupBy(cells, ([, year]) => year)]
        .sort(([a], [b]) => a - b)
        .map(([year, each]) => ({ year, ages: ages.filter((age) => each.some((cell) => cell[2] === age)) }));
      return [...groupBy(byYear, (each) => each.ages.join()).values()]
        .flatMap((alike) => runsOf(alike.map(({ year }) => year)).map((years) => ({ years, ages: alike[0].ages })))
        .filter((block) =>
          membersOf(block.years).some((year) =>
            block.ages.some((age) => observedIn(source, year, age) && !this.weighted(source, year, age)),
          ),
        )
        .map((block, k) => [
          `extra-${coupling + 1}${k > 0 ? `-${k + 1}` : ""}`,
          Object.assign(this.extras.parameter([0], () => coupling, 1) ?? {}, block),
        ]);
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  private correlation(source: Source, ages: readonly number[]): Partial<NumbersAtAge> {
    const kind = ages.length > 1 ? this.bySource<string>("obsCorStruct", source, "ID") : "ID";
    if (kind === "US") return { correlation: "unstructured", cholesky: { value: 0 } };
    if (kind !== "AR") return {};
    const couplingOf = matrixOf(this.data, "keyCorObs", 1);
    const pairs = ages.slice(0, -1);
    const lacking = pairs.filter((age) => couplingOf?.(source, age) === undefined);
    if (lacking.length === pairs.length) return {};
    if (lacking.length > 0)
      this.data.configuration.refuse(
        "keyCorObs",
        `has no coupling for age ${describeRuns(lacking)} of ${source.name}, but has one for its other ages. SAM takes that as a correlation of 1. Give every pair of ages a coupling.`,
        source.row,
      );
    return { correlation: "ar1", rho: this.rhos.parameter(pairs, (age) => couplingOf?.(source, age), START_RHO) };
  }

  /** The couplings of a source's ages, without those that only ages which fail `uses` have. No data could inform those. */
  private inUse(
    matrix: Matrix,
    source: Source,
    ages: readonly number[],
    uses: (age: number) => boolean,
  ): (age: number) => Coupling {
    return (age) =>
      ages.some((each) => uses(each) && matrix(source, each) === matrix(source, age)) ? matrix(source, age) : undefined;
  }

  private isSeen(source: Source, age: number): boolean {
    return membersOf(source.table.years).some((year) => observedIn(source, year, age));
  }

  numbersAtAge(source: Source, ages: readonly number[], path: readonly string[]): NumbersAtAge {
    const { configuration, note } = this.data;
    const years = membersOf(source.table.years);
    const byYear = (cell: (year: number, age: number) => number | null) =>
      Object.fromEntries(years.map((year) => [year, ages.map((age) => cell(year, age))]));
    const zeros = years.flatMap((year) => ages.filter((age) => cellOf(source.table, year, age) === 0));
    if (zeros.length > 0)
      note(
        [...path, "numbersAtAge"],
        `These numbers at age include ${zeros.length > 1 ? `${zeros.length} zeros` : "1 zero"}. As in SAM, a zero counts as not observed.`,
      );
    const isKnown = this.isWeightVariance(source);
    const linked = ages.filter((age) => this.linkOf(source, age) !== undefined);
    const weights = byYear((year, age) => this.weighted(source, year, age));
    const hasWeights = Object.values(weights).flat().some(Boolean);
    const extraSd = this.extraSd(source, ages);
    if (linked.length > 0 && (hasWeights || extraSd))
      configuration.refuse(
        "predVarObsLink",
        `links the variance of ${source.name} to its prediction, but that source also has ${hasWeights ? "weights" : "cells in keyXtraSd"}. The import supports one or the other, but not both.`,
        source.row,
      );
    const needsSd = (age: number): boolean =>
      years.some((year) => observedIn(source, year, age) && !(isKnown && this.weighted(source, year, age)));
    const lacking = ages.filter((age) => needsSd(age) && this.sdOf(source, age) === undefined);
    if (lacking.length > 0)
      configuration.refuse(
        "keyVarObs",
        `has no coupling for age ${describeRuns(lacking)} of ${source.name}, which needs a standard deviation. Give that age a number from 0 up.`,
        source.row,
      );
    const unlinked = this.inUse(this.sdOf, source, ages, (age) => needsSd(age) && !linked.includes(age));
    return {
      data: byYear((year, age) => {
        const value = observedIn(source, year, age);
        return value && tidy(value);
      }),
      sd: this.sds.parameter(ages, (age) => (linked.includes(age) ? undefined : unlinked(age)), START_SD),
      ...this.correlation(source, ages),
      ...(hasWeights && { [isKnown ? "knownSd" : "sdFactor"]: weights }),
      extraSd,
      variance:
        linked.length === 0
          ? undefined
          : {
              ages: linked.length < ages.length ? linked : undefined,
              dispersion: this.sds.parameter(linked, this.inUse(this.sdOf, source, linked, needsSd), START_SD),
              power: this.links.parameter(linked, this.inUse(this.linkOf, source, linked, needsSd), 2),
            },
    };
  }

  private series(source: Source): WrittenIndex {
    const { configuration } = this.data;
    const { name, row } = source;
    const code = this.bySource<number>("keyBiomassTreat", source, 0);
    const refuseInRow = (key: string, message: string): undefined => configuration.refuse(key, message, row);
    if (!Object.hasOwn(MEASURES, code))
      configuration.refuse(
        "keyBiomassTreat",
        `is ${code} for ${name}, which makes it ${UNCOVERED[code] ?? "an unknown kind of index"}. For an index without ages, the import supports only 0 (SSB), 2 (exploitable biomass), 5 (total biomass) and 6 (total numbers).`,
      );
    if (configuration.isDefault)
      this.data.note(
        ["indices", name, "measures"],
        'This index has no ages, and the file does not say what it measures. As in SAM, the guess is the SSB. If that is wrong, set "measures" to exploitable-biomass or stock (the whole stock).',
      );
    if (this.linkOf(source) !== undefined)
      refuseInRow(
        "predVarObsLink",
        `links the variance of ${name} to its prediction, which the import supports only for numbers at age.`,
      );
    if (this.extraCells.some(([k]) => k === row + 1))
      configuration.refuse("keyXtraSd", `has cells of ${name}, which the import supports only for numbers at age.`);
    const years = membersOf(source.table.years);
    const values = years.map((year) => observedIn(source, year));
    const sds = years.map((year) => this.weighted(source, year));
    const isKnown = this.isWeightVariance(source) && sds.some(Boolean);
    const bare = years.filter((_, y) => values[y] && !sds[y]);
    if (isKnown && bare.length > 0)
      configuration.refuse(
        { file: source.weights?.file },
        `has no variance for ${describeRuns(bare)}, but has one for the other years. For an index without ages, the import supports variances in all years or in none.`,
      );
    if (!isKnown && this.sdOf(source) === undefined)
      refuseInRow(
        "keyVarObs",
        `has no coupling for ${name}, which needs a standard deviation. Put a number from 0 up in the first column of its row.`,
      );
    return {
      data: {
        year: years,
        value: values.map((value) => value && tidy(value)),
        sd: sds.some(Boolean) ? sds.map((sd) => sd ?? 1) : 1,
      },
      ...MEASURES[code],
      time: code === 0 ? undefined : code === 2 ? 0.5 : tidy(source.time),
      sdScale: isKnown ? undefined : this.sds.parameter([0], () => this.sdOf(source), START_SD),
    };
  }

  /** Whether a source that stops short of the model's oldest age ends in a plus group. It also refuses a source that must end in one and does not. */
  private hasPlusGroup(source: Source): boolean {
    const { configuration, ages } = this.data;
    const reachesEnd = source.ages.at(-1) === ages[ages.length - 1];
    const isCatchAlone = configuration.words("maxAgePlusGroup").length === 1 && source.row > 0;
    const flag = isCatchAlone ? Number(reachesEnd) : this.bySource("maxAgePlusGroup", source, Number(reachesEnd), true);
    if (flag !== 1 && (reachesEnd || source.row === 0))
      configuration.refuse(
        "maxAgePlusGroup",
        `is ${flag} for ${source.name}, so its oldest age is not a plus group. The import needs 1 there, since the model's oldest age and the catch's are always plus groups.`,
      );
    return flag === 1 && !reachesEnd;
  }

  indices(scale: Scale): NonNullable<ModelFile["indices"]> {
    const [caught, ...surveys] = this.data.sources;
    // The catch's answer is not needed, only its check.
    this.hasPlusGroup(caught);
    const catchabilityOf = matrixOf(this.data, "keyLogFpar") ?? usualCatchabilities(this.data);
    const powerOf = matrixOf(this.data, "keyQpow") ?? (() => undefined);
    const drafts = surveys.map((source) => {
      const { name, ages, table } = source;
      const own: WrittenIndex = ages.length > 0 ? { time: tidy(source.time), ages: [...ages] } : this.series(source);
      const columns = ages.length > 0 ? ages : [this.data.ages[0]];
      const inUse = (matrix: Matrix) =>
        this.inUse(matrix, source, columns, (age) => ages.length === 0 || this.isSeen(source, age));
      const power = own.measures === "stock" ? undefined : this.powers.parameter(columns, inUse(powerOf), 1);
      const level = ages.length > 0 ? 5 * scale.typical : own.units === "numbers" ? scale.recruitment : scale.biomass;
      const start = Number(
        (geometricMean(table.rows.flat().filter((value): value is number => Boolean(value))) / level || 1).toPrecision(
          1,
        ),
      );
      const couplings = columns.map(inUse(catchabilityOf)).filter((each) => each !== undefined);
      return {
        source,
        name,
        own,
        columns,
        power,
        couplings,
        of: inUse(catchabilityOf),
        start,
        upper: start > 1 || power ? 1e6 * Math.max(start, 1) : undefined,
      };
    });
    // Shared parameters need one bound, so indices that are joined by any chain of couplings follow the first of them.
    const leaders = drafts.map((_, i) => i);
    for (const _pass of drafts)
      drafts.forEach(({ couplings }, i) => {
        leaders[i] = Math.min(
          leaders[i],
          ...leaders.filter((_, j) => drafts[j].couplings.some((each) => couplings.includes(each))),
        );
      });
    return Object.fromEntries(
      drafts.map(({ source, name, own, columns, power, of }, i) => {
        const { start, upper } = drafts[leaders[i]];
        const catchability = this.catchabilities.parameter(columns, of, start, 1);
        const index: WrittenIndex = {
          ...own,
          catchability: catchability ? Object.assign(catchability, { upper }) : 1,
          power,
        };
        if (source.ages.length > 0)
          index.numbersAtAge = {
            ...this.numbersAtAge(source, source.ages, ["indices", name]),
            plusGroup: this.hasPlusGroup(source) || undefined,
          };
        return [name, index];
      }),
    );
  }

  /** Tags what the sources share, once all of them have been made. */
  settle(): void {
    for (const couplings of [this.sds, this.rhos, this.links, this.extras, this.catchabilities, this.powers])
      couplings.settle();
  }
}
