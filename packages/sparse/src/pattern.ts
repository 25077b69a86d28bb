/** Where a symmetric matrix has entries. Each pair is given once, in either triangle; repeated entries add up. */
export interface Pattern {
  /** The number of rows, and of columns. */
  readonly size: number;
  /** The row of each entry, from 0. The matrix's values are given in this same order. */
  readonly rows: ArrayLike<number>;
  /** The column of each entry, from 0. */
  readonly columns: ArrayLike<number>;
}

/** For each row, the other rows that it shares an entry with. */
export type Adjacency = readonly (readonly number[])[];

/** The whole lower triangle, row by row. */
export function densePattern(size: number): Pattern {
  const rows = new Int32Array((size * (size + 1)) / 2);
  const columns = new Int32Array(rows.length);
  for (let row = 0, entry = 0; row < size; row++) {
    for (let column = 0; column <= row; column++, entry++) {
      rows[entry] = row;
      columns[entry] = column;
    }
  }
  return { size, rows, columns };
}

/** Whether it is what `densePattern` gives. */
export function isDense({ size, rows, columns }: Pattern): boolean {
  if (size === 0 || rows.length !== (size * (size + 1)) / 2 || columns.length !== rows.length) return false;
  for (let row = 0, entry = 0; row < size; row++) {
    for (let column = 0; column <= row; column++, entry++)
      if (rows[entry] !== row || columns[entry] !== column) return false;
  }
  return true;
}

export function adjacencyOf({ size, rows, columns }: Pattern): Adjacency {
  if (rows.length !== columns.length) throw new RangeError("A pattern needs as many rows as columns");
  const neighbours: number[][] = Array.from({ length: size }, () => []);
  for (let entry = 0; entry < rows.length; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    if (!neighbours[row] || !neighbours[column]) {
      throw new RangeError(`Entry (${row}, ${column}) is outside a matrix of size ${size}`);
    }
    if (row === column) continue;
    neighbours[row].push(column);
    neighbours[column].push(row);
  }
  return neighbours;
}
