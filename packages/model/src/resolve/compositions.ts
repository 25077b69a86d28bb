import { type KeyPath, quote } from "@wham-ts/formats";
import { tryLikelihood } from "../contracts/behaviour.js";
import type { WrittenAgeComposition, WrittenLengthComposition } from "../file/written.js";
import { AGE_COMPOSITION } from "../keys/sources.js";
import { describeRuns, groupBy, isMap, total } from "../lists.js";
import type { CompositionData, CompositionKind, CompositionObservation } from "../model/sources.js";
import { type Categories, type CompositionRow, reviewComposition } from "../review/compositions.js";
import { factor } from "../review/measures.js";
import { type Row, readRows } from "./composition-rows.js";
import { agesOf, type Frame } from "./frame.js";
import { resolveDeclared, resolveParameter } from "./parameter.js";
import { keepsContract, startsOf } from "./plugin-forms.js";
import { NEGLIGIBLE } from "./series.js";

type Written = WrittenAgeComposition & Pick<WrittenLengthComposition, "bins">;
/** The rows that make one observation. */
type Sample = CompositionRow & Pick<CompositionObservation, "sex">;
type Sizes = number | readonly (number | null)[] | undefined;

const ORDER = [undefined, "joint", "female", "male"] as const;
const sumOf = ({ values }: CompositionRow): number => total(values.map((value) => Math.max(0, value ?? 0)));

/** A given sample size by year, if there is one. */
function sizesByYear({ reader, years }: Frame, path: KeyPath, written: Sizes): (year: number) => number | undefined {
  if (typeof written !== "object") return () => written;
  if (written.length !== years.length)
    reader.fault(
      path,
      `has ${written.length} values, but needs one number, or one for each of the ${years.length} years.`,
    );
  return (year) => written[year - years[0]] ?? 0;
}

/** Each row with the n that is given for its sex. An inline row with no fish and no n is then no row. */
function withOwnSizes(
  frame: Frame,
  path: KeyPath,
  written: Readonly<Record<string, Sizes>>,
  rows: readonly Row[],
): Row[] {
  const sizes = new Map(Object.entries(written).map(([sex, own]) => [sex, sizesByYear(frame, [...path, sex], own)]));
  return rows
    .map((row) => ({ ...row, n: sizes.get(row.sex ?? "both")?.(row.year) ?? row.n }))
    .filter((row) => row.place || row.n || sumOf(row) > 0);
}

/** A joint n is the sum of the two rows', so a row of fish without its own would leave the sample too small. */
function checkBothSized({ reader }: Frame, path: KeyPath, rows: readonly Row[]): void {
  const lacking = rows.find(
    (row) =>
      row.sex &&
      row.n === null &&
      sumOf(row) > 0 &&
      rows.some(({ year, sex, n }) => year === row.year && sex && n !== null),
  );
  if (lacking)
    reader.fault(
      path,
      `has no sample size for the ${lacking.sex}s in ${lacking.year}, but has one for the other sex. The two are added up, so give each its own. If the other already counts both sexes, write 0 here.`,
      lacking.place,
    );
}

/** A year's female and male rows end to end, and the other rows as they are. */
function joined({ reader }: Frame, path: KeyPath, rows: readonly Row[]): Sample[] {
  const ratios: number[] = [];
  const samples = [...groupBy(rows, ({ year }) => year).values()].flatMap((own): Sample[] => {
    const [female, male] = ["female", "male"].map((sex) => own.find((row) => row.sex === sex));
    if (!female || !male) return own;
    if (sumOf(female) + sumOf(male) > 0) ratios.push(factor(sumOf(female), sumOf(male)));
    const n = female.n === null && male.n === null ? null : (female.n ?? 0) + (male.n ?? 0);
    return [
      ...own.filter(({ sex }) => !sex),
      { ...female, sex: "joint", n, values: [...female.values, ...male.values] },
    ];
  });
  if (ratios.length >= 3 && ratios.every((ratio) => ratio < 1.005))
    reader.warn(
      path,
      "has as many females as males in every year, which a joint observation takes as the sex ratio. If each row was scaled by itself, put both on one scale, or write sexes: separate.",
      { name: "scaled-by-sex", place: rows[0].place },
    );
  return samples;
}

