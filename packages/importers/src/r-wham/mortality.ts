// Natural and extra mortality.
import type { KeyPath } from "@wham-ts/formats";
import { describeRuns, positions, total } from "@wham-ts/model/lists";
import { tableOf, weightOf } from "./biology.js";
import { atLeast, type Cell, identityOf, knownCell } from "./cells.js";
import { counted, type Draft, isSame, type Written } from "./draft.js";
import { effectsOf, isNothing, signatureOf, type Term, termsOn } from "./effects.js";
import { type Column, deviationsOf, overYears } from "./fields.js";
import { option, pointed } from "./input.js";
import { naturalOf, parameter, positive, withPrior } from "./parameters.js";

const FIELDS = { 1: undefined, 2: "age", 3: "year", 4: "both" } as const;
/** Lorenzen's exponent, with the sd of its log, as R WHAM has them. */
const EXPONENT = { mean: 0.305, sd: 0.08 };

const isZero = (cells: readonly Cell[]): boolean => cells.every(({ label, value }) => !label && value === 0);

/** What R has for one stock in one region. */
function regionOf(draft: Draft, s: number, r: number) {
  const { input, S, R, Y, A } = draft;
  const isByWeight = option("M_model", input.number("M_model"), { 1: false, 2: true });
  const [field, index] = [input.par("M_re", S, R, atLeast(Y), atLeast(1)), input.data("M_re_index", S, R, A)];
  const columnAt = (c: number) => overYears(draft, field.dim[2], (y) => field(s, r, y, c));
  const columnOf = positions(A).map((a) =>
    index(s, r, a) === 0 ? -1 : pointed("M_re_index", index(s, r, a), field.dim[3]),
  );
  const means = input.par("Mpars", S, R, A);
  return {
    s,
    r,
    isByWeight,
    kind: option("M_re_model", input.data("M_re_model", S, R)(s, r), FIELDS),
    means: positions(isByWeight ? 1 : A).map((a) => means(s, r, a)),
    exponent: isByWeight
      ? input.par("log_b", S, R)(...(input.number("log_b_model") === 1 ? [0, 0] : [s, r]))
      : undefined,
    columnAt,
    columnOf,
    width: field.dim[3],
    /** By age, the cells that are added in each year. */
    added: columnOf.map((c) => (c < 0 ? positions(Y).map(() => knownCell(0)) : columnAt(c).cells)),
    terms: positions(A).map((a): Term[] =>
      termsOn(draft, "M", [S, A, R], [s, a, r]).filter((term) => !isNothing(term)),
    ),
  };
}

type Region = ReturnType<typeof regionOf>;

/** `acts` is false in a region that the stock cannot reach. */
function fieldOf(draft: Draft, path: KeyPath, region: Region, acts: boolean): Written | undefined {
  const { input, S, R, ages, years } = draft;
  const { s, r, kind, columnAt, columnOf, added, isByWeight } = region;
  if (!kind) return undefined;
  const density = input.par("M_repars", S, R, 3);
  const width = kind === "year" ? 1 : counted("n_M_re", input.data("n_M_re", S, R)(s, r), draft.A);
  const fieldColumn = (a: number): number => (kind === "year" && columnOf[a] >= 0 ? 0 : columnOf[a]);
  const source = (a: number, y: number): Cell => columnAt(fieldColumn(a)).cells[kind === "age" ? 0 : y];
  const deviates = positions(draft.A).filter((a) => acts && columnOf[a] >= 0 && !isZero(added[a]));
  const strays = deviates.flatMap((a) => {
    const own = years.map((_, y) => source(a, y));
    return added[a].filter((cell, y) => fieldColumn(a) >= width || identityOf(cell) !== identityOf(own[y]));
  });
  if (strays.length > 0)
    return draft.refuseCells(
      strays,
      "has cells that change M, but are not among the random effects that M_re_model gives a density",
      "In R, set them to 0 and map them to NA, or tie them to those random effects.",
    );
  const columns = positions(width).map((c): Column => {
    const { cells, future } = columnAt(c);
    const members = deviates.filter((a) => fieldColumn(a) === c).map((a) => a + 1);
    return kind === "age" ? { cells: cells.slice(0, 1), members } : { cells, future, members };
  });
  if (isByWeight && deviates.length > 0 && (kind !== "year" || deviates.length < draft.A)) {
    if (!input.isFirst) return undefined;
    return draft.refuseCells(
      added[deviates[0]],
      "has deviations by age of an M that depends on weight",
      "In a model file, such an M can deviate only by year, at all ages alike.",
    );
  }
  return deviationsOf(draft, {
    path,
    at: draft.inRegion(r),
    sd: density(s, r, 0),
    byYear: kind === "age" ? undefined : { years, rho: density(s, r, 2) },
    across: kind === "year" ? undefined : { axis: "age", rho: density(s, r, 1) },
    columns,
    elements: ages,
  });
}

