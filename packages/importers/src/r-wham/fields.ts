// R's fields of random effects as deviations.
import type { KeyPath } from "@wham-ts/formats";
import { keyOf, type Label } from "@wham-ts/laplace";
import { total } from "@wham-ts/model/lists";
import { type Cell, describeCells, knownCell } from "./cells.js";
import { type Draft, isSame, type Written } from "./draft.js";
import { CORRELATION, normalNll, parameter } from "./parameters.js";

export interface Column {
  /** By year; or just one, if the field is constant in time. */
  readonly cells: readonly Cell[];
  /** The ages or parameters that it acts on, which may be none. */
  readonly members: readonly (string | number)[];
  /** Those of projected years. */
  readonly future?: readonly Cell[];
}

export interface Density {
  /** One, or one for each of `names`. */
  readonly sd: Cell | readonly Cell[];
  readonly names?: readonly number[];
  /** By the name of each axis. */
  readonly rho: Readonly<Record<string, Cell>>;
}

export interface Field {
  /** Of the key `deviations`. */
  readonly path: KeyPath;
  readonly at?: Label["at"];
  readonly sd: Cell;
  readonly byYear?: { readonly years: readonly number[]; readonly rho: Cell };
  readonly across?: { readonly axis: "age" | "parameter"; readonly rho: Cell };
  readonly columns: readonly Column[];
  /** All that could deviate. */
  readonly elements?: readonly (string | number)[];
  /** R WHAM's own treatment of this field is a defect, so it is integrated as it should be, whatever the map says. */
  readonly isMended?: boolean;
  /** Its cells are not written as starts. */
  readonly hasNoStarts?: boolean;
}

export const NO_CORRELATION = knownCell(0);
export const isIndependent = ({ label, value }: Cell): boolean => !label && value === 0;
export const correlationOf = (theta: number): number => Math.tanh(theta / 2);
export const FIXED_BY_MAP = "has random effects that the map fixes";
const STILL_COVERED =
  "R's likelihood still includes their density, which a model file cannot express. Change the map in R, and save the model again.";

/** The axes, `sd` and `rho`. */
export function densityOf(draft: Draft, path: KeyPath, { sd, names, rho }: Density, isRandom: boolean): Written {
  const axes = Object.entries(rho);
  const correlated = axes.filter(([, cell]) => !isIndependent(cell));
  const rhoOf = ([axis, cell]: [string, Cell]) => [
    axis,
    parameter(draft, [...path, "rho", axis], cell, { link: CORRELATION }),
  ];
  return {
    ...Object.fromEntries(axes.map(([axis, cell]) => [axis, isIndependent(cell) ? "iid" : "ar1"])),
    sd: parameter(draft, [...path, "sd"], sd, { link: "log", names, oneForAll: true }),
    rho: correlated.length > 0 ? Object.fromEntries(correlated.map(rhoOf)) : undefined,
    treatment: isRandom ? undefined : "penalized",
  };
}

/** Gives each cell of a field its variable. It is a fault if any is held or tied. */
export function bindField(draft: Draft, cells: readonly (readonly [Cell, Label])[]): void {
  const held = cells.filter(([{ label }]) => !label).map(([cell]) => cell);
  const tied = cells
    .filter(([cell, label]) => cell.label && !draft.ledger.bind(cell, keyOf(label)))
    .map(([cell]) => cell);
  const unusable = cells.filter(([{ value }]) => !Number.isFinite(value)).map(([cell]) => cell);
  if (held.length > 0) draft.refuseCells(held, FIXED_BY_MAP, STILL_COVERED);
  if (tied.length > 0) draft.refuseCells(tied, "has random effects that the map ties to others", STILL_COVERED);
  if (unusable.length > 0)
    draft.refuseCells(unusable, "has cells in use that are NA or infinite", "Give them values in R.");
}

/** A start that has a density. Those that are integrated out only seed a search, and need few digits. */
export const startOf = (x: number, isRandom: boolean): number => Number(x.toPrecision(isRandom ? 6 : 10));

/** The negative log density of known columns, whose sd is conditional. */
function nllOf(columns: readonly (readonly number[])[], sd: number, byYear: number, across: number): number {
  const [m, n] = [columns.length, columns[0].length];
  const [keptByYear, keptAcross] = [1 - byYear ** 2, 1 - across ** 2];
  const marginal = sd / Math.sqrt(keptByYear * keptAcross);
  const innovation = (c: number, y: number): number => columns[c][y] - (y > 0 ? byYear * columns[c][y - 1] : 0);
  const terms = Array.from({ length: m * n }, (_, k) => {
    const [c, y] = [Math.floor(k / n), k % n];
    const scale = marginal * Math.sqrt((y > 0 ? keptByYear : 1) * (c > 0 ? keptAcross : 1));
    return normalNll(innovation(c, y) - (c > 0 ? across * innovation(c - 1, y) : 0), scale);
  });
  return total(terms);
}

const cellsOf = (columns: readonly Column[]): Cell[] => columns.flatMap(({ cells }) => cells);

