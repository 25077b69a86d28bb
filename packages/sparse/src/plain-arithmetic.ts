import type { Arithmetic } from "./arithmetic.js";
import { type Layout, locate } from "./panels.js";

/** One column at a time in JavaScript: the oracle of the kernels' tests, and the fallback without WebAssembly. */
export function plainArithmetic(layout: Layout): Arithmetic {
  const factor = new Float64Array(layout.length);
  const inverse = new Float64Array(layout.length);
  const vector = new Float64Array(layout.owner.length);
  const columns = Array.from(layout.owner, (panel, j) => {
    const rows = layout.panels[panel].rows.subarray(j - layout.panels[panel].first);
    const start = locate(layout, j, j);
    return { j, rows, l: factor.subarray(start, start + rows.length), z: inverse.subarray(start, start + rows.length) };
  });
  const backwards = [...columns].reverse();
  const below = (l: Float64Array): number[] => [...l.keys()].filter((k) => k > 0 && l[k] !== 0);

  return {
    factor,
    inverse,
    vector,
    factorize() {
      for (const { j, rows, l } of columns) {
        if (!(l[0] > 0 && l[0] < Infinity)) return j;
        l[0] = Math.sqrt(l[0]);
        for (let k = 1; k < l.length; k++) l[k] /= l[0];
        for (const k of below(l)) {
          for (let i = k; i < l.length; i++) factor[locate(layout, rows[i], rows[k])] -= l[i] * l[k];
        }
      }
      return -1;
    },
    solveLower() {
      for (const { j, rows, l } of columns) {
        vector[j] /= l[0];
        for (let k = 1; k < l.length; k++) vector[rows[k]] -= l[k] * vector[j];
      }
    },
    solveUpper() {
      for (const { j, rows, l } of backwards) {
        for (let k = 1; k < l.length; k++) vector[j] -= l[k] * vector[rows[k]];
        vector[j] /= l[0];
      }
    },
    invert() {
      for (const { rows, l, z } of backwards) {
        const entries = below(l);
        for (let i = l.length - 1; i >= 0; i--) {
          let total = i === 0 ? 1 / l[0] : 0;
          for (const k of entries) total -= l[k] * inverse[locate(layout, rows[Math.max(i, k)], rows[Math.min(i, k)])];
          z[i] = total / l[0];
        }
      }
    },
  };
}
