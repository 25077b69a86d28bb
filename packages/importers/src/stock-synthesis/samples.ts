// A fleet's compositions of lengths, of ages and of ages at length.
import type { SynthesisAges, SynthesisComposition } from "@wham-ts/formats";
import type { WrittenIndex } from "@wham-ts/model";
import { groupBy, membersOf, total } from "@wham-ts/model/lists";
import type { Note } from "../conversion.js";
import type { Account } from "../ledger.js";
import { ageingErrorOf, byReadAge, readAges } from "./ageing.js";
import { binOf, generalSizesOf, type Measured } from "./bins.js";
import { accountOf, type Context, commonest, ofFleet, timesOf } from "./context.js";
import { areJoint, byYear, byYearAndLength, type Fish, fishOf, mapFish, ofOneColumn } from "./pooling.js";

type Tables = Pick<WrittenIndex, "lengthComposition" | "ageComposition" | "ageAtLength">;
type Test = (record: SynthesisComposition) => boolean;

interface AnyAccount {
  readonly kept: readonly SynthesisComposition[];
  pass(reason: string, test: Test): AnyAccount;
  lose(reason: string, test?: Test): AnyAccount;
}

const LIKELIHOODS = [undefined, "dir-mult-linear", "dir-mult"];
export const DISCARDED = 1;
export const RETAINED = 2;

/** The records that are still in the model. Tables are made of them part by part. */
export class Samples {
  private readonly lengths: readonly Account<Measured>[];
  private readonly ages: Account<SynthesisAges>;
  private readonly atLength: Account<SynthesisAges>;

  constructor(
    private readonly context: Context,
    private readonly f: number,
  ) {
    const { data } = context;
    const ordinary = ofFleet(data.lengths, f).map((record) => ({ ...record, bins: data.lengthBins }));
    this.lengths = [
      accountOf(context, f, "lengths", ordinary),
      accountOf(context, f, "general sizes", generalSizesOf(data)),
    ];
    this.ages = accountOf(
      context,
      f,
      "ages",
      data.ages.filter(({ lengths }) => !lengths),
    );
    this.atLength = accountOf(
      context,
      f,
      "ages at length",
      data.ages.filter(({ lengths }) => lengths),
    );
    for (const account of this.accounts)
      account
        .pass("they have no sample size, or no fish", ({ n, amounts }) => !(n > 0 && amounts.some((x) => x > 0)))
        .lose(
          "their sex code names a sex whose columns hold no fish",
          (record) => !(total(Object.values(this.fishOf(record, 0)).flat()) > 0),
        );
    this.lengths[1].lose(
      "only numbers of fish by length bin can be fitted, and these are biomass or are binned by weight",
      ({ bins }) => bins.length === 0,
    );
  }

  get records(): SynthesisComposition[] {
    return this.accounts.flatMap(({ kept }) => kept);
  }

  lose(reason: string, test?: Test): void {
    for (const account of this.accounts) account.lose(reason, test);
  }

  /** The tables of compositions, made of the records that pass a test. Records that a table cannot take are entered as lost. */
  tables(path: Note["path"], test: Test = () => true): Tables {
    const { lengthLikelihood, ageLikelihood } = this.context.data.fleets[this.f];
    const ofAges = { likelihood: LIKELIHOODS[ageLikelihood], ages: readAges(this.context) };
    const [lengths, ages, atLength] = [
      this.lengthTable(path, test),
      this.ageTable(path, test),
      this.tableAtLength(test),
    ];
    return {
      lengthComposition: lengths && { ...lengths, likelihood: LIKELIHOODS[lengthLikelihood] },
      ageComposition: ages && { ...ages, ...ofAges },
      ageAtLength: atLength && { ...atLength, ...ofAges },
    };
  }

  ageingError(path: Note["path"]): number[][] | undefined {
    return ageingErrorOf(this.context, this.f, path, [...this.ages.kept, ...this.atLength.kept]);
  }

  hasAges(test: Test): boolean {
    return [...this.ages.kept, ...this.atLength.kept].some(test);
  }

  /** When the fish were measured, if any were. */
  sizeTime(test: Test = () => true): number | number[] | undefined {
    return timesOf(this.context, [...this.lengths.flatMap(({ kept }) => kept), ...this.atLength.kept].filter(test));
  }

  /** All its fish of some records, by length if it has any such and otherwise by age. Ages at length do not show selectivity. */
  spread(test: Test = () => true): { over: "length" | "age"; fish: { at: number; n: number }[] } | undefined {
    const at = (record: SynthesisComposition, bins: readonly number[]) =>
      Object.values(this.fishOf(record, 0)).flatMap((row) => row.map((n, k) => ({ at: bins[k], n })));
    const lengths = this.lengths.flatMap(({ kept }) => kept).filter(test);
    const ages = this.ages.kept.filter(test);
    if (lengths.length > 0) return { over: "length", fish: lengths.flatMap((record) => at(record, record.bins)) };
    return ages.length > 0
      ? { over: "age", fish: ages.flatMap((record) => at(record, this.context.data.ageBins)) }
      : undefined;
  }

