// Wright's function W(z, k) = Σ exp(j z) / (j! Γ(j k)) over j ≥ 1, which is the series in a Tweedie density (Dunn and
// Smyth 2005). How many terms matter depends on the arguments, so it is summed outside the trace. What is traced is its
// Taylor polynomial about the current point, which has the same value and derivatives there.
import { add, detach, log, mul, sub } from "./functions.js";
import { nodeOf, type Real, Traced } from "./real.js";
import { digamma, logGamma, pentagamma, tetragamma, trigamma } from "./special.js";
import { dot } from "./vectors.js";

/** The Hessian of a Laplace objective needs fourth derivatives. */
const ORDER = 4;
const COEFFICIENTS = ((ORDER + 1) * (ORDER + 2)) / 2;
/** A term whose log is this far below the greatest is lost to rounding. */
const NEGLIGIBLE = -40;

/** −log(j! Γ(j k)), and then the Taylor coefficients of Γ(j k) / Γ(j (k + ε)) in ε, from the first. */
function factorsOf(j: number, k: number): number[] {
  const x = j * k;
  const a = -j * digamma(x);
  const b = (-j * j * trigamma(x)) / 2;
  const c = (-(j ** 3) * tetragamma(x)) / 6;
  const d = (-(j ** 4) * pentagamma(x)) / 24;
  const square = a * a;
  return [
    -logGamma(j + 1) - logGamma(x),
    a,
    b + square / 2,
    c + a * (b + square / 6),
    d + a * c + (b * (b + square)) / 2 + (square * square) / 24,
  ];
}

/** Many cells share one k, and with it the costly half of each term. */
const tables = new Map<number, number[][]>();
const [MOST_TABLES, MOST_ROWS] = [32, 1000];

function tableFor(k: number): number[][] {
  if (tables.size > MOST_TABLES) tables.clear();
  const table = tables.get(k) ?? new Array(MOST_ROWS);
  tables.set(k, table);
  return table;
}

function factorsIn(table: number[][], j: number, k: number): number[] {
  if (j >= MOST_ROWS) return factorsOf(j, k);
  table[j] ??= factorsOf(j, k);
  return table[j];
}

/** Σ jᵐ times each term and its coefficient of εⁿ: by m, and within that by n, up to m + n = 4. */
const sums = new Float64Array(COEFFICIENTS);

/** Adds the terms from `from` on, relative to `top`, until they vanish. It is unrolled, since a fit runs it a million times. */
function addTerms(table: number[][], z: number, k: number, top: number, from: number, step: number): void {
  for (let j = from; j >= 1; j += step) {
    const row = factorsIn(table, j, k);
    const height = j * z + row[0] - top;
    if (!(height > NEGLIGIBLE)) return;
    const term = Math.exp(height);
    const first = term * row[1];
    const second = term * row[2];
    const third = term * row[3];
    const square = j * j;
    sums[0] += term;
    sums[1] += first;
    sums[2] += second;
    sums[3] += third;
    sums[4] += term * row[4];
    sums[5] += j * term;
    sums[6] += j * first;
    sums[7] += j * second;
    sums[8] += j * third;
    sums[9] += square * term;
    sums[10] += square * first;
    sums[11] += square * second;
    sums[12] += square * j * term;
    sums[13] += square * j * first;
    sums[14] += square * square * term;
  }
}

/** m! for each of the sums. */
const FACTORIALS = [1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 6, 6, 24];

/** log W, and then the other Taylor coefficients of W(z + δ, k + ε) / W, in the order of the sums. */
function expansion(z: number, k: number): Float64Array {
  const centre = Math.exp((z - k * Math.log(k)) / (1 + k));
  if (!(centre < 1e15)) return sums.fill(Number.NaN);
  const table = tableFor(k);
  const below = Math.max(1, Math.floor(centre));
  const top = below * z + Math.max(factorsIn(table, below, k)[0], z + factorsIn(table, below + 1, k)[0]);
  // Where the terms are spread wide they are also smooth, and every h-th of them stands for h.
  const stride = Math.max(1, Math.floor(Math.sqrt(centre / (1 + k)) / 4));
  sums.fill(0);
  addTerms(table, z, k, top, below, -stride);
  addTerms(table, z, k, top, below + stride, stride);
  for (let at = 1; at < COEFFICIENTS; at++) sums[at] /= sums[0] * FACTORIALS[at];
  sums[0] = top + Math.log(stride * sums[0]);
  return sums;
}

/** log Σ exp(j z) / (j! Γ(j k)) over j ≥ 1, for k > 0. Its derivatives are exact up to the fourth. */
export function logWright(z: Real, k: Real): Real {
  if (typeof z === "number" && typeof k === "number") return expansion(z, k)[0];
  const { graph } = (typeof z === "number" ? k : z) as Traced;
  const [value, ...coefficients] = graph
    .call(expansion, nodeOf(graph, z), nodeOf(graph, k), COEFFICIENTS)
    .map((node) => new Traced(graph, node));
  const [delta, epsilon] = [z, k].map((x) => sub(x, detach(x)));
  const powers: Real[] = [1];
  for (let n = 1; n <= ORDER; n++) powers.push(mul(powers[n - 1], epsilon));
  const rest: Real[] = [1, ...coefficients];
  let polynomial: Real = 0;
  for (let m = ORDER; m >= 0; m--) {
    const count = ORDER + 1 - m;
    polynomial = dot([...rest.splice(-count), polynomial], [...powers.slice(0, count), delta]);
  }
  return add(value, log(polynomial));
}
