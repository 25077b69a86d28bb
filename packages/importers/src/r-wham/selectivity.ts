import type { KeyPath } from "@wham-ts/formats";
import { describeRuns, positions, total } from "@wham-ts/model/lists";
import { atLeast, type Cell } from "./cells.js";
import { collapsed, counted, countOf, type Draft, type Written } from "./draft.js";
import { deviationsOf, isIndependent } from "./fields.js";
import { option, pointed, refusal } from "./input.js";
import type { Kind } from "./observations.js";
import { FARTHEST, naturalOf, parameter } from "./parameters.js";

export const MOST_BLOCKS = 10_000;
/** A model file fixes an age at 0 if its observed proportions add up to less than this. */
const UNSEEN = 1e-5;
const BY_COLUMN_ALONE = 2;

const SINGLE = ["midpoint", "width"];
const DOUBLE = ["ascendingMidpoint", "ascendingWidth", "descendingMidpoint", "descendingWidth"];
/** Each with its parameters, and where they start after the ages. */
const FORMS: Readonly<Record<number, { form: string; names?: readonly string[]; offset: number }>> = {
  1: { form: "age-specific", offset: 0 },
  2: { form: "logistic", names: SINGLE, offset: 0 },
  3: { form: "double-logistic", names: DOUBLE, offset: 2 },
  4: { form: "decreasing-logistic", names: SINGLE, offset: 0 },
};

/** The columns of `logit_selpars` that hold a form's elements. */
export function columnsOfForm(code: number, A: number): number[] {
  const { names, offset } = option("selblock_models", code, FORMS);
  return names ? names.map((_, k) => A + offset + k) : positions(A);
}

export const blockName = (b: number): string => `block-${b + 1}`;
export const blockCount = ({ input }: Draft): number => countOf(input, "n_selblocks", MOST_BLOCKS);

/** The block of a fleet or an index in each year. */
export function blocksOf(draft: Draft, kind: Kind, k: number): number[] {
  const name = `selblock_pointer_${kind}`;
  const pointers = draft.input.data(name, atLeast(draft.Y), draft[kind].length);
  return positions(draft.Y).map((y) => pointed(name, pointers(y, k), blockCount(draft)));
}

function elementsOf(draft: Draft, b: number) {
  const { input, A } = draft;
  const B = blockCount(draft);
  const code = input.data("selblock_models", B)(b);
  const [lower, upper] = ["selpars_lower", "selpars_upper"].map((name) => input.data(name, B, A + 6));
  const columns = columnsOfForm(code, A);
  return {
    form: FORMS[code].form,
    names: FORMS[code].names ?? draft.ages,
    isByAge: !FORMS[code].names,
    cells: columns.map((c) => input.par("logit_selpars", B, A + 6)(b, c)),
    links: columns.map((c) => ({ lower: lower(b, c), upper: upper(b, c) })),
  };
}

/** The ages whose selectivity is a known 0, which compositions leave out. */
export function omittedBy(draft: Draft, b: number): number[] {
  const { isByAge, cells, links } = elementsOf(draft, b);
  return isByAge ? positions(draft.A).filter((a) => !cells[a].label && naturalOf(links[a], cells[a]) === 0) : [];
}

/** What the fleets and indices make of a block. */
export interface BlockUse {
  /** By position. */
  readonly years: readonly number[];
  readonly compositions: readonly (readonly number[])[];
}

