// Age compositions, from the form that each likelihood gives them in `obsvec`.
import type { KeyPath } from "@wham-ts/formats";
import { compositionLikelihoods } from "@wham-ts/likelihoods";
import { describeRuns, mapValues, positions, total } from "@wham-ts/model/lists";
import { atLeast } from "./cells.js";
import type { Draft, Written } from "./draft.js";
import { option, pointed } from "./input.js";
import { ENTRIES, type Kind, NEGLIGIBLE, observed, warnOfEdit } from "./observations.js";
import { parameter } from "./parameters.js";

/** What `obsvec` holds from WHAM 1.0.7 on. */
type Form = "counts" | "proportions" | "ratios";

/** Each with its parameters, in R's order. */
const LIKELIHOODS: Readonly<Record<number, readonly [name: string, form: Form, ...parameters: string[]]>> = {
  1: ["multinomial", "counts"],
  2: ["dir-mult", "counts", "concentration"],
  3: ["dirichlet-miss0", "proportions", "concentration"],
  4: ["dirichlet-pool0", "proportions", "concentration"],
  5: ["logistic-normal-miss0", "ratios", "sd"],
  6: ["logistic-normal-ar1-miss0", "ratios", "sd", "rho"],
  7: ["logistic-normal-pool0", "ratios", "sd"],
  8: ["logistic-normal-01-infl", "proportions", "zeroMidpoint", "zeroSlope", "sd"],
  9: ["logistic-normal-01-infl-2par", "proportions", "zeroTrials", "sd"],
  10: ["mvtweedie", "counts", "dispersion", "power"],
  11: ["dir-mult-linear", "counts", "concentration"],
};

/** Given to a second age of a sample with only one, which a model file would not use. It moves the nll by under 1e-8. */
const TRACE = 1e-13;

export interface Composition {
  readonly written: Written;
  /** By the position of each year that the model uses, the proportions as they are written. */
  readonly proportions: ReadonlyMap<number, readonly number[]>;
}

interface Sample {
  readonly y: number;
  /** The row of R's table, and its `Neff`. */
  readonly table: readonly number[];
  readonly size: number;
  /** What the likelihood reads, by age, and the ages that it has. */
  readonly amounts: readonly number[];
  readonly ages: readonly number[];
  readonly n: number;
}

const scaled = (row: readonly number[]): number[] => row.map((x) => x / (total(row) || 1));
const cleaned = (row: readonly number[]): number[] => row.map((x) => Math.max(0, x || 0));
const positiveIn = (row: readonly number[]): number[] => {
  const shares = scaled(row);
  return [...row.keys()].filter((a) => shares[a] > NEGLIGIBLE);
};

function sampleOf(draft: Draft, kind: Kind, k: number, y: number, form: Form): Sample {
  const { input, Y, A } = draft;
  const { one, keepAges } = ENTRIES[kind];
  const count = draft[kind].length;
  const stored = input.data(`${one}_paa`, count, atLeast(Y), A);
  const table = cleaned(positions(A).map((a) => stored(k, y, a)));
  const size = input.data(`${one}_Neff`, atLeast(Y), count)(y, k);
  const plain = { y, table, size, ages: positions(A), n: form === "proportions" && !(size > 0) ? 1 : size };
  if (input.layout === "1A") return { ...plain, amounts: table };
  const keep = input.data(keepAges, count, atLeast(Y), atLeast(2));
  const read = (length: number): number[] =>
    observed(draft, `use_${one}_paa`, `${draft.years[y]} of ${draft[kind][k]}`, keep(k, y, 0), length);
  if (input.layout === "1B") return { ...plain, amounts: cleaned(read(A)) };
  const values = read(keep(k, y, 1));
  const ages = values.map((_, j) => pointed("agesvec", input.data("agesvec", 1)(keep(k, y, 0) + j), A));
  const held = form === "ratios" ? values.map((x, j) => (j === values.length - 1 ? 1 : Math.exp(x))) : values;
  const amounts = cleaned(positions(A).map((a) => held[ages.indexOf(a)] ?? 0));
  if (form !== "counts") return { ...plain, amounts, ages };
  return { ...plain, amounts, ages, n: Math.abs(total(amounts) / size - 1) < 1e-10 ? size : total(amounts) };
}

