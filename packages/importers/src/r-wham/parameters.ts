// Cells as a parameter of the model file.
import { currentValue } from "@wham-ts/autodiff";
import type { KeyPath } from "@wham-ts/formats";
import { type Link, toLinked, toNatural } from "@wham-ts/laplace";
import { groupBy } from "@wham-ts/model/lists";
import { type Cell, identityOf } from "./cells.js";
import { collapsed, type Draft, type Written } from "./draft.js";
import { refusal } from "./input.js";
import type { Finder } from "./ledger.js";

export const CORRELATION: Link = { lower: -1, upper: 1 };
export const SHARE: Link = { lower: 0, upper: 1 };
/** Further out than this on a bounded link, an estimate would round to its bound, and start again from 10. */
export const FARTHEST = 30;
/** Next to a bound of 0 nothing is rounded, and a catchability can truly be that small. */
const FARTHEST_TOWARDS_ZERO = 200;

/** The shortest number that gives a cell back: exactly if it is known, and to nine decimals of the link if it is a start. */
export function naturalOf(link: Link, { value, label }: Cell, mayBeTiny = false): number {
  const isBounded = typeof link !== "string";
  const lowest = isBounded && mayBeTiny && link.lower === 0 ? -FARTHEST_TOWARDS_ZERO : -FARTHEST;
  const linked = label && isBounded ? Math.max(lowest, Math.min(FARTHEST, value)) : value;
  if (isBounded && !Number.isFinite(linked)) return linked > 0 ? link.upper : link.lower;
  const exact = currentValue(toNatural(link, linked));
  const scale = link === "identity" ? Math.abs(linked) : label ? 1 : Math.max(1, Math.abs(linked));
  const tolerance = scale * (label ? 1e-9 : link === "identity" ? 0 : 2 * Number.EPSILON);
  for (let digits = 1; digits < 17; digits++) {
    const short = Number(exact.toPrecision(digits));
    if (Math.abs(toLinked(link, short) - linked) <= tolerance) return short;
  }
  return exact;
}

export interface ParameterSpec {
  /** One for all elements, or one for each. */
  readonly link: Link | readonly Link[];
  /** Of its elements, if it has several. */
  readonly names?: readonly (string | number)[];
  /** One number as its value makes it one parameter, as for M. */
  readonly oneForAll?: boolean;
  readonly mayBeTiny?: boolean;
  /** It has a prior, so R may integrate it out. */
  readonly mayBeRandom?: boolean;
  /** Its path in the resolved model, where that is not its path in the file. */
  readonly name?: string;
  /** For one that is not found by a path, and that takes no `shared`. */
  readonly find?: Finder;
}

function check(draft: Draft, cells: readonly Cell[], links: readonly Link[], { mayBeRandom }: ParameterSpec): void {
  const random = cells.filter(({ isRandom }) => isRandom && !mayBeRandom);
  if (random.length > 0)
    draft.refuse(
      "random",
      `names ${random[0].entry}, whose cells have no density. A model file cannot have such random effects. In R, take it out of input$random.`,
    );
  const unusable = cells.filter(({ value, label }, k) =>
    typeof links[k] === "string" && label ? !Number.isFinite(value) : Number.isNaN(value),
  );
  if (unusable.length > 0)
    draft.refuseCells(unusable, "has cells in use that are NA or infinite", "Give them values in R.");
}

/** The key `estimate`, unless each element is estimated by itself. */
export function estimateOf(cells: readonly Cell[], names: readonly (string | number)[]): unknown {
  const estimated = [...cells.keys()].filter((k) => cells[k].label);
  const groups = [...groupBy(estimated, (k) => cells[k].label).values()];
  if (groups.length === 0) return false;
  if (groups.length === cells.length) return undefined;
  return groups.map((group) => (group.length === 1 ? names[group[0]] : group.map((k) => names[k])));
}

/** The keys `value` and `estimate`. `shared` follows once all the parameters are known. */
export function parameter(draft: Draft, path: KeyPath, given: Cell | readonly Cell[], spec: ParameterSpec): Written {
  const all = "entry" in given ? [given] : given;
  const cells = spec.oneForAll && all.every((cell) => identityOf(cell) === identityOf(all[0])) ? all.slice(0, 1) : all;
  const links = cells.map((_, k): Link => (Array.isArray(spec.link) ? spec.link[k] : (spec.link as Link)));
  check(draft, cells, links, spec);
  const names = cells.length > 1 ? (spec.names ?? []) : [];
  draft.parameters.push({ path, cells, links, names, isShareable: !spec.find });
  cells.forEach((cell, element) => {
    draft.ledger.bind(cell, { path: spec.name ?? path.join("."), element, find: spec.find });
  });

  const values = cells.map((cell, k) => naturalOf(links[k], cell, spec.mayBeTiny));
  return { value: spec.oneForAll && cells.length > 1 ? values : collapsed(values), estimate: estimateOf(cells, names) };
}

export const positive = (draft: Draft, path: KeyPath, cell: Cell): Written =>
  parameter(draft, path, cell, { link: "log" });

/** The negative log of a normal density. */
export const normalNll = (x: number, sd: number): number =>
  0.5 * Math.log(2 * Math.PI) + Math.log(sd) + 0.5 * (x / sd) ** 2;

export interface Prior {
  /** Tells priors apart, since several parameters of the file can have one and the same. */
  readonly id: string;
  readonly cell: Cell;
  readonly mean: Cell;
  readonly sd: number;
  /** Taken from the mean before the density is worked out, by R and by the model file alike. */
  readonly correction?: number;
  /** False if nothing but the prior depends on it. */
  readonly acts?: boolean;
}

/** A parameter with a normal prior on its link scale. */
export function withPrior(draft: Draft, path: KeyPath, prior: Prior, spec: ParameterSpec): Written {
  const { id, cell, mean, sd, correction = 0, acts = true } = prior;
  const { ledger, priors } = draft;
  if (!(sd > 0 && sd < Infinity))
    refusal(`par$${cell.entry}`, `has a prior without a positive sd: ${cell.name}. Give it one in R.`);
  if (cell.label && mean.label)
    draft.refuseCells(
      [mean, cell],
      "has a prior whose mean and parameter are both estimated",
      "A model file's prior has a known mean. Map the mean to NA.",
    );
  const earlier = priors.get(cell.label ?? id);
  priors.set(cell.label ?? id, earlier ?? id);
  if (earlier !== undefined && earlier !== id)
    draft.refuseCells(
      [cell],
      "ties cells that each have a prior",
      "R counts both priors, but a model file would count only one. In R, untie the cells or remove one prior.",
    );
  if (cell.label && acts) {
    ledger.unwritten.set(cell.label, cell.value);
    const written = parameter(draft, path, cell, { ...spec, mayBeRandom: true });
    const value = naturalOf(spec.link as Link, { ...mean, label: undefined });
    return { ...written, value, prior: { sd, treatment: cell.isRandom ? undefined : "penalized" } };
  }
  const value = cell.label ? mean.value - correction : cell.value;
  if (cell.label) ledger.settled.set(cell.label, value);
  if (mean.label) ledger.settled.set(mean.label, value);
  if (earlier === undefined && !cell.isRandom)
    draft.addConstant(
      path,
      normalNll(mean.label ? 0 : value - mean.value + correction, sd),
      `R's likelihood includes a prior on ${cell.name}, although that parameter ${cell.label ? "affects nothing else" : "is fixed"}.`,
    );
  return parameter(draft, path, { ...cell, value, label: undefined, isRandom: false }, spec);
}
