import { normalCdf } from "@wham-ts/autodiff";

/** SSB and F as ratios to their reference points, with the standard errors and the correlation of their logs. */
export interface Ratios {
  /** SSB ÷ its reference point. */
  readonly ssb: number;
  /** F ÷ its reference point. */
  readonly f: number;
  /** The standard error of the log of the SSB ratio. */
  readonly ssbLogSe: number;
  /** The standard error of the log of the F ratio. */
  readonly fLogSe: number;
  /** The correlation of the errors of the two logs. Give 0 if either has no error. */
  readonly correlation: number;
}

/** The chances of the four quarters of a Kobe plot. *Overfished* and *overfishing* are beyond the `Thresholds`. */
export interface Kobe {
  /** The chance that the stock is not overfished and that there is no overfishing. */
  readonly neither: number;
  /** The chance that F is above its threshold while SSB is not below its own. */
  readonly overfishingOnly: number;
  /** The chance that SSB is below its threshold while F is not above its own. */
  readonly overfishedOnly: number;
  /** The chance that the stock is overfished and that there is overfishing too. */
  readonly both: number;
}

/** By default a stock is overfished below this share of its SSB reference point. */
export const OVERFISHED_BELOW = 0.5;

/** Where the quarters of a Kobe plot meet, as ratios to the reference points. */
export interface Thresholds {
  /** The SSB ratio below which a stock is overfished. By default ½. */
  readonly ssb?: number;
  /** The F ratio above which there is overfishing. By default 1. */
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

/** The chance of each quarter of a Kobe plot. The logs of the two ratios are taken as bivariate normal. */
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
