import { between, expectClose, forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Cholesky, densePattern } from "../src/index.js";

/** A diagonally dominant matrix with these off-diagonal entries. */
function dominant(size, links) {
  const off = links.filter(([i, j]) => i !== j).map(([i, j, value = -1]) => [i, j, value]);
  const diagonal = new Array(size).fill(0.5);
  for (const [i, j, value] of off) for (const row of [i, j]) diagonal[row] += Math.abs(value);
  const entries = [...diagonal.map((value, i) => [i, i, value]), ...off];
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  const times = (x) => {
    const y = new Array(size).fill(0);
    for (const [i, j, value] of entries) {
      y[i] += value * x[j];
      if (i !== j) y[j] += value * x[i];
    }
    return y;
  };
  return { pattern: { size, rows, columns }, values, times };
}

const unit = (size, j) => Array.from({ length: size }, (_, i) => Number(i === j));
const matrices = fc.integer({ min: 1, max: 30 }).chain((size) => {
  const index = fc.nat(size - 1);
  return fc
    .array(fc.tuple(index, index, between(-1, 1)), { maxLength: 4 * size, size: "max" })
    .map((links) => dominant(size, links));
});

describe.each(["webassembly", "javascript"])("on %s", (backend) => {
  test("the solution, the determinant and the selected inverse agree with dense algebra", () => {
    forAll(matrices, ({ pattern, values, times }) => {
      const factor = new Cholesky(pattern, { backend });
      const dense = new Matrix(Array.from({ length: pattern.size }, (_, j) => times(unit(pattern.size, j))));
      const b = Array.from({ length: pattern.size }, (_, i) => Math.sin(i + 1));
      expect(factor.update(values)).toBe(true);
      expectClose(times(factor.solve(b)), b);
      expectClose(factor.correlate(factor.whiten(b)), factor.solve(b));
      expectClose(factor.logDeterminant(), Math.log(determinant(dense)));
      const full = inverse(dense);
      expectClose(
        factor.selectedInverse(),
        pattern.rows.map((i, e) => full.get(i, pattern.columns[e])),
      );
    });
  });

  test("an indefinite matrix is an ordinary outcome, which a ridge mends", () => {
    const factor = new Cholesky(densePattern(2), { backend });
    expect(factor.update([1, 2, 1])).toBe(false);
    expect(factor.failedRow).toBe(1);
    expect(() => factor.solve([1, 1])).toThrow(/no factor/);
    expect(factor.update([1, Number.NaN, 1])).toBe(false);
    expect(factor.update([1, 2, 1], 2)).toBe(true);
    expectClose(factor.logDeterminant(), Math.log(5));
  });
});

describe("the ordering", () => {
  const range = (n) => [...Array(n).keys()];
  /** Shuffles the rows, so that the given order is no help, and checks the factor before it returns its size. */
  function entriesOf(size, links) {
    const shuffled = links.map((link) => link.map((row) => (row * 7919) % size));
    const { pattern, values, times } = dominant(size, shuffled);
    const factor = new Cholesky(pattern);
    factor.update(values);
    const column = factor.solve(unit(size, 5));
    expectClose(times(column), unit(size, 5));
    const selected = factor.selectedInverse();
    const inRow = range(values.length).filter((e) => pattern.rows[e] === 5);
    expectClose(
      inRow.map((e) => selected[e]),
      inRow.map((e) => column[pattern.columns[e]]),
    );
    return factor.entries;
  }

  test("keeps a band with two dense rows narrow", () => {
    const band = range(1500).flatMap((i) => range(Math.min(i, 10)).map((k) => [i, i - k - 1]));
    const dense = range(1500).flatMap((i) => [
      [1500, i],
      [1501, i],
    ]);
    expect(entriesOf(1502, [...band, ...dense])).toBeLessThanOrEqual(1502 * 13);
  });

  test("on a 60 × 60 grid, needs under a third of the band", () => {
    const links = range(3600).flatMap((i) => [...(i % 60 ? [[i, i - 1]] : []), ...(i >= 60 ? [[i, i - 60]] : [])]);
    expect(entriesOf(3600, links)).toBeLessThan((3600 * 61) / 3);
  });

  test("with crossed effects, fills in only the smaller factor", () => {
    const links = range(3000).flatMap((subject) =>
      range(6).map((k) => [subject, 3000 + ((subject * (k + 1) + 31 * k) % 200)]),
    );
    expect(entriesOf(3200, links)).toBeLessThanOrEqual(3000 * 7 + (200 * 201) / 2);
  });
});

test("an entry outside the matrix is refused", () => {
  expect(() => new Cholesky({ size: 2, rows: [2], columns: [0] })).toThrow(/outside/);
});
