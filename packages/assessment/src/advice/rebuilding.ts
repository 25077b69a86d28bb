// The F of a rebuilding plan: in one world, and then with a given chance among many.
import { currentValue } from "@wham-ts/autodiff";
import { quantile } from "@wham-ts/laplace";
import type { FishingRule, Model, RiskRule, Scenario } from "@wham-ts/model";
import { membersOf, rounded } from "@wham-ts/model/lists";
import type { NoAnswer } from "@wham-ts/reference-points";
import { totalSsb } from "./totals.js";
import type { World } from "./worlds.js";

type Rebuilding = Extract<RiskRule, { kind: "rebuild" }>;

/** No plan is sought beyond this full F. */
const HARDEST = 5;
/** Of the log of SSB over its target, in one future. */
const NEAR_TARGET = 1e-3;

/** The greatest constant F with which a world reaches its target in time. It is −1 if not even a closure does. */
export function rebuildingF(
  model: Model,
  world: World,
  before: Scenario,
  { of, by }: Rebuilding,
  guess: number,
): number | NoAnswer {
  const point = of === "given" ? { ssb: model.advice.settings.given?.ssbTarget } : world.point(of);
  if ("reason" in point) return point;
  const { ssb: target } = point;
  if (!target) return { reason: "there is no given ssbTarget to rebuild to" };
  const years = membersOf([model.years[1] + before.fishing.length + 1, by]);
  const excess = (value: number): number => {
    const projection = world.project({
      ...before,
      fishing: [...before.fishing, ...years.map(() => ({ kind: "f", value }) as const)],
    });
    return Math.log(
      (currentValue(totalSsb(projection, projection.conditions.length - 1)) || Number.MIN_VALUE) / target,
    );
  };
  // The log of SSB falls almost in a straight line with F, so secants find the root in a few steps.
  let [f, next, here] = [guess, 1.25 * guess + 0.02, excess(guess)];
  for (let step = 0; step < 20 && Math.abs(here) > NEAR_TARGET; step++) {
    const there = excess(next);
    if (next === 0 && there < 0) return -1;
    if (next === HARDEST && there > 0) return HARDEST;
    const slope = (there - here) / (next - f);
    [f, here, next] = [
      next,
      there,
      slope < 0 ? Math.max(0, Math.min(HARDEST, next - there / slope)) : there > 0 ? HARDEST : 0,
    ];
  }
  return f;
}

/** `levels` are the worlds' own Fs, in ascending order. */
export function planFrom(levels: Float64Array, rule: Rebuilding): FishingRule | NoAnswer {
  const value = quantile(levels, 1 - rule.chance) ?? 0;
  if (value >= HARDEST)
    return {
      reason: `the stock is at its target in ${rule.by} at any F up to ${HARDEST}, so there is nothing to rebuild`,
    };
  if (value >= 0) return { kind: "f", value };
  const best = Math.round((100 * levels.filter((f) => f >= 0).length) / levels.length);
  return {
    reason: `no F rebuilds the stock by ${rule.by} with a chance of ${rounded(100 * rule.chance)}%: without fishing the chance is ${best}%. Allow more years, or a lower chance`,
  };
}
