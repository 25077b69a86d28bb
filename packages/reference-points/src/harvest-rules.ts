/** What a harvest rule knows when it gives its advice. All of it is as the assessment sees it. */
export interface Perception {
  /** The first year that the advice is for. */
  readonly year: number;
  /** The estimated SSB of the last year that was assessed. */
  readonly ssb: number;
  /** The quota that was last advised. At the first assessment it is the catch of the last historical year. */
  readonly lastAdvice: number;
  /** The prevailing reference point at a percentage of unfished spawning per recruit. Throws if there is none. */
  sprPoint(percent: number): { readonly f: number; readonly ssb: number };
  /** The mean yearly catch of a projection at this full F, as it would be reported. */
  catchAt(f: number): number;
}

/** Gives the quota: the total reported catch, in weight, for each year until the next assessment. */
export type HarvestRule = (perception: Perception) => number;

/** A harvest rule that advises the same catch, whatever the state of the stock. */
export const constantCatch =
  (amount: number): HarvestRule =>
  () =>
    amount;
/** A harvest rule that advises the catch that one full F would take. */
export const constantF =
  (f: number): HarvestRule =>
  ({ catchAt }) =>
    catchAt(f);

/** A share of the F at an SPR percentage. */
export const sprRule =
  (percent: number, share = 1): HarvestRule =>
  ({ catchAt, sprPoint }) =>
    catchAt(share * sprPoint(percent).f);

/** The SPR rule, with F falling in a straight line to 0 as SSB falls from `trigger` to `limit` times its reference point. */
export function hockeyStick(
  percent: number,
  { limit = 0, trigger = 1, share = 1 }: { limit?: number; trigger?: number; share?: number } = {},
): HarvestRule {
  return ({ ssb, catchAt, sprPoint }) => {
    const point = sprPoint(percent);
    return catchAt(share * point.f * Math.max(0, Math.min(1, (ssb / point.ssb - limit) / (trigger - limit))));
  };
}

/** Keeps each new advice within a share of the last. After a closure there is nothing to keep it to. */
export function withChangeLimit(rule: HarvestRule, share: number): HarvestRule {
  return (perception) => {
    const [advice, last] = [rule(perception), perception.lastAdvice];
    return last > 0 ? Math.max(last * (1 - share), Math.min(last * (1 + share), advice)) : advice;
  };
}
