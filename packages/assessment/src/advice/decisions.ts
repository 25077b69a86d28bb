// The rules that ask for a chance: P*, and rebuilding. Each is turned into one catch or one F, which every future then takes.
import { currentValue, sum } from "@wham-ts/autodiff";
import { evaluate, type Fit, normalQuantile, quantile, Random } from "@wham-ts/laplace";
import { logSdOf } from "@wham-ts/likelihoods";
import type { Advice, FishingRule, Model, PluginOptions, RiskRule, Scenario } from "@wham-ts/model";
import { membersOf } from "@wham-ts/model/lists";
import { type NoAnswer, yardsticksOf } from "@wham-ts/reference-points";
import { modelFunction } from "../equations/model-function.js";
import { project } from "./projection.js";
import { planFrom, rebuildingF } from "./rebuilding.js";
import { reportedCatchesIn } from "./totals.js";
import { pointOf, type World, worldsOf } from "./worlds.js";

/** Each draw is taken together with its mirror image, which leaves a chance uncertain by about 0.01. */
const PAIRS = 500;

/** The same random numbers, with the sign of every normal one changed. */
class Mirrored extends Random {
  constructor(private readonly seed: string) {
    super(seed);
  }

  override stream(name: number | string): Random {
    return new Mirrored(`${this.seed}/${name}`);
  }

  override normal(): number {
    return -super.normal();
  }
}

type Rule<Kind> = Extract<RiskRule, { kind: Kind }>;

export interface DecidedAdvice extends Advice {
  /** By catch option, the share of the simulated futures in which its catch overfishes against this point. */
  readonly overfishing?: { readonly of: RiskRule["of"]; readonly chances: readonly (number | null)[] };
}

/** That of a scenario's last year, as it counts against a quota. */
function lastCatch(world: World, scenario: Scenario): number | NoAnswer {
  const { fishing, basis } = scenario;
  // A weight within the year may lie between this year's and the next one's, so the next is projected too.
  const projection = world.project({ ...scenario, fishing: [...fishing, { kind: "previous" }] });
  if (projection.projected.length < fishing.length) return { reason: projection.reason ?? "" };
  return currentValue(sum(reportedCatchesIn(projection, projection.projected[fishing.length - 1], basis))) || 0;
}

/** The catch of the last of some years, had it been fished at the reference point's F. */
function catchAtPoint(model: Model, world: World, before: Scenario, { of }: Rule<"pStar">): number | NoAnswer {
  const point = of === "given" ? undefined : world.point(of);
  if (point && "reason" in point) return point;
  const fbar = yardsticksOf(model.advice.settings.given ?? {}).overfishing;
  if (!point && !fbar) return { reason: "there is no given Fbar to overfish against" };
  const rule: FishingRule = point ? { kind: "f", value: point.f } : { kind: "fbar", value: fbar ?? 0 };
  return lastCatch(world, { ...before, fishing: [...before.fishing, rule] });
}

/** The futures' answers in ascending order, if nearly all have one. */
export function inOrder(all: readonly (number | NoAnswer)[]): Float64Array | NoAnswer {
  const [found, none] = [
    all.filter((each) => typeof each === "number"),
    all.filter((each) => typeof each !== "number"),
  ];
  return none.length > 0.05 * all.length
    ? {
        reason: `the rule has no answer in ${none.length} of ${all.length} draws of the estimates, where ${none[0].reason}`,
      }
    : Float64Array.from(found).sort();
}

class Decider {
  /** The futures' answers to a question, in ascending order. Options that differ only in their chance share them. */
  private readonly answers = new Map<string, Float64Array | NoAnswer>();
  /** At the estimates, with no new random deviations. */
  private readonly estimated: World;

  constructor(
    private readonly model: Model,
    private readonly fit: Fit,
    private readonly options: PluginOptions,
  ) {
    const population = evaluate(modelFunction(model, { ...options, observations: false }), fit.values, {
      unknown: "mean",
    });
    this.estimated = {
      project: (scenario) => project(population, scenario),
      point: (kind) => pointOf(population, kind),
    };
  }

  decided(scenario: Scenario): Scenario {
    const fishing: FishingRule[] = [];
    for (const [k, rule] of scenario.fishing.entries()) {
      const before = { ...scenario, fishing: [...fishing] };
      const begun =
        rule.kind === "rebuild"
          ? scenario.fishing.findIndex((each) => JSON.stringify(each) === JSON.stringify(rule))
          : k;
      if (!isRiskRule(rule)) fishing.push(rule);
      else if (begun < k) fishing.push(fishing[begun]);
      else {
        // A projection stops at its first rule that has no answer, and says why.
        const { reason } = k > 0 ? this.estimated.project(before) : { reason: undefined };
        const answer = reason
          ? { reason }
          : rule.kind === "pStar"
            ? this.pStar(before, rule)
            : this.rebuilding(before, rule);
        fishing.push("kind" in answer ? answer : { ...rule, reason: answer.reason.replace(/^In \d+, |\.$/g, "") });
      }
    }
    return { ...scenario, fishing };
  }

