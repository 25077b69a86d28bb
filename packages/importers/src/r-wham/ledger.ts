// Which variable of the model each of R's labels has become. One table serves the import and the way back to R.
import type { Values } from "@wham-ts/laplace";
import type { Model, Parameter } from "@wham-ts/model";
import type { Cell } from "./cells.js";

/** Gives a cell's value in a fit. */
export type Read = (cell: Cell) => number;

/** A projection's numbers on 1 January, by the names of the stock and region, and the positions of the year and age. */
export type Projected = (stock: string, region: string, year: number, age: number) => number | undefined;

/** A variable by its key; or an element of a parameter, whose key is known only once the file is resolved. */
type Variable = string | { readonly path: string; readonly element: number; readonly find?: Finder };
export type Finder = (model: Model) => Parameter | null | undefined;

interface Derivation {
  /** The cell that stands for it in the model. */
  readonly via: Cell;
  value(read: Read): number;
}

/** This is not the ledger of records that the other imports print. */
export class Ledger {
  readonly variables = new Map<string, Variable>();
  /** Labels whose starts a model file has no key for. */
  readonly unwritten = new Map<string, number>();
  /** Labels that are not estimated here, and take a value other than their own. */
  readonly settled = new Map<string, number>();
  /** The labels of projected years. */
  readonly future = new Map<string, (read: Read, projected?: Projected) => number | undefined>();
  private readonly derivations = new Map<string, Map<string, Derivation>>();

  /** False if the label already has a variable. */
  bind({ label }: Cell, variable: Variable): boolean {
    if (label === undefined || this.variables.has(label)) return false;
    this.variables.set(label, variable);
    return true;
  }

  /** The cell in other terms. Those with one label and one `how` are still one parameter. */
  restated(cell: Cell, how: string, value: number, back: (restated: number, read: Read) => number): Cell {
    if (cell.label === undefined) return { ...cell, value };
    const via = { ...cell, value, label: `${cell.label}, ${how}` };
    const known = this.derivations.get(cell.label) ?? new Map<string, Derivation>();
    this.derivations.set(cell.label, known.set(how, { via, value: (read) => back(read(via), read) }));
    return via;
  }

  shifted(cell: Cell, shift: number): Cell {
    if (Math.abs(shift) < 1e-13) return cell;
    return this.restated(cell, `plus ${shift.toPrecision(10)}`, cell.value + shift, (x) => x - shift);
  }

  private derivationsOf(label: string): Derivation[] {
    return [...(this.derivations.get(label)?.values() ?? [])].filter(({ via }) => this.uses(via) > 0);
  }

  /** In how many different terms the model has this parameter. At 0 it is idle, and above 1 a tie is lost. */
  uses({ label }: Cell): number {
    if (label === undefined) return 0;
    return this.derivationsOf(label).reduce((sum, { via }) => sum + this.uses(via), Number(this.variables.has(label)));
  }

  /** `keys` are those of the variables, by label. */
  reader(keys: ReadonlyMap<string, string>, values: Values, projected?: Projected): Read {
    const read: Read = ({ label, value }) => {
      if (label === undefined) return value;
      return (
        values.get(keys.get(label) ?? "") ??
        this.derivationsOf(label)[0]?.value(read) ??
        this.settled.get(label) ??
        this.future.get(label)?.(read, projected) ??
        value
      );
    };
    return read;
  }
}