/** Those of a joint observation are the females', and then the males'. */
const categoriesOf = ({ kind, all, covered }: Categories, sex: Sample["sex"]): Categories =>
  sex === "joint"
    ? { kind, all: [...all, ...all], covered: [...covered, ...covered.map((k) => all.length + k)] }
    : { kind, all, covered };

function observationOf(
  { reader, edges }: Frame,
  path: KeyPath,
  { year, length, sex, n, values, place }: Sample,
  { kind, all, covered }: Categories,
): CompositionObservation[] {
  const edge = length === undefined ? undefined : edges.find((each) => Math.abs(each - length) < 1e-6);
  if (length !== undefined && edge === undefined)
    return (
      reader.fault(
        path,
        `has the length ${length}, which is not a lower edge of "lengths". Give the lower edge of the bin that the fish are in.`,
        place,
      ) ?? []
    );
  const amounts = all.map((_, k) => (covered.includes(k) ? Math.max(0, values[k] ?? 0) : 0));
  const sum = total(amounts);
  const positive = amounts.filter((amount) => amount / sum > NEGLIGIBLE).length;
  if (n === null || n < NEGLIGIBLE || positive < (kind === "ageAtLength" ? 1 : 2)) return [];
  return [{ year, length: edge, ...(sex && { sex }), n, amounts: amounts.map((amount) => amount / sum) }];
}

/** The positions of some of the model's edges, unless they are all of them. */
function binsOf({ reader, edges }: Frame, path: KeyPath, written: readonly number[] | undefined): number[] | undefined {
  if (!written || edges.length === 0) return undefined;
  const bins = written.map((length) => edges.findIndex((edge) => Math.abs(edge - length) < 1e-6));
  const wrong = bins.findIndex((l, k) => l < 0 || l <= bins[k - 1]);
  if (wrong < 0 && bins.length > 1) return bins.length < edges.length ? bins : undefined;
  reader.fault(
    path,
    wrong < 0 || bins[wrong] >= 0
      ? "must list at least two lower edges, each once and in rising order."
      : `has ${written[wrong]}, which is not a lower edge of "lengths". Add it there, under "edges".`,
  );
  reader.spoiled.push(path.slice(0, -1));
  return undefined;
}

/** Any column that heads none of the bins is added to the one that it lies in. */
function gathered(rows: readonly Row[], bins: readonly number[]): Row[] {
  return rows.map((row) => {
    const values = row.values.map((value, l) => (bins.includes(l) ? value : undefined));
    for (const [l, value] of row.values.entries()) {
      const head = bins.findLast((each) => each <= l) ?? bins[0];
      if (head !== l && value && value > 0) values[head] = Math.max(0, values[head] ?? 0) + value;
    }
    return { ...row, values };
  });
}