/** Accounts for the columns that are left out. False if they cannot be. */
function leaveOut(draft: Draft, field: Field, held: readonly Column[], spare: readonly Column[]): boolean {
  const { path, sd, columns } = field;
  const [byYear, across] = [
    field.byYear?.rho ?? NO_CORRELATION,
    (columns.length > 1 && field.across?.rho) || NO_CORRELATION,
  ];
  const refuse = (own: readonly Column[], problem: string): boolean =>
    draft.refuseCells(cellsOf(own), problem, STILL_COVERED) ?? false;
  if (spare.length > 0) {
    if (!spare[0].cells[0].isRandom) return refuse(spare, "has penalized deviations that affect nothing in the model");
    if (spare.length < columns.length && !isIndependent(across))
      return refuse(spare, "has deviations that affect nothing in the model, but are correlated with others");
    draft.note(
      path,
      `The random effects ${describeCells(cellsOf(spare))} affect nothing in the model, so they are left out. That does not change the nll.`,
    );
  }
  if (held.length === 0) return true;
  if (sd.label || byYear.label || across.label)
    return refuse(held, `${FIXED_BY_MAP}, although their sd or correlation is estimated`);
  if (held.length < columns.length && !isIndependent(across))
    return refuse(held, `${FIXED_BY_MAP}, although they are correlated with others`);
  const values = held.map(({ cells }) => cells.map(({ value }) => value));
  draft.addConstant(
    path,
    nllOf(values, Math.exp(sd.value), correlationOf(byYear.value), correlationOf(across.value)),
    `The map fixes ${values.flat().length} cells of ${held[0].cells[0].entry}, and R's likelihood still includes their density.`,
  );
  return true;
}

/** The key `only`, and the cells by year and column. */
function layoutOf({ byYear, across, elements }: Field, columns: readonly Column[], digits: (cell: Cell) => number) {
  const hasColumns = across !== undefined && (columns.length > 1 || !byYear);
  const only = hasColumns
    ? columns.map(({ members }) => (members.length === 1 ? members[0] : members))
    : columns[0].members;
  const row = (y: number): number[] => columns.map(({ cells }) => digits(cells[y]));
  return {
    hasColumns,
    only: elements && !isSame(only, elements) ? only : undefined,
    value: byYear ? Object.fromEntries(byYear.years.map((year, y) => [year, row(y)])) : row(0),
  };
}

/** The key `deviations`, unless nothing is left of the field. */
export function deviationsOf(draft: Draft, field: Field): Written | undefined {
  const { path, byYear, across, isMended } = field;
  const all = field.columns.filter(({ cells }) => cells.length > 0);
  const held = isMended ? [] : all.filter(({ cells }) => cells.every(({ label }) => !label));
  const spare = all.filter((column) => !held.includes(column) && column.members.length === 0);
  const columns = all.filter((column) => !held.includes(column) && column.members.length > 0);
  const partly = cellsOf(isMended ? [] : spare).filter(({ label }) => !label);
  if (partly.length > 0) return draft.refuseCells(partly, FIXED_BY_MAP, STILL_COVERED);
  if (!isMended && !leaveOut(draft, field, held, spare)) return undefined;

  const known = held.filter(({ cells, members }) => members.length > 0 && cells.some(({ value }) => value !== 0));
  if (known.length > 0 && columns.length > 0)
    return draft.refuseCells(
      cellsOf(known),
      `${FIXED_BY_MAP} at values other than 0, while others are estimated`,
      STILL_COVERED,
    );
  if (known.length > 0) {
    const { hasColumns, only, value } = layoutOf(field, known, (cell) => cell.value);
    return {
      year: byYear && "iid",
      ...(hasColumns && across && { [across.axis]: "iid" }),
      only,
      value,
      estimate: false,
    };
  }
  if (columns.length === 0) return undefined;

  const isRandom = isMended || cellsOf(columns).some((cell) => cell.isRandom);
  const { hasColumns, only, value } = layoutOf(field, columns, (cell) => startOf(cell.value, isRandom));
  const labelled = columns.flatMap(({ cells, members }) =>
    cells.map((cell, y): [Cell, Label] => {
      const column = hasColumns && across && { [across.axis]: members.join("+") };
      return [cell, { name: path.join("."), at: { ...field.at, ...(byYear && { year: byYear.years[y] }), ...column } }];
    }),
  );
  if (isMended) for (const [cell, label] of labelled) draft.ledger.bind(cell, keyOf(label));
  else bindField(draft, labelled);
  for (const { cells, future = [] } of byYear ? columns : []) {
    future.forEach(({ label }, k) => {
      if (label)
        draft.ledger.future.set(
          label,
          (read) => read(cells[cells.length - 1]) * correlationOf(read(byYear?.rho ?? NO_CORRELATION)) ** (k + 1),
        );
    });
  }
  if (field.hasNoStarts) for (const { label = "", value } of cellsOf(columns)) draft.ledger.unwritten.set(label, value);
  if (across && all.length === 1 && across.rho.value !== 0)
    draft.differs(
      path,
      `These deviations have only one age or parameter, so the correlation across them, ${across.rho.name}, is left out. R WHAM may still scale their sd by it.`,
    );

  const rho = {
    ...(byYear && { year: byYear.rho }),
    ...(hasColumns && across && { [across.axis]: columns.length > 1 ? across.rho : NO_CORRELATION }),
  };
  const hasStarts = !isMended && !field.hasNoStarts && cellsOf(columns).some((cell) => cell.value !== 0);
  return { ...densityOf(draft, path, { sd: field.sd, rho }, isRandom), only, value: hasStarts ? value : undefined };
}

/** A column's cells in the model's years, and in any that a projection adds. */
export function overYears(draft: Draft, rows: number, cell: (y: number) => Cell): Pick<Column, "cells" | "future"> {
  const cells = Array.from({ length: rows }, (_, y) => cell(y));
  return { cells: cells.slice(0, draft.Y), future: cells.slice(draft.Y) };
}