/** `omittedIn` gives the ages whose selectivity is a known 0 in a year. */
export function compositionOf(
  draft: Draft,
  path: KeyPath,
  kind: Kind,
  k: number,
  omittedIn: (y: number) => readonly number[],
): Composition | undefined {
  const { input, Y, A, years } = draft;
  const { one } = ENTRIES[kind];
  const count = draft[kind].length;
  const use = input.data(`use_${one}_paa`, atLeast(Y), count);
  const used = positions(Y).filter((y) => use(y, k) === 1);
  if (used.length === 0) return undefined;
  const code = input.data(`age_comp_model_${kind}`, count)(k);
  const [likelihood, form, ...names] = option(`age_comp_model_${kind}`, code, LIKELIHOODS);
  const isPlain = input.layout === "1A" || input.layout === "1B";

  const samples = used.map((y) => {
    const sample = sampleOf(draft, kind, k, y, form);
    const { table, amounts } = sample;
    const omitted = omittedIn(y);
    const [shown, read] = [scaled(table.map((x, a) => (omitted.includes(a) && !isPlain ? 0 : x))), scaled(amounts)];
    // Counts of a sample of size 0 say nothing of the table.
    const isEdited = total(amounts) > 0 && shown.some((x, a) => Math.abs(x - read[a]) > 1e-10);
    const row = isEdited ? read : [...table];
    const positive = positiveIn(row.map((x, a) => (omitted.includes(a) ? 0 : x)));
    const spare = positions(A).find((a) => !omitted.includes(a) && !positive.includes(a));
    const isLone = form === "counts" && positiveIn(row).length === 1 && spare !== undefined && sample.n > 0;
    if (isLone && likelihood !== "mvtweedie") row[spare] = TRACE * total(row);
    return {
      ...sample,
      omitted,
      isEdited,
      row,
      positive,
      isLone,
      isKept: sample.n >= NEGLIGIBLE && positiveIn(row).length > 1,
    };
  });
  const where = (test: (sample: (typeof samples)[number]) => unknown): number[] =>
    samples.filter(test).map(({ y }) => years[y]);
  const differs = (found: readonly number[], why: (years: string) => string): void => {
    if (found.length > 0) draft.differs(path, why(describeRuns(found)));
  };
  const kept = samples.filter(({ isKept }) => isKept);
  const hasZeroModel = code === 8 || code === 9;

  warnOfEdit(
    draft,
    path,
    `${one}_paa`,
    where(({ isEdited }) => isEdited),
  );
  if (form === "counts")
    warnOfEdit(
      draft,
      path,
      `${one}_Neff`,
      where(({ n, size }) => n > 0 && !(Math.abs(n / size - 1) < 1e-6)),
    );
  differs(
    where(
      ({ isKept, n, positive }) =>
        !isKept && !(form === "counts" && n === 0) && !(form === "ratios" && n > 0 && positive.length < 2),
    ),
    (found) =>
      `R fits the compositions of ${found}, although the sample size is not positive, or fewer than two ages were seen. Here those compositions are left out.`,
  );
  differs(
    where(({ amounts, omitted }) => omitted.some((a) => amounts[a] > 0)),
    (found) =>
      `In ${found} R's likelihood has fish at an age whose selectivity is fixed at 0. Here that age is left out of the composition.`,
  );
  differs(
    where(
      ({ ages, omitted }) => form === "counts" && positions(A).some((a) => !ages.includes(a) && !omitted.includes(a)),
    ),
    (found) =>
      `In ${found} data$obsvec omits an age whose selectivity was 0 when the input was made, but no longer is. Here that age has a count of 0.`,
  );
  differs(
    where(({ amounts, isKept }) => isKept && isPlain && form !== "ratios" && Math.abs(total(amounts) - 1) > 1e-6),
    (found) => `The proportions of ${found} do not add up to 1. R takes them as they are, and here they are rescaled.`,
  );
  differs(
    where(({ positive, omitted }) => hasZeroModel && input.layout !== "1A" && positive.length + omitted.length < A),
    (found) =>
      `With the likelihood ${likelihood}, R WHAM pairs the wrong ages in a sample that has zeros, as those of ${found} do. Here the right ages are paired.`,
  );
  const traced = where(({ isLone, isKept }) => isLone && isKept);
  if (traced.length > 0)
    draft.note(
      path,
      `Only one age was seen in ${describeRuns(traced)}. R fits such a sample, but a model file would skip it. So that it is fitted here too, a second age is given a negligible proportion of ${TRACE}.`,
    );
  if (form === "ratios") {
    // R takes the Jacobian from its table as that stands, and we take it from the row that is written, once it is scaled.
    const excess = samples.flatMap(({ table, row, positive, isKept }) =>
      positive.map((a) => Math.log(table[a]) - (isKept && positive.length > 1 ? Math.log(row[a] / total(row)) : 0)),
    );
    if (Number.isFinite(total(excess)) && Math.abs(total(excess)) > 1e-6)
      draft.addConstant(
        path,
        total(excess),
        `R takes the logistic-normal's Jacobian from data$${one}_paa as it stands, even where a row does not add up to 1 or differs from data$obsvec.`,
      );
  }
  if (kept.length === 0) return undefined;

  const inYear = new Map(kept.map((sample) => [sample.y, sample]));
  const declared = compositionLikelihoods[likelihood as keyof typeof compositionLikelihoods].parameters;
  const parameters = mapValues(declared, ({ link }, name) =>
    parameter(draft, [...path, name], input.par(`${one}_paa_pars`, count, 3)(k, names.indexOf(name)), { link }),
  );
  const units =
    kind === "indices" &&
    option("units_index_paa", input.data("units_index_paa", count)(k), { 1: "biomass", 2: undefined });
  return {
    written: {
      data: positions(Y).map((y) => inYear.get(y)?.row ?? positions(A).map(() => 0)),
      sampleSize: positions(Y).map((y) => inYear.get(y)?.n ?? 0),
      units: units || undefined,
      likelihood,
      ...parameters,
    },
    proportions: new Map(kept.map(({ y, row }) => [y, scaled(row)])),
  };
}