/** `inherited` are the ages that the index itself covers. */
export function resolveComposition(
  frame: Frame,
  source: KeyPath,
  kind: CompositionKind,
  written: Written,
  inherited?: readonly number[],
): CompositionData {
  const { reader, years, edges } = frame;
  const path = [...source, kind];
  const dataPath = [...path, "data"];
  const all = kind === "lengthComposition" ? edges : frame.ages;
  const bins = binsOf(frame, [...path, "bins"], written.bins);
  const covered =
    kind === "lengthComposition"
      ? (bins ?? [...all.keys()])
      : written.ages || !inherited
        ? agesOf(frame, [...path, "ages"], written.ages)
        : inherited;
  const { data, sampleSize, likelihood = AGE_COMPOSITION.keys.likelihood.default } = written;
  reader.need(dataPath, data, "Give a CSV file of the compositions.");
  const categories = { kind, all, covered };
  const sizePath = [...path, "sampleSize"];
  const asWritten = data === undefined ? [] : readRows(frame, dataPath, data, categories);
  const read = bins && kind === "lengthComposition" ? gathered(asWritten, bins) : asWritten;
  const stray =
    bins && read.find(({ length }) => length !== undefined && !bins.some((l) => Math.abs(edges[l] - length) < 1e-6));
  if (stray) {
    reader.fault(
      dataPath,
      `has the length ${stray.length}, which is not among its "bins". Add it there, or correct it.`,
      stray.place,
    );
    reader.spoiled.push(dataPath);
  }
  const inYears = read.filter(({ year }) => year >= years[0] && year <= years[years.length - 1]);
  const sized = isMap(sampleSize) ? withOwnSizes(frame, sizePath, sampleSize, inYears) : inYears;
  const sizeIn = sizesByYear(frame, sizePath, isMap(sampleSize) ? undefined : sampleSize);
  const isJoint = frame.sexes && kind !== "ageAtLength" && written.sexes !== "separate";
  if (isJoint && (sampleSize === undefined || isMap(sampleSize)))
    checkBothSized(frame, sampleSize === undefined ? dataPath : sizePath, sized);
  const rows: Sample[] = (isJoint ? joined(frame, dataPath, sized) : sized).map((row) => ({
    ...row,
    n: sizeIn(row.year) ?? row.n,
  }));
  if (frame.sexes) rows.sort((a, b) => a.year - b.year || ORDER.indexOf(a.sex) - ORDER.indexOf(b.sex));
  if (read.length > 0 && inYears.length === 0)
    reader.fault(dataPath, `has no row in the model's years, ${describeRuns(years)}. Check its years.`, read[0].place);
  if (rows.length > 0 && rows.every(({ n }) => n === null))
    reader.fault(
      dataPath,
      `has no sample sizes. Add a column "n"${kind === "ageAtLength" ? "" : ', or give "sampleSize"'}.`,
      rows[0].place,
    );
  for (const [sex, own] of groupBy(rows, (row) => row.sex))
    reviewComposition(
      reader,
      dataPath,
      sampleSize === undefined ? dataPath : sizePath,
      own,
      categoriesOf(categories, sex),
    );
  const observations = rows.flatMap((row) => observationOf(frame, dataPath, row, categoriesOf(categories, row.sex)));

  if (
    written.sexes &&
    !rows.some(
      ({ sex, year }) =>
        sex === "joint" || (sex && rows.some((other) => other.year === year && other.sex && other.sex !== sex)),
    )
  )
    reader.warn(
      [...path, "sexes"],
      "changes nothing, since no year has a row of females and one of males. Remove it.",
      { name: "unused-key" },
    );
  if (/pool0|ar1/.test(likelihood) && observations.some(({ sex }) => sex === "joint"))
    reader.fault(
      [...path, "likelihood"],
      `cannot be ${quote(likelihood)} for joint rows of females and males, since it needs one order of ages, and a joint row has two. Add sexes: separate, or choose another.`,
    );
  const form = frame.forms.likelihoods[likelihood];
  if (kind !== "ageComposition" && form.family !== "counts")
    reader.fault(
      [...path, "likelihood"],
      `cannot be ${quote(likelihood)} for these data, which have many zeros. Use multinomial, dir-mult or dir-mult-linear.`,
    );
  reader.allowOnly(
    path,
    written,
    ["data", "sampleSize", "likelihood", "ages", "units", "sexes", "bins", ...Object.keys(form.parameters)],
    `the ${likelihood} likelihood`,
  );
  const sizes = years.map((year) => {
    const own = rows.filter((row) => row.year === year);
    const summed = total(observations.filter((each) => each.year === year).map(({ n }) => n));
    return kind !== "ageAtLength" && own.length > 1 ? summed : (sizeIn(year) ?? own[0]?.n ?? 0);
  });
  const starts = form.starts?.(total(sizes.map((n) => (n > 0 ? n : 1))) / years.length) ?? {};
  const parameters = resolveDeclared(form.parameters, written, (name, given, { link, start }) =>
    resolveParameter(frame, [...path, name], given, { link, start: starts[name] ?? start }),
  );
  keepsContract(frame, [...path, "likelihood"], likelihood, form, () =>
    tryLikelihood(form, covered.length, startsOf(parameters)),
  );
  return {
    likelihood,
    parameters,
    covered,
    inBiomass: written.units === "biomass",
    observations,
    ...(bins && { bins }),
  };
}