  private get accounts(): AnyAccount[] {
    return [...this.lengths, this.ages, this.atLength];
  }

  private fishOf(record: SynthesisComposition, unsexed: number): Fish {
    return fishOf(record, this.context.data.sexes === 2, unsexed);
  }

  private pooled<T extends SynthesisComposition>(
    path: Note["path"],
    accounts: readonly Account<T>[],
    test: (record: T) => boolean,
    fishOfRecord: (record: T) => Fish,
  ) {
    const { years, note } = this.context;
    const all = accounts.flatMap(({ kept }) => kept.filter(test));
    const samples = all.map((record) => ({ record, year: record.year, fish: fishOfRecord(record) }));
    const flat = new Set([...ofOneColumn(samples)].map(({ record }) => record));
    for (const account of accounts)
      account.lose("all their fish of one year and sex are in one bin, which leaves no proportions to fit", (record) =>
        flat.has(record),
      );
    const kept = samples.filter(({ record }) => !flat.has(record));
    if (kept.length === 0) return undefined;
    if (groupBy(kept, ({ year, fish }) => `${year} ${Object.keys(fish)}`).size < kept.length)
      note(
        path,
        "Some years have several samples. They are pooled into one for each year, weighted by their sample sizes.",
      );
    if (!areJoint(kept) && kept.some(({ fish }) => fish.female && fish.male))
      note(
        path,
        "Some years have their females and males in separate records. So the sexes are fitted separately in every year, and the sex ratio is not fitted.",
      );
    return byYear(kept, years);
  }

  private lengthTable(path: Note["path"], test: Test) {
    const { edges, data } = this.context;
    const keyOf = ({ bins }: Measured): string => bins.join();
    const all = this.lengths.flatMap(({ kept }) => kept.filter(test));
    const usual = commonest(all.map(keyOf));
    for (const account of this.lengths)
      account.lose(
        "a fleet's length compositions must all have the same bins, and these differ from the bins that most of its samples have",
        (record) => test(record) && keyOf(record) !== usual,
      );
    const bins = all.find((record) => keyOf(record) === usual)?.bins.map((edge) => edges[binOf(edges, edge)]);
    const table = this.pooled([...path, "lengthComposition"], this.lengths, test, (record) =>
      this.fishOf(record, record.bins === data.lengthBins ? data.fleets[this.f].unsexedLengthBins : 0),
    );
    return table && { ...table, bins: bins?.length === edges.length ? undefined : bins };
  }

  private ageTable(path: Note["path"], test: Test) {
    const read = byReadAge(this.context);
    const { unsexedAgeBins } = this.context.data.fleets[this.f];
    return this.pooled([...path, "ageComposition"], [this.ages], test, (record) =>
      mapFish(this.fishOf(record, unsexedAgeBins), read),
    );
  }

  /** The first and the last of the model's bins that a record's fish came from. One that ends on a data bin has all of it. */
  private binsOf({ lengths: [from, to] = [0, 0] }: SynthesisAges): [number, number] {
    const { edges, data } = this.context;
    const own = binOf(data.lengthBins, to);
    const next = Math.abs(data.lengthBins[own] - to) < 1e-6 ? data.lengthBins[own + 1] : undefined;
    return [binOf(edges, from), next === undefined ? binOf(edges, to) : binOf(edges, next) - 1];
  }

  private tableAtLength(test: Test) {
    const { edges } = this.context;
    const ranges = groupBy(this.atLength.kept.filter(test), (record) => this.binsOf(record).join());
    const taken = new Set<number>();
    const overlapping = new Set<SynthesisAges>();
    for (const own of [...ranges.values()].sort((a, b) => b.length - a.length)) {
      const bins = membersOf(this.binsOf(own[0]));
      if (bins.some((l) => taken.has(l))) for (const record of own) overlapping.add(record);
      else for (const l of bins) taken.add(l);
    }
    this.atLength.lose("their length ranges overlap other ranges that more of the fleet's records use", (record) =>
      overlapping.has(record),
    );
    const records = this.atLength.kept.filter(test);
    if (records.length === 0) return undefined;
    const read = byReadAge(this.context);
    const inner = new Set(records.flatMap((record) => membersOf(this.binsOf(record)).slice(1)));
    const samples = records.map((record) => ({
      year: record.year,
      length: edges[this.binsOf(record)[0]],
      fish: mapFish(this.fishOf(record, 0), read),
    }));
    return { ...byYearAndLength(samples), bins: inner.size > 0 ? edges.filter((_, l) => !inner.has(l)) : undefined };
  }
}
