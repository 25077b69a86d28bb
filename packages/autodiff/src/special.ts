// Special functions of plain numbers. The kernels import this file too, so it keeps to what TypeScript and
// AssemblyScript share.

export const INVERSE_ROOT_TWO_PI: number = 0.3989422804014327;
const HALF_LOG_TWO_PI: number = 0.9189385332046728;

/**
 * (x + 4) Φ(−x) exp(x²/2) as a polynomial in t = (x − 4)/(x + 4), lowest power first. It interpolates at the
 * Chebyshev points of [−1, 1], and its relative error is below 5e-16 for every x ≥ 0.
 */
export const TAIL_POLYNOMIAL: number[] = [
  0.7552851304157514, -0.6078966419718921, 0.3871374007422269, -0.18652185795965176, 0.06039657489034808,
  -0.007540188966996623, -0.0034796923564507777, 0.0016308184627789688, 0.00013334420755153713, -0.00023109498674854848,
  -1.9076685133202144e-6, 3.514498813160344e-5, 7.145802592193101e-7, -5.921289422115028e-6, -6.249141680900659e-7,
  1.0242368988565404e-6, 2.6468456126470355e-7, -1.5916439391794904e-7, -7.874694430470838e-8, 1.7419125179458914e-8,
  1.6051942514282524e-8, -4.1774838524334276e-10, -1.6858481937278877e-9, -1.493647950995503e-10,
];

export function normalDensity(x: number): number {
  return INVERSE_ROOT_TWO_PI * Math.exp(-0.5 * x * x);
}

/** Φ(x) for x ≤ 0, and Φ(x) − 1 above. */
export function normalTail(x: number): number {
  const reciprocal: number = 1 / (Math.abs(x) + 4);
  const t: number = 1 - 8 * reciprocal;
  let polynomial: number = 0;
  for (let k = TAIL_POLYNOMIAL.length - 1; k >= 0; k--) polynomial = polynomial * t + TAIL_POLYNOMIAL[k];
  const tail: number = polynomial * reciprocal * Math.exp(-0.5 * x * x);
  return x > 0 ? -tail : tail;
}

// The gamma functions are defined here for x > 0. Each climbs by its recurrence to where Stirling's series is exact.
const STIRLING_FROM: number = 12;

/** log Γ(z) less (z − ½) log z − z + ½ log 2π, for large z. */
function stirlingRemainder(z: number): number {
  const r: number = 1 / (z * z);
  return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188 - (r * 691) / 360360))))) / z;
}

export function logGamma(x: number): number {
  if (!(x > 0 && x < Infinity)) return x >= 0 ? Infinity : NaN;
  let z: number = x;
  let product: number = 1;
  for (; z < STIRLING_FROM; z += 1) product *= z;
  return (z - 0.5) * Math.log(z) - z + HALF_LOG_TWO_PI + stirlingRemainder(z) - (z > x ? Math.log(product) : 0);
}

export function digamma(x: number): number {
  if (!(x > 0)) return NaN;
  let z: number = x;
  let climbed: number = 0;
  for (; z < STIRLING_FROM; z += 1) climbed += 1 / z;
  const r: number = 1 / (z * z);
  const series: number =
    1.0 / 12 - r * (1.0 / 120 - r * (1.0 / 252 - r * (1.0 / 240 - r * (1.0 / 132 - (r * 691) / 32760))));
  return Math.log(z) - 0.5 / z - r * series - climbed;
}

export function trigamma(x: number): number {
  if (!(x > 0)) return NaN;
  let z: number = x;
  let climbed: number = 0;
  for (; z < STIRLING_FROM; z += 1) climbed += 1 / (z * z);
  const r: number = 1 / (z * z);
  const series: number = 1.0 / 6 - r * (1.0 / 30 - r * (1.0 / 42 - r * (1.0 / 30 - r * (5.0 / 66 - (r * 691) / 2730))));
  return (1 + 0.5 / z + r * series) / z + climbed;
}

export function tetragamma(x: number): number {
  if (!(x > 0)) return NaN;
  let z: number = x;
  let climbed: number = 0;
  for (; z < STIRLING_FROM; z += 1) climbed += 2 / (z * z * z);
  const r: number = 1 / (z * z);
  const series: number = 0.5 - r * (1.0 / 6 - r * (1.0 / 6 - r * (0.3 - r * (5.0 / 6 - (r * 691) / 210))));
  return -r * (1 + 1 / z + r * series) - climbed;
}

export function pentagamma(x: number): number {
  if (!(x > 0)) return NaN;
  let z: number = x;
  let climbed: number = 0;
  for (; z < STIRLING_FROM; z += 1) climbed += 6 / (z * z * z * z);
  const r: number = 1 / (z * z);
  const series: number = 2 - r * (1 - r * (4.0 / 3 - r * (3 - r * (10 - (r * 691) / 15))));
  return (r * (2 + 3 / z + r * series)) / z + climbed;
}
