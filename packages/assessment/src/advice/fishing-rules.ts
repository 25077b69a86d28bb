import { currentValue, div, mul, type Real, times, type Vector } from "@wham-ts/autodiff";
import type { Numbers } from "@wham-ts/dynamics";
import type { FishingRule } from "@wham-ts/model";
import {
  type Basis,
  type Conditions,
  fishingAt,
  fishingByFleet,
  fullF,
  type GivenPoints,
  icesFbar,
  NO_FISHING,
  type NoAnswer,
  peakAge,
  takingCatch,
  takingMost,
  withFishing,
  withFleetFactors,
} from "@wham-ts/reference-points";
import type { Equilibrium } from "./equilibrium.js";

/** What a rule may look at in a projected year. */
export interface Situation {
  /** The year's biology, with the mean fishing of the averaging years. */
  readonly average: Conditions;
  readonly last: Conditions;
  readonly previous: Conditions;
  /** What a given catch means. */
  readonly basis?: Basis;
  /** By stock or sex, on 1 January. */
  readonly numbers: readonly Numbers[];
  equilibrium(): Equilibrium;
  fbarOf(conditions: Conditions): Real;
  readonly given?: GivenPoints;
  /** The mature biomass on 1 January. */
  ssbAtStart(): Real;
  /** Next year's SSB if this year's fishing goes on, with every new deviation at its mean. */
  ssbAfter(conditions: Conditions): Real;
  /** By fleet and age, what the steps of a walk since the last year multiply its F by. */
  onward(): readonly (Vector | undefined)[];
}

const NO_PATTERN = {
  reason: "there was no fishing in the averaging years to take a pattern from. Choose other averageYears",
};

function givenF(average: Conditions, value: number | readonly number[]): Conditions | NoAnswer {
  const fishing = fishingByFleet(average);
  const peak = peakAge(fishing);
  const levels = fishing.map((row, f) =>
    typeof value === "number" ? { wanted: value, now: fullF(average) } : { wanted: value[f], now: row[peak] },
  );
  if (levels.some(({ wanted, now }) => wanted >= NO_FISHING && !(currentValue(now) > 0))) return NO_PATTERN;
  return withFleetFactors(
    average,
    levels.map(({ wanted, now }) => (wanted < NO_FISHING ? 0 : div(wanted, now))),
  );
}

function givenFbar(average: Conditions, now: Real, wanted: number): Conditions | NoAnswer {
  if (wanted < NO_FISHING || !(currentValue(fullF(average)) > 0)) return givenF(average, wanted);
  if (!(currentValue(now) > 0))
    return { reason: "no age of Fbar is fished, so no F gives that Fbar. Choose other fbarAges" };
  return withFleetFactors(
    average,
    average.calendar.fleets.map(() => div(wanted, now)),
  );
}

function byIces(situation: Situation): Conditions | NoAnswer {
  const { average, given: { fbarTarget, ssbTrigger, ssbLimit } = {} } = situation;
  if (!fbarTarget || !ssbTrigger)
    return { reason: "ICES's rule has no fbarTarget or no ssbTrigger. Give them under referencePoints.given" };
  const perUnit = givenFbar(average, situation.fbarOf(average), 1);
  if ("reason" in perUnit) return perUnit;
  const at = (fbar: Real): Conditions =>
    withFleetFactors(
      perUnit,
      perUnit.calendar.fleets.map(() => fbar),
    );
  return at(
    icesFbar({ fbarTarget, ssbTrigger, ssbLimit }, situation.ssbAtStart(), (fbar) => situation.ssbAfter(at(fbar))),
  );
}

/** For a simulated future, which must go on: as much of a catch as the stock can give, or else the year before's fishing. */
export function applyRuleAnyway(rule: FishingRule, situation: Situation): Conditions {
  return rule.kind === "catch"
    ? takingMost(situation.average, situation.numbers, rule.value, situation.basis)
    : (applyRule({ kind: "previous" }, situation) as Conditions);
}

/** The year's conditions with the fishing that a rule calls for. */
export function applyRule(rule: FishingRule, situation: Situation): Conditions | NoAnswer {
  const { average } = situation;
  switch (rule.kind) {
    case "average":
      return average;
    case "last":
    case "previous":
      return withFishing(average, situation[rule.kind]);
    case "continue": {
      const factors = situation.onward();
      return withFishing(average, situation.last, (rates, f) => (factors[f] ? times(rates, factors[f]) : rates));
    }
    case "fbar":
      return givenFbar(average, situation.fbarOf(average), rule.value);
    case "f":
      return givenF(average, rule.value);
    case "catch":
      return takingCatch(average, situation.numbers, rule.value, situation.basis);
    case "ices":
      return byIces(situation);
    case "pStar":
    case "rebuild":
      return { reason: rule.reason ?? `the rule ${rule.kind} needs the uncertainty of a fit` };
    default: {
      const point = situation.equilibrium().solve(rule.kind);
      return "reason" in point ? point : fishingAt(average)(mul(rule.share, point.f));
    }
  }
}
