// AssemblyScript: elementary functions of two lanes at once, to within a few units in the last place.
import { INVERSE_ROOT_TWO_PI, TAIL_POLYNOMIAL } from "../src/special";

/** log 2 in two parts, the first short enough to be multiplied exactly by any exponent. */
const LN2_HEAD: f64 = 0.693145751953125;
const LN2_REST: f64 = 1.4286068203094173e-6;
/** Adding 1.5 · 2⁵² leaves a whole number in the low bits of a double. */
const SHIFTER: f64 = 6755399441055744.0;

function both(x: f64): v128 {
  return f64x2.splat(x);
}

/** a + b x */
function linear(a: f64, b: f64, x: v128): v128 {
  return f64x2.add(both(a), f64x2.mul(both(b), x));
}

/** a + b x */
function mulAdd(a: v128, b: v128, x: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, x));
}

function twoToThe(k: v128): v128 {
  return i64x2.shl(f64x2.add(k, both(SHIFTER + 1023)), 52);
}

/** eˣ = 2ᵏ eʳ with |r| ≤ ½ log 2, where Taylor's series to r¹³ is exact. Its terms are paired by Estrin's scheme. */
export function exp(input: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(input, both(-750)), both(710));
  const k = f64x2.nearest(f64x2.mul(x, both(Math.LOG2E)));
  const r = mulAdd(mulAdd(x, k, both(-LN2_HEAD)), k, both(-LN2_REST));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = mulAdd(linear(1.0 / 2, 1.0 / 6, r), linear(1.0 / 24, 1.0 / 120, r), r2);
  const middle = mulAdd(linear(1.0 / 720, 1.0 / 5040, r), linear(1.0 / 40320, 1.0 / 362880, r), r2);
  const high = mulAdd(linear(1.0 / 3628800, 1.0 / 39916800, r), linear(1.0 / 479001600, 1.0 / 6227020800.0, r), r2);
  const series = f64x2.add(both(1), mulAdd(r, mulAdd(low, mulAdd(middle, high, r4), r4), r2));
  // 2ᵏ is applied in two halves, so that it overflows and underflows where eˣ does.
  const half = f64x2.floor(f64x2.mul(k, both(0.5)));
  return f64x2.mul(f64x2.mul(series, twoToThe(half)), twoToThe(f64x2.sub(k, half)));
}

/** log x = k log 2 + 2 atanh((m − 1)/(m + 1)) with x = 2ᵏ m and m within a factor √2 of 1. */
export function log(x: v128): v128 {
  const ordinary = v128.and(f64x2.ge(x, both(f64.MIN_NORMAL_VALUE)), f64x2.le(x, both(f64.MAX_VALUE)));
  if (!i64x2.all_true(ordinary)) return f64x2(Math.log(f64x2.extract_lane(x, 0)), Math.log(f64x2.extract_lane(x, 1)));
  const exponent = i64x2.shr_s(i64x2.sub(x, both(Math.SQRT1_2)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const k = f64x2.sub(i64x2.add(exponent, both(SHIFTER)), both(SHIFTER));
  const s = f64x2.div(f64x2.sub(m, both(1)), f64x2.add(m, both(1)));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const low = mulAdd(linear(2.0 / 3, 2.0 / 5, z), linear(2.0 / 7, 2.0 / 9, z), z2);
  const middle = mulAdd(linear(2.0 / 11, 2.0 / 13, z), linear(2.0 / 15, 2.0 / 17, z), z2);
  const series = mulAdd(low, mulAdd(middle, linear(2.0 / 19, 2.0 / 21, z), z4), z4);
  const small = mulAdd(f64x2.mul(k, both(LN2_REST)), series, f64x2.mul(z, s));
  return mulAdd(f64x2.add(f64x2.add(s, s), small), k, both(LN2_HEAD));
}

export function logistic(x: v128): v128 {
  return f64x2.div(both(1), f64x2.add(both(1), exp(f64x2.neg(x))));
}

function bell(x: v128): v128 {
  return exp(f64x2.mul(f64x2.mul(x, x), both(-0.5)));
}

export function normalDensity(x: v128): v128 {
  return f64x2.mul(bell(x), both(INVERSE_ROOT_TWO_PI));
}

export function normalTail(x: v128): v128 {
  const reciprocal = f64x2.div(both(1), f64x2.add(f64x2.abs(x), both(4)));
  const t = linear(1, -8, reciprocal);
  const t2 = f64x2.mul(t, t);
  const t4 = f64x2.mul(t2, t2);
  let polynomial = both(0);
  for (let k = TAIL_POLYNOMIAL.length - 4; k >= 0; k -= 4) {
    const low = linear(TAIL_POLYNOMIAL[k], TAIL_POLYNOMIAL[k + 1], t);
    polynomial = mulAdd(mulAdd(low, linear(TAIL_POLYNOMIAL[k + 2], TAIL_POLYNOMIAL[k + 3], t), t2), polynomial, t4);
  }
  const tail = f64x2.mul(f64x2.mul(polynomial, reciprocal), bell(x));
  return v128.bitselect(f64x2.neg(tail), tail, f64x2.gt(x, both(0)));
}