  /** With a simulated P* among the options, its futures give every option's chance of overfishing at no further cost. */
  overfishing(asked: readonly Scenario[], decided: readonly Scenario[]): DecidedAdvice["overfishing"] {
    const ownRule = ({ fishing }: Scenario): FishingRule => fishing[fishing.length - 2];
    const k = asked.map(ownRule).findIndex((rule) => rule.kind === "pStar" && !rule.cv);
    if (k < 0 || isRiskRule(ownRule(decided[k]))) return undefined;
    const rule = ownRule(asked[k]) as Rule<"pStar">;
    const catches = this.catchesAtPoint({ ...decided[k], fishing: decided[k].fishing.slice(0, -2) }, rule);
    if ("reason" in catches) return undefined;
    const chances = decided.map((scenario) => {
      const quota = lastCatch(this.estimated, { ...scenario, fishing: scenario.fishing.slice(0, -1) });
      return typeof quota === "number" ? catches.filter((most) => most < quota).length / catches.length : null;
    });
    return { of: rule.of, chances };
  }

  private catchesAtPoint(before: Scenario, rule: Rule<"pStar">): Float64Array | NoAnswer {
    return this.inFutures(before, rule, (world) => catchAtPoint(this.model, world, before, rule));
  }

  private pStar(before: Scenario, rule: Rule<"pStar">): FishingRule | NoAnswer {
    const atPoint = catchAtPoint(this.model, this.estimated, before, rule);
    if (typeof atPoint !== "number") return atPoint;
    if (rule.cv) return { kind: "catch", value: atPoint * Math.exp(normalQuantile(rule.chance) * logSdOf(rule.cv)) };
    const catches = this.catchesAtPoint(before, rule);
    return "reason" in catches ? catches : { kind: "catch", value: quantile(catches, rule.chance) ?? 0 };
  }

  private rebuilding(before: Scenario, rule: Rule<"rebuild">): FishingRule | NoAnswer {
    const { reason } = this.estimated.project({ ...before, fishing: [...before.fishing, { kind: "f", value: 0.2 }] });
    const guess = reason ? { reason } : rebuildingF(this.model, this.estimated, before, rule, 0.2);
    if (typeof guess !== "number") return guess;
    const levels = this.inFutures(before, rule, (world) =>
      rebuildingF(this.model, world, before, rule, Math.max(0, Math.min(2, guess))),
    );
    return "reason" in levels ? levels : planFrom(levels, rule);
  }

  private inFutures(
    before: Scenario,
    rule: RiskRule,
    ask: (world: World) => number | NoAnswer,
  ): Float64Array | NoAnswer {
    const key = JSON.stringify([
      { ...before, name: "" },
      { ...rule, chance: 0 },
    ]);
    const answers = this.answers.get(key) ?? this.simulated(ask);
    this.answers.set(key, answers);
    return answers;
  }

  private simulated(ask: (world: World) => number | NoAnswer): Float64Array | NoAnswer {
    const worlds = worldsOf(this.model, this.fit, this.options);
    if (!worlds) return { reason: "the rule needs standard errors, from a fit that has converged" };
    const all = membersOf([1, PAIRS]).flatMap((k) =>
      [new Random(`advice/${k}`), new Mirrored(`advice/${k}`)].map((random) => ask(worlds(random))),
    );
    return inOrder(all);
  }
}

const isRiskRule = (rule: FishingRule): rule is RiskRule => rule.kind === "pStar" || rule.kind === "rebuild";

/** A model's advice, with a catch in place of each P* and an F in place of each rebuilding plan. */
export function decidedAdvice(model: Model, fit: () => Fit, options: PluginOptions): DecidedAdvice {
  const { advice } = model;
  if (![...advice.projections, ...advice.catchOptions].some(({ fishing }) => fishing.some(isRiskRule))) return advice;
  const decider = new Decider(model, fit(), options);
  const decided = (scenarios: readonly Scenario[]): Scenario[] =>
    scenarios.map((scenario) => decider.decided(scenario));
  const [projections, catchOptions] = [decided(advice.projections), decided(advice.catchOptions)];
  return { ...advice, projections, catchOptions, overfishing: decider.overfishing(advice.catchOptions, catchOptions) };
}
