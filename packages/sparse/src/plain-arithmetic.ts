import type { Arithmetic, Places } from "./arithmetic.js";
import { type Layout, locate } from "./panels.js";

/** One column at a time in JavaScript: the oracle of the kernels' tests, and the fallback without WebAssembly. */
export function plainArithmetic(layout: Layout, places: Places): Arithmetic {
  const factor = new Float64Array(layout.length);
  const inverse = new Float64Array(layout.length);
  const entries = new Float64Array(places.entries.length);
  const [given, vector] = [0, 0].map(() => new Float64Array(layout.owner.length));
  const columns = Array.from(layout.owner, (panel, j) => {
    const rows = layout.panels[panel].rows.subarray(j - layout.panels[panel].first);
    const start = locate(layout, j, j);
    return { j, rows, l: factor.subarray(start, start + rows.length), z: inverse.subarray(start, start + rows.length) };
  });
  const backwards = [...columns].reverse();
  const below = (l: Float64Array): number[] => [...l.keys()].filter((k) => k > 0 && l[k] !== 0);

  return {
    factor,
    entries,
    vector: given,
    assemble() {
      factor.fill(0);
      for (let e = 0; e < entries.length; e++) factor[places.entries[e]] += entries[e];
    },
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
    solve(lower, upper) {
      for (let row = 0; row < given.length; row++) vector[places.rows[row]] = given[row];
      for (const { j, rows, l } of lower ? columns : []) {
        vector[j] /= l[0];
        for (let k = 1; k < l.length; k++) vector[rows[k]] -= l[k] * vector[j];
      }
      for (const { j, rows, l } of upper ? backwards : []) {
        for (let k = 1; k < l.length; k++) vector[j] -= l[k] * vector[rows[k]];
        vector[j] /= l[0];
      }
      for (let row = 0; row < given.length; row++) given[row] = vector[places.rows[row]];
    },
    invert() {
      for (const { rows, l, z } of backwards) {
        const others = below(l);
        for (let i = l.length - 1; i >= 0; i--) {
          let total = i === 0 ? 1 / l[0] : 0;
          for (const k of others) total -= l[k] * inverse[locate(layout, rows[Math.max(i, k)], rows[Math.min(i, k)])];
          z[i] = total / l[0];
        }
      }
      for (let e = 0; e < entries.length; e++) entries[e] = inverse[places.entries[e]];
    },
  };
}