/** `members` has each element's name, or nothing if it cannot deviate. */
function blockDeviations(
  draft: Draft,
  path: KeyPath,
  b: number,
  used: readonly number[],
  members: readonly (string | number | undefined)[],
): Written | undefined {
  const { input, Y } = draft;
  const B = blockCount(draft);
  const code = input.data("selblock_models_re", B)(b);
  if (!(code > 0)) return undefined;
  const inBlock = input.data("selblock_years", atLeast(Y), B);
  const marked = positions(Y).filter((y) => inBlock(y, b) === 1);
  const [field, index] = [
    input.par("selpars_re", B, atLeast(Y), atLeast(1)),
    input.data("selpars_re_index", B, atLeast(1)),
  ];
  const [sd, across, byYear] = positions(3).map((k) => input.par("sel_repars", B, 3)(b, k));
  const width = counted("n_selpars_re", input.data("n_selpars_re", B)(b), draft.A + 6);
  const inYears = (chosen: readonly number[]): string => describeRuns(chosen.map((y) => draft.years[y]));
  const unmarked = used.filter((y) => !marked.includes(y));
  if (unmarked.length > 0)
    refusal(
      "data$selblock_years",
      `leaves out ${inYears(unmarked)} for block ${b + 1}, which has deviations and is in use then. In R, make it agree with selblock_pointer_fleets and selblock_pointer_indices.`,
    );
  const hasYears = code !== BY_COLUMN_ALONE;
  const rows = hasYears ? (used.length > 0 ? used : marked) : marked.slice(0, 1);
  // Years of the field in which the block is not used integrate to 1, unless they link others that are.
  const extra = hasYears ? marked.filter((y) => !rows.includes(y)) : [];
  const isLink = (y: number): boolean => y > rows[0] && y < rows[rows.length - 1] && !isIndependent(byYear);
  if (extra.some((y) => isLink(y) || positions(width).some((c) => !field(b, y, c).isRandom)))
    refusal(
      "data$selblock_years",
      `gives block ${b + 1} deviations in ${inYears(extra)}, when nothing uses it. R's likelihood still includes their density, which a model file cannot express. In R, make it agree with selblock_pointer_fleets and selblock_pointer_indices.`,
    );
  const columnOf = members.map((_, k) => (index(b, k) === 0 ? -1 : pointed("selpars_re_index", index(b, k), width)));
  const { names, isByAge } = elementsOf(draft, b);
  const hasColumns = !hasYears || width > 1 || (input.layout !== "2C" && code === 4);
  return deviationsOf(draft, {
    path,
    sd,
    byYear: hasYears ? { years: rows.map((y) => draft.years[y]), rho: byYear } : undefined,
    across: hasColumns ? { axis: isByAge ? "age" : "parameter", rho: across } : undefined,
    columns: positions(width).map((c) => ({
      cells: rows.map((y) => field(b, y, c)),
      members: members.flatMap((name, k) => (name !== undefined && columnOf[k] === c ? [name] : [])),
    })),
    elements: names,
  });
}

/** Nothing, if the block is not used. */
export function blockOf(draft: Draft, b: number, { years, compositions }: BlockUse): Written | undefined {
  const path = ["selectivity", blockName(b)];
  const deviationsPath = [...path, "deviations"];
  if (years.length === 0) {
    draft.note(["selectivity"], `Selectivity block ${b + 1} is left out, since no fleet or index uses it.`);
    return blockDeviations(draft, deviationsPath, b, years, []);
  }
  const { form, names, isByAge, links, cells: given } = elementsOf(draft, b);
  const isUnseen = (a: number): boolean =>
    isByAge && !!given[a].label && compositions.length > 0 && total(compositions.map((row) => row[a])) < UNSEEN;
  const unseen = [...given.keys()].filter(isUnseen);
  for (const a of unseen) draft.ledger.settled.set(given[a].label ?? "", -FARTHEST);
  if (unseen.length > 0)
    draft.differs(
      path,
      `R WHAM estimates the selectivity of age ${describeRuns(unseen.map((a) => a + 1))}, which no composition shows. Here that is fixed at 0.`,
    );
  if (form === "decreasing-logistic")
    draft.differs(
      path,
      "R WHAM rescales a decreasing logistic to 1 at the first age, but leaves the other ages as they were. Here every age is rescaled.",
    );
  const cells = given.map(
    (cell, a): Cell => (unseen.includes(a) ? { ...cell, label: undefined, value: -Infinity } : cell),
  );
  const bounds = links.map((link, a) => (unseen.includes(a) ? { ...link, lower: 0 } : link));
  const isOnBound = (k: number): boolean =>
    !cells[k].label && Object.values(bounds[k]).includes(naturalOf(bounds[k], cells[k]));
  const bound = (side: "lower" | "upper", usual: number): number | number[] | undefined =>
    bounds.every((link) => link[side] === usual) ? undefined : collapsed(bounds.map((link) => link[side]));
  return {
    form,
    ...parameter(draft, path, cells, { link: bounds, names }),
    lower: bound("lower", 0),
    upper: bound("upper", isByAge ? 1 : draft.A),
    deviations: blockDeviations(
      draft,
      deviationsPath,
      b,
      years,
      names.map((name, k) => (isOnBound(k) ? undefined : name)),
    ),
  };
}
