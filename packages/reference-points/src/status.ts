import { normalCdf } from "@wham-ts/autodiff";

/** SSB and F as ratios to their reference points, with the standard errors and the correlation of their logs. */
export interface Ratios {
  readonly ssb: number;
  readonly f: number;
  readonly ssbLogSe: number;
  readonly fLogSe: number;
  readonly correlation: number;
}

/** The chances of the four quarters of a Kobe plot. *Overfished* and *overfishing* are beyond the `Thresholds`. */
export interface Kobe {
  readonly neither: number;
  readonly overfishingOnly: number;
  readonly overfishedOnly: number;
  readonly both: number;
}

/** By default a stock is overfished below this share of its SSB reference point. */
export const OVERFISHED_BELOW = 0.5;

/** The SSB ratio below which a stock is overfished, by default ½; and the F ratio above which there is overfishing, by default 1. */
export interface Thresholds {
  readonly ssb?: number;
  readonly f?: number;
}

const phi = (z: number): number => normalCdf(z) as number;
/** How many standard errors a quantity is beyond a threshold. One that is on it and has no error is not beyond it. */
const standardized = (excess: number, se: number): number =>
  se > 1e-7 ? Math.max(-40, Math.min(40, excess / se)) : excess > 1e-7 ? 40 : -40;

/** P(X < h, Y < k) for standard normals with correlation ρ, by Sheppard's integral over the angle asin ρ. */
function bivariateNormalCdf(h: number, k: number, rho: number): number {
  const intervals = 400;
  const width = Math.asin(Math.max(-1, Math.min(1, rho))) / intervals;
  let integral = 0;
  for (let i = 0.5; i < intervals; i++) {
    integral += Math.exp(-(h * h + k * k - 2 * h * k * Math.sin(i * width)) / (2 * Math.cos(i * width) ** 2));
  }
  return phi(h) * phi(k) + (integral * width) / (2 * Math.PI);
}

/** The logs of the two ratios are taken as bivariate normal. */
export function kobe({ ssb, f, ssbLogSe, fLogSe, correlation }: Ratios, thresholds: Thresholds = {}): Kobe {
  const h = standardized(Math.log((thresholds.ssb ?? OVERFISHED_BELOW) / ssb), ssbLogSe);
  const k = standardized(Math.log(f / (thresholds.f ?? 1)), fLogSe);
  const both = Math.max(0, phi(h) + phi(k) - 1, Math.min(phi(h), phi(k), bivariateNormalCdf(h, k, -correlation)));
  return {
    neither: Math.max(0, 1 - phi(h) - phi(k) + both),
    overfishingOnly: Math.max(0, phi(k) - both),
    overfishedOnly: Math.max(0, phi(h) - both),
    both,
  };
}

/** The chance that a lognormal quantity is below or above a threshold. */
export const chanceOf = (side: "below" | "above", threshold: number, value: number, logSe: number): number =>
  phi(standardized((side === "below" ? 1 : -1) * Math.log(threshold / value), logSe));