function byWeight(draft: Draft, path: KeyPath, { s, r, means, added, kind }: Region, exponent: Cell): Written {
  const { input } = draft;
  const offsets = added.flat().filter((cell) => !isZero([cell]));
  if (offsets.length > 0 && !input.isFirst)
    draft.differs(
      path,
      "When M depends on weight, R WHAM misplaces the deviations in M_re. Here only deviations by year are kept, and they are added to log M.",
    );
  else if (offsets.length > 0 && !kind)
    draft.refuseCells(
      offsets,
      "adds fixed values to an M that depends on weight",
      "A model file cannot express that. Set them to 0 in R.",
    );
  const hasPrior = input.number("use_b_prior", 0) === 1;
  const isOne = input.number("log_b_model") === 1;
  if (hasPrior && !isOne && draft.S > 1)
    draft.differs(
      [...path, "exponent"],
      "With several stocks, R WHAM misplaces the prior on the exponent of weight in M. Here each exponent has that prior once.",
    );
  const prior = {
    id: `exponent ${exponent.label ?? (isOne ? "" : [s, r])}`,
    cell: exponent,
    mean: knownCell(Math.log(EXPONENT.mean)),
    sd: EXPONENT.sd,
    correction: input.number("bias_correct_pe") === 1 ? EXPONENT.sd ** 2 / 2 : 0,
  };
  const table = input.has("waa_pointer_M") ? weightOf(draft, "waa_pointer_M", s) : undefined;
  const here = [...path, "exponent"];
  return {
    model: "weight",
    ...positive(draft, path, means[0]),
    exponent: hasPrior ? withPrior(draft, here, prior, { link: "log" }) : positive(draft, here, exponent),
    weight: isSame(table, weightOf(draft, "waa_pointer_ssb", s)) ? undefined : table,
  };
}

function byAge(draft: Draft, path: KeyPath, { means, added, kind, columnOf, columnAt, width }: Region): Written {
  const { input, ledger, ages, Y } = draft;
  const unplaced = ages.filter((_, a) => columnOf[a] < 0);
  if (unplaced.length > 0 && input.layout === "2A" && !input.has("avg_years_ind_static"))
    draft.differs(
      path,
      `The version of R WHAM that made this input gave an M of 1 to age ${describeRuns(unplaced)}, whose M_re_index is 0. Here that age has its M from par$Mpars.`,
    );
  const spec = { link: "log", names: ages } as const;
  const unread = positions(draft.A).filter((c) => !columnOf.includes(c));
  if (!kind && unread.some((c) => c < width && !isZero(columnAt(c).cells)))
    draft.warn(
      path,
      "par$M_re has known changes of M in columns that M_re_index gives to no age. They had no effect in R, and are left out.",
      "edit-without-effect",
    );
  if (kind || added.every(isZero)) return parameter(draft, path, means, { ...spec, oneForAll: true });
  const free = added.flat().filter(({ label }) => label);
  if (free.length > 0)
    draft.refuseCells(
      free,
      "has estimated cells although M_re_model is 1",
      "That code gives them no density. In R, map them to NA, or choose an M_re_model with random effects.",
    );
  // A model file's parameter is the age's geometric mean over the years.
  const centres = means.map((cell, a) => ledger.shifted(cell, total(added[a].map(({ value }) => value)) / Y));
  const value = tableOf(draft, (y, a) => naturalOf("log", knownCell(means[a].value + added[a][y].value)));
  return { ...parameter(draft, path, centres, spec), value };
}

function rateOf(draft: Draft, path: KeyPath, region: Region): Written {
  const level = region.exponent ? byWeight(draft, path, region, region.exponent) : byAge(draft, path, region);
  return {
    ...level,
    estimate: level.estimate ?? true,
    deviations: fieldOf(draft, [...path, "deviations"], region, true),
    effects: effectsOf(draft, path, region.terms),
  };
}

/** `range` has the regions that the stock can reach, with its home first. */
export function naturalMortalityOf(draft: Draft, s: number, range: readonly number[]): Written {
  const path = ["stocks", draft.stocks[s], "naturalMortality"];
  for (const r of positions(draft.R).filter((each) => !range.includes(each)))
    if (draft.input.data("M_re_model", draft.S, draft.R)(s, r) > 1) fieldOf(draft, path, regionOf(draft, s, r), false);
  const regions = range.map((r) => regionOf(draft, s, r));
  // An exception can add deviations, but not take them away.
  const hasField = ({ kind, added }: Region): boolean => kind !== undefined && !added.every(isZero);
  const common = regions.find((region) => !hasField(region)) ?? regions[0];
  const signature = ({ means, exponent, added, terms, kind, r }: Region): unknown => [
    [...means, ...(exponent ? [exponent] : []), ...added.flat()].map(identityOf),
    terms.map((own) => own.map(signatureOf)),
    kind && r,
  ];
  const written = rateOf(draft, path, common);
  const exceptions = regions
    .filter((region) => !isSame(signature(region), signature(common)))
    .map((region) => {
      const name = draft.regions[region.r];
      const own = rateOf(draft, [...path, "regions", name], region);
      return [name, { ...own, effects: own.effects ?? (written.effects && []) }];
    });
  return { ...written, regions: exceptions.length > 0 ? Object.fromEntries(exceptions) : undefined };
}

export function extraMortalityOf(draft: Draft, r: number): Written | undefined {
  const { input, R, Y, years } = draft;
  const path = ["extraMortality", draft.regions[r]];
  const kind = option("L_model", input.data("L_model", R)(r), { 0: "none", 1: "constant", 2: "varying", 3: "varying" });
  if (kind === "none") return undefined;
  const stored = input.par("L_repars", R, 3);
  const level = positive(draft, path, stored(r, 0));
  if (kind === "constant") return level;
  draft.differs(
    path,
    "R WHAM treats the deviations of extra mortality (L_re) as fixed effects, with another mean and sd. Here they are random effects with a mean of 0, like all other deviations.",
  );
  const field = input.par("L_re", atLeast(Y), R);
  const deviations = deviationsOf(draft, {
    path: [...path, "deviations"],
    sd: stored(r, 1),
    byYear: { years, rho: stored(r, 2) },
    columns: [{ ...overYears(draft, field.dim[0], (y) => field(y, r)), members: ["L"] }],
    isMended: true,
  });
  return { ...level, deviations };
}
