// What every part of a conversion works with: the model's dimensions and names, and what has been found so far.
import { type Fault, InputError, type KeyPath } from "@wham-ts/formats";
import { LIMITS } from "@wham-ts/model";
import { distinctNames, slug } from "@wham-ts/model/documents";
import { membersOf, positions } from "@wham-ts/model/lists";
import type { Note } from "../conversion.js";
import { type Cell, describeCells } from "./cells.js";
import { type Input, refusal } from "./input.js";
import { Ledger } from "./ledger.js";
import { memberOf, numbersOf, textsOf } from "./saved.js";
import type { Sharer } from "./sharing.js";

/** Part of a model file. The whole is checked against the schema when it is resolved. */
export type Written = Record<string, unknown>;

export interface Warning extends Note {
  readonly name: string;
}

/** `name` is the entry of `data` that the count comes from. */
export function counted(name: string, count: number, most: number, least = 0): number {
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  return refusal(
    `data$${name}`,
    `has ${Number.isNaN(count) ? "NA" : count}, but must be from ${least} to ${most}. Correct it in R.`,
  );
}

export const countOf = (input: Input, name: string, most: number, least = 1): number =>
  counted(name, input.number(name), most, least);

function yearsOf(input: Input, count: number): number[] {
  const given = numbersOf(memberOf(input.value, "years"));
  const first = given?.[0] ?? input.number("year1_model", Number.NaN);
  const years = positions(count).map((y) => first + y);
  if (Number.isInteger(first) && years.every((year, y) => !given || given[y] === year)) return years;
  return refusal("years", `must start with the model's ${count} years, one after another. Set input$years in R.`);
}

/** Numbered if any is missing or repeated. */
export function namesFor(given: readonly string[], count: number, kind: string): string[] {
  // A key that is all digits would change its place in a map.
  const slugs = given.slice(0, count).map((name) => slug(name).replace(/^\d+$/, `${kind}-$&`));
  const isUsable = new Set(slugs.filter(Boolean)).size === count;
  return distinctNames(isUsable ? slugs : new Array(count).fill(""), (k) => `${kind}-${k + 1}`);
}

export class Draft {
  readonly ledger = new Ledger();
  readonly faults: Fault[] = [];
  readonly notes: Note[] = [];
  readonly warnings: Warning[] = [];
  readonly parameters: Sharer[] = [];
  /** By the label of a parameter, the prior that it has been given. */
  readonly priors = new Map<string, string>();
  /** The constant terms that only R's nll has. */
  constant = 0;

  /** The counts of years, ages, stocks, regions and seasons. */
  readonly Y: number;
  readonly A: number;
  readonly S: number;
  readonly R: number;
  readonly T: number;
  readonly years: readonly number[];
  readonly ages: readonly number[];
  readonly stocks: readonly string[];
  readonly regions: readonly string[];
  readonly fleets: readonly string[];
  readonly indices: readonly string[];

  constructor(readonly input: Input) {
    const several = (name: string, most: number): number => (input.isFirst ? 1 : countOf(input, name, most));
    const names = (kind: string, count: number): string[] =>
      namesFor(textsOf(memberOf(input.value, `${kind}_names`)), count, kind);
    this.Y = countOf(input, "n_years_model", LIMITS.years, 2);
    this.A = countOf(input, "n_ages", LIMITS.ages, 2);
    this.S = several("n_stocks", LIMITS.stocks);
    this.R = several("n_regions", LIMITS.regions);
    this.T = several("n_seasons", LIMITS.seasons);
    this.years = yearsOf(input, this.Y);
    this.ages = membersOf([1, this.A]);
    this.stocks = names("stock", this.S);
    this.regions = this.S * this.R === 1 ? this.stocks : names("region", this.R);
    this.fleets = names("fleet", countOf(input, "n_fleets", LIMITS.sources));
    this.indices = names("index", countOf(input, "n_indices", LIMITS.sources, 0));
  }

  /** The part of a variable's label that gives its region, where there are several. */
  inRegion(r: number): { region?: string } {
    return this.R > 1 ? { region: this.regions[r] } : {};
  }

  note(path: KeyPath, message: string): void {
    this.notes.push({ path, message });
  }

  warn(path: KeyPath, message: string, name: string): void {
    this.warnings.push({ path, message, name });
  }

  /** Warns that this model is not quite R's. `why` says what R WHAM does, and what is done here. */
  differs(path: KeyPath, why: string): void {
    this.warn(path, `The answer will differ from R WHAM's. ${why}`, "differs-from-r");
  }

  refuse(key: string, message: string): undefined {
    this.faults.push({ key, message });
    return undefined;
  }

  /** `problem` goes on from the names of the cells, and `why` says what stands in the way. */
  refuseCells(cells: readonly Cell[], problem: string, why: string): undefined {
    return this.refuse(`par$${cells[0].entry}`, `${problem}: ${describeCells(cells)}. ${why}`);
  }

  addConstant(path: KeyPath, amount: number, cause: string): void {
    this.constant += amount;
    this.note(
      path,
      `${cause} That adds a constant of ${Number(amount.toFixed(6))} to R's nll, which the nll here does not have. No estimate is affected.`,
    );
  }

  /** Goes on after a part that cannot be read, so that every fault is listed. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.faults.push(...error.faults);
      return undefined;
    }
  }
}

export const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** One value in place of a list of equal ones. */
export const collapsed = <T>(values: readonly T[]): T | T[] =>
  values.every((each) => isSame(each, values[0])) ? values[0] : [...values];
