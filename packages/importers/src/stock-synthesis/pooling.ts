// Records of compositions as the rows of a table, with one for each year, sex and length.
import type { SynthesisComposition } from "@wham-ts/formats";
import { groupBy, total } from "@wham-ts/model/lists";

const SEXES = ["female", "male", "both"] as const;
type Sex = (typeof SEXES)[number];

/** A record's sample, shared out over its sexes and the table's columns. */
export type Fish = Partial<Record<Sex, readonly number[]>>;

const digits = (x: number): number => Number(x.toPrecision(7));

/** `unsexed` is how many of the first bins hold fish whose sex could not be told, which are shared equally. */
export function fishOf({ amounts, sex, n }: SynthesisComposition, hasSexes: boolean, unsexed: number): Fish {
  const positive = amounts.map((amount) => Math.max(0, amount));
  const [first, second] = hasSexes
    ? [positive.slice(0, amounts.length / 2), positive.slice(amounts.length / 2)]
    : [positive, []];
  const evened = (own: number[]): number[] => own.map((x, k) => (k < unsexed ? (first[k] + second[k]) / 2 : x));
  const bySex: Record<string, number[]>[] = [
    { both: first },
    { female: first },
    { male: second },
    { female: evened(first), male: evened(second) },
  ];
  const own = Object.entries<number[]>(bySex[hasSexes ? sex : 0] ?? {});
  const sum = total(own.flatMap(([, row]) => row));
  return Object.fromEntries(own.map(([name, row]) => [name, row.map((x) => (n * x) / sum || 0)]));
}

export const mapFish = (fish: Fish, f: (row: readonly number[]) => number[]): Fish =>
  Object.fromEntries(Object.entries(fish).map(([sex, row]) => [sex, f(row)]));

export interface Sample {
  readonly year: number;
  /** Of ages at length. */
  readonly length?: number;
  readonly fish: Fish;
}

function summed(samples: readonly Sample[], sex: Sex): number[] | undefined {
  const rows = samples.map(({ fish }) => fish[sex] ?? []).filter((row) => total(row) > 0);
  return rows[0]?.map((_, k) => total(rows.map((row) => row[k])));
}

/** Whether each year's females and males were sampled together, so that their ratio means something. */
export function areJoint(samples: readonly Sample[]): boolean {
  return [...groupBy(samples, ({ year }) => year).values()].every(
    (own) => !(summed(own, "female") && summed(own, "male")) || own.every(({ fish }) => !fish.female === !fish.male),
  );
}

/** The samples whose year and sex, once pooled, have all their fish in one bin, which leaves no proportions to fit. */
export function ofOneColumn<T extends Sample>(samples: readonly T[]): Set<T> {
  const isJoint = areJoint(samples);
  const rowsOf = ({ fish }: Sample): Sex[][] =>
    SEXES.filter((sex) => total(fish[sex] ?? []) > 0).map((sex) =>
      isJoint && sex !== "both" ? ["female", "male"] : [sex],
    );
  return new Set(
    [...groupBy(samples, ({ year }) => year).values()].flatMap((own) =>
      own.filter((sample) =>
        rowsOf(sample).some((sexes) => sexes.flatMap((sex) => summed(own, sex) ?? []).filter(Boolean).length < 2),
      ),
    ),
  );
}

/** One table, or a map of them if any fish were sexed. */
function bySex<T>(samples: readonly Sample[], table: (sex: Sex) => T): T | Partial<Record<Sex, T>> {
  const present = SEXES.filter((sex) => summed(samples, sex));
  return present.join() === "both" ? table("both") : Object.fromEntries(present.map((sex) => [sex, table(sex)]));
}

/** Each row is in fish of the effective sample, so several records are pooled by their sizes and both sexes are on one scale. */
export function byYear(samples: readonly Sample[], years: readonly number[]) {
  const groups = groupBy(samples, ({ year }) => year);
  const width = Object.values(samples[0].fish)[0].length;
  const rowsOf = (sex: Sex): number[][] =>
    years.map((year) => summed(groups.get(year) ?? [], sex) ?? new Array(width).fill(0));
  return {
    data: bySex(samples, (sex) => rowsOf(sex).map((row) => row.map(digits))),
    sampleSize: bySex(samples, (sex) => rowsOf(sex).map((row) => digits(total(row)))),
    sexes: areJoint(samples) ? undefined : ("separate" as const),
  };
}

export function byYearAndLength(samples: readonly Sample[]) {
  const inOrder = samples.toSorted((a, b) => a.year - b.year || (a.length ?? 0) - (b.length ?? 0));
  const groups = [...groupBy(inOrder, ({ year, length }) => `${year} ${length}`).values()];
  const rowsOf = (sex: Sex): number[][] =>
    groups.flatMap((own) => {
      const row = summed(own, sex);
      return row ? [[own[0].year, own[0].length ?? 0, digits(total(row)), ...row.map(digits)]] : [];
    });
  return { data: bySex(samples, rowsOf) };
}
