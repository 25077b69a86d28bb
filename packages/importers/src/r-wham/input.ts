// One input of R WHAM: its data, and its parameters as cells.
import { InputError, type RValue } from "@wham-ts/formats";
import { type Axis, type Cell, type Grid, shaped } from "./cells.js";
import { isFirstLayout, type Layout, layoutOf } from "./layouts.js";
import { memberOf, namesOf, numbersOf, textsOf } from "./saved.js";

export const dimOf = (value: RValue | undefined): readonly number[] | undefined =>
  value && "dim" in value ? value.dim : undefined;

export function refusal(key: string, message: string): never {
  throw new InputError({ key, message });
}

function subscripts(position: number, dim: readonly number[]): string {
  let rest = position;
  return dim
    .map((extent) => {
      const own = (rest % extent) + 1;
      rest = Math.floor(rest / extent);
      return own;
    })
    .join(",");
}

/** What is missing or has the wrong shape throws an `InputError`, but only when it is asked for. */
export class Input {
  readonly layout: Layout;
  /** It is an input of WHAM 1. */
  readonly isFirst: boolean;
  readonly random: readonly string[];
  /** Entries of the latest layout that an older one holds in another form. */
  readonly upgraded = { data: new Map<string, () => Grid<number>>(), par: new Map<string, () => Grid<Cell>>() };
  private readonly cellsByEntry = new Map<string, readonly Cell[]>();
  private readonly grids = { data: new Map<string, Grid<number>>(), par: new Map<string, Grid<Cell>>() };

  /** `estimates` is a fit's `parList`, to be used in place of `par`. */
  constructor(
    readonly value: RValue,
    private readonly estimates?: RValue,
  ) {
    this.layout = layoutOf(this.entries("data"));
    this.isFirst = isFirstLayout(this.layout);
    this.random = textsOf(memberOf(value, "random"));
  }

  entries(part: "data" | "par" | "map"): string[] {
    return namesOf(memberOf(this.value, part));
  }

  entry(part: "data" | "par" | "map", name: string): RValue | undefined {
    return memberOf(memberOf(this.value, part), name);
  }

  has(name: string): boolean {
    return this.upgraded.data.has(name) || (numbersOf(this.entry("data", name))?.length ?? 0) > 0;
  }

  private numbers(part: "data" | "par", name: string): Float64Array {
    const found = this.entry(part, name);
    return (
      numbersOf(found) ??
      refusal(
        `${part}$${name}`,
        `${found ? "does not hold numbers" : "is missing"}, but the model needs it. Restore it in R.`,
      )
    );
  }

  /** As it is stored, whatever the layout. */
  storedData(name: string, ...axes: Axis[]): Grid<number> {
    return shaped(`data$${name}`, this.numbers("data", name), dimOf(this.entry("data", name)), axes);
  }

  storedPar(name: string, ...axes: Axis[]): Grid<Cell> {
    return shaped(`par$${name}`, this.cells(name), dimOf(this.entry("par", name)), axes);
  }

  /** As the latest layout has it. */
  data(name: string, ...axes: Axis[]): Grid<number> {
    return once(this.grids.data, name, this.upgraded.data.get(name)) ?? this.storedData(name, ...axes);
  }

  par(name: string, ...axes: Axis[]): Grid<Cell> {
    return once(this.grids.par, name, this.upgraded.par.get(name)) ?? this.storedPar(name, ...axes);
  }

  /** The first value of an entry. Without a fallback it must be there. */
  number(name: string, fallback?: number): number {
    return fallback !== undefined && !this.has(name) ? fallback : this.data(name, 1)(0);
  }

  list(name: string): number[] {
    if (!this.upgraded.data.has(name)) return [...this.numbers("data", name)];
    const grid = this.data(name);
    return Array.from({ length: grid.dim[0] }, (_, k) => grid(k));
  }

  /** The labels of an entry, with NaN for a known cell. */
  labels(name: string): ArrayLike<number> {
    const { length } = this.numbers("par", name);
    const map = this.entry("map", name);
    if (!map) return Array.from({ length }, (_, k) => k + 1);
    const labels = numbersOf(map) ?? refusal(`map$${name}`, "is not a factor. Make it one in R, with factor().");
    if (labels.length !== length)
      refusal(`map$${name}`, `has ${labels.length} labels, but par$${name} has ${length} cells. Give it one for each.`);
    return labels;
  }

  private valuesOf(name: string): Float64Array {
    const starts = this.numbers("par", name);
    if (!this.estimates) return starts;
    const estimates = numbersOf(memberOf(this.estimates, name));
    if (estimates?.length === starts.length) return estimates;
    // A projection's own `par` holds the estimates, with rows for the future that its `parList` may lack.
    if (starts.length === 0 || this.number("n_years_proj", 0) > 0) return starts;
    return refusal(
      `parList$${name}`,
      `has ${estimates?.length ?? 0} cells, but input$par has ${starts.length}, so the input is not the one that was fitted. In R, save the input by itself, and import that.`,
    );
  }

  /** In the order of storage. Cells that are tied have their mean. */
  cells(entry: string): readonly Cell[] {
    const cached = this.cellsByEntry.get(entry);
    if (cached) return cached;
    const [values, labels] = [this.valuesOf(entry), this.labels(entry)];
    const tied = new Map<number, { first: number; excess: number; count: number }>();
    values.forEach((value, k) => {
      const group = tied.get(labels[k]) ?? { first: value, excess: 0, count: 0 };
      tied.set(labels[k], group);
      if (value !== group.first) group.excess += Number.isFinite(group.first) ? value - group.first : 0;
      group.count++;
    });
    const dim = dimOf(this.entry("par", entry)) ?? [values.length];
    const isRandom = this.random.includes(entry);
    const cells = Array.from(values, (value, k): Cell => {
      const name = `${entry}[${subscripts(k, dim)}]`;
      const group = Number.isNaN(labels[k]) ? undefined : tied.get(labels[k]);
      if (!group) return { entry, name, value, isRandom: false };
      return { entry, name, value: group.first + group.excess / group.count, label: `${entry} ${labels[k]}`, isRandom };
    });
    this.cellsByEntry.set(entry, cells);
    return cells;
  }
}

function once<T>(made: Map<string, T>, name: string, make: (() => T) | undefined): T | undefined {
  if (make && !made.has(name)) made.set(name, make());
  return made.get(name);
}

/** The meaning of one of R WHAM's numbered options. */
export function option<T>(name: string, code: number, meanings: Readonly<Record<number, T>>): T {
  if (code in meanings) return meanings[code];
  const given = Number.isNaN(code) ? "NA" : code;
  return refusal(
    `data$${name}`,
    `has the code ${given}, which is not one of ${Object.keys(meanings).join(", ")}. Correct it in R.`,
  );
}

/** The position that a pointer means. */
export function pointed(name: string, pointer: number, count: number): number {
  if (Number.isInteger(pointer) && pointer >= 1 && pointer <= count) return pointer - 1;
  return refusal(
    `data$${name}`,
    `has ${Number.isNaN(pointer) ? "NA" : pointer}, but must be from 1 to ${count}. Correct it in R.`,
  );
}
