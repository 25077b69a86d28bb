import { currentValue, log, mean, type Real, scale } from "@wham-ts/autodiff";
import { byYear } from "@wham-ts/growth";
import type { Context } from "@wham-ts/laplace";
import { type AnnualRecruitment, centred, type Scenario } from "@wham-ts/model";
import { byName, lengthOf, total, yearsOf } from "@wham-ts/model/lists";
import { type Conditions, type NoAnswer, withFishing } from "@wham-ts/reference-points";
import type { Population, Trajectory } from "../equations/assess.js";
import { averageOver, yearsIn, yearsOfInput } from "../equations/averages.js";
import { biologyOf } from "../equations/biology.js";
import { conditionsOf, type View } from "../equations/conditions.js";
import { scopeOf } from "../equations/covariates.js";
import { aManagedYearOn, aYearOn, fishIn, History } from "../equations/history.js";
import { once, withLazy } from "../equations/lazy.js";
import type { Scope } from "../equations/scope.js";
import { onwardFactors } from "../equations/walk.js";
import { type Departures, type LifeCycle, lifeCycleOf, type State, under } from "../equations/year.js";
import { type Equilibrium, equilibriumOf, referenceRecruitment, withoutCentre } from "./equilibrium.js";
import { applyRule, applyRuleAnyway } from "./fishing-rules.js";
import { foresight } from "./foresight.js";
import { prevailingRecruitment } from "./prevailing.js";
import { fbarIn, ssbAtStart } from "./totals.js";

/** A population carried on past its data, under one scenario. */
export interface Projection extends Trajectory {
  /** The positions of the projected years. They stop short of one whose rule has no answer, unless it must go on. */
  readonly projected: readonly number[];
  /** Why a rule had no answer, in the first such year. */
  readonly reason?: string;
  /** What each input was taken to be in a projected year. */
  view(y: number): View;
  /** The equilibrium under a projected year's conditions. */
  equilibrium(y: number): Equilibrium;
}

export interface ProjectionOptions {
  /** Gives the random effects of the new years. By default it is that of the population. */
  readonly context?: Context;
  /** Whether to go on where a rule has no answer, as a simulated future must. See `applyRuleAnyway`. */
  readonly goesOn?: boolean;
  /** By year, conditions that are known already, with their fishing. */
  readonly settled?: readonly (Conditions | undefined)[];
}

function projectedScope({ model, forms }: Scope, context: Context, scenario: Scenario): ReturnType<typeof scopeOf> {
  const scope = scopeOf(model, forms, context, model.years[1] + scenario.fishing.length);
  const first = lengthOf(model.years);
  const { averageYears, covariates, continued } = scenario;
  const data = byName(model.covariates, (covariate) => covariate);
  /** A known covariate is averaged over those of the years that it has. */
  const meanOf = (name: string): Real => {
    const { process, observations } = data[name];
    const years = yearsOf(averageYears.covariates);
    const had = years.filter((year) => process.kind !== "known" || observations.some((each) => each.year === year));
    return mean((had.length > 0 ? had : years).map((year) => scope.state(name, 0, year - model.years[0])));
  };
  return {
    ...scope,
    projectsAfter: model.years[1],
    growthAverage: continued.includes("growth") ? undefined : yearsIn(model, averageYears.growth),
    row: (table, y, input) =>
      y < first ? table[y] : averageOver(yearsOfInput(model, averageYears, input), (each) => table[each]),
    covariate(name, lag, y) {
      const option = covariates[name] ?? "continue";
      if (y < first || option === "continue") return scope.state(name, lag, y);
      if (option === "last") return scope.state(name, lag, first - 1);
      return option === "average" ? meanOf(name) : centred(data[name], option[Math.min(y - first, option.length - 1)]);
    },
  };
}

/** A year class this far below the median one, in logs, has run to its limit of 0. Its log is then any low number. */
const VANISHED = Math.log(1e4);

/** The mean and the sd of some fitted log recruitments, as constants. Those that have vanished are left out. */
export function recruitmentForecast(
  recruitments: readonly Real[],
  after: number,
): NonNullable<AnnualRecruitment["forecast"]> {
  const all = recruitments.map((each) => currentValue(log(each)));
  const median = all.toSorted((a, b) => a - b)[Math.floor(all.length / 2)];
  const logs = all.filter((x) => x > median - VANISHED);
  const centre = total(logs) / logs.length;
  return { after, mean: centre, sd: Math.sqrt(total(logs.map((x) => (x - centre) ** 2)) / (logs.length - 1 || 1)) };
}

function departuresOf({ model }: Scope, scenario: Scenario, history: History, reference: () => Real): Departures {
  const { recruitment, survival, averageYears } = scenario;
  const level = recruitment === "reference" ? reference() : undefined;
  if (history.stock.recruitment.model === "annual") {
    const forecast = recruitmentForecast(
      yearsIn(model, scenario.annualRecruitmentYears).map((y) => history.recruitment(y)),
      model.years[1],
    );
    return { recruitment: level, forecast: recruitment === "continue" ? forecast : { ...forecast, sd: 0 } };
  }
  return {
    recruitment: level,
    deviation({ region, ages }, a) {
      const isRecruitsAlone = ages.length === 1 && a === 0;
      const option = isRecruitsAlone ? recruitment : survival;
      if (option !== "average") return option === "none" ? 0 : undefined;
      if (a === 0 && level !== undefined) return 0;
      return mean(
        yearsIn(model, averageYears[a === 0 ? "recruitment" : "survival"]).map((y) => history.deviation(y, a, region)),
      );
    },
  };
}

/** The same year with so many times the fish, and the same deviations. */
function scaled(life: LifeCycle, state: State, factor: number, conditions: Conditions): State {
  const [numbers, predicted] = [state.numbers, state.predicted].map((table) =>
    table.map((fish) => scale(fish, factor)),
  );
  const [recruits, predictedRecruits] = scale([state.recruits, state.predictedRecruits], factor);
  return under(life, { ...state, numbers, predicted, recruits, predictedRecruits }, conditions);
}

/** A fitted history, ready to go on in a longer scope. */
function resumed(scope: Scope, history: History, { recruitment, mohnsRho }: Scenario, last: Conditions): History {
  const { life } = history;
  const states = mohnsRho
    ? history.states.with(-1, scaled(life, history.states[history.states.length - 1], 1 / (1 + mohnsRho[life.s]), last))
    : history.states;
  const longer = lifeCycleOf(scope, life.s, life.curve?.under(scope));
  if (recruitment !== "reference") return new History(longer, states);
  // A random walk never returns to its centre, so about the reference points' recruitment it starts afresh.
  const state = states[states.length - 1];
  const rows = longer.groups.map(({ ages, deviations }, g) =>
    deviations.year === "random-walk"
      ? state.rows[g]?.map((deviation, k) => (ages[k] === 0 ? 0 : deviation))
      : state.rows[g],
  );
  return new History(longer, states.with(-1, { ...state, rows }));
}

function withGivenBiology({ stocks, ...rest }: Conditions, scenario: Scenario, k: number): Conditions {
  return {
    ...rest,
    stocks: stocks.map((unit, u) => {
      const s = unit.stock ?? u;
      // Given tables serve both sexes, unless the males have their own. A plan that runs beyond them keeps their last year.
      const given = (tables: Scenario["stocks"][number], key: "maturity" | "weight") =>
        ((u > s && tables.male?.[key]) || tables[key])?.slice(0, k + 1).at(-1);
      return {
        ...unit,
        maturity: given(scenario.stocks[s], "maturity") ?? unit.maturity,
        weight: given(scenario.stocks[s], "weight") ?? unit.weight,
        catchWeight: unit.catchWeight.map((weight, f) => given(scenario.fleets[f], "weight") ?? weight),
      };
    }),
  };
}

function viewOf({ model }: Scope, { continued, averageYears }: Scenario, y: number): View {
  return (input, series, isModelled) =>
    isModelled || continued.some((each) => each === input)
      ? series(y)
      : averageOver(yearsOfInput(model, averageYears, input), series);
}

/** Why a scenario cannot even begin. */
function obstacleTo({ model }: Scope, { covariates, recruitment }: Scenario): NoAnswer | undefined {
  const { settings } = model.advice;
  if (recruitment === "reference" && settings.recruitment.years === "annual")
    return { reason: "the reference points have no one recruitment. Give referencePoints.recruitment.years a range" };
  return withoutCentre(model, { ...(recruitment === "reference" && settings.covariates), ...covariates });
}

/** Carries a population on, with no data. Random effects of the new years come from the context, like any others. */
export function project(
  population: Population,
  scenario: Scenario,
  { context = population.biology.scope.context, goesOn = false, settled = [] }: ProjectionOptions = {},
): Projection {
  const scope = projectedScope(population.biology.scope, context, scenario);
  const { model } = scope;
  const biology = once(() => biologyOf(scope));
  const view = (y: number): View => viewOf(scope, scenario, y);
  const averageIn = byYear((y) =>
    withGivenBiology(conditionsOf(biology(), population.fishing, view(y)), scenario, y - population.conditions.length),
  );
  const reference = once(() => prevailingRecruitment(population));
  const equilibriumIn = (y: number, histories: readonly History[]): Equilibrium =>
    equilibriumOf(model, histories, {
      conditions: averageIn(y),
      curves: histories.map(({ curve }) => curve),
      curveYears: [y],
      recruitment:
        model.advice.settings.recruitment.years === "annual"
          ? histories.map((history) => referenceRecruitment(model, history, history.curve, y))
          : reference(),
    });

  const conditions = [...population.conditions];
  const last = conditions[conditions.length - 1];
  let histories = population.histories.map((history) => resumed(scope, history, scenario, last));
  const departures = population.histories.map((history, s) =>
    departuresOf(scope, scenario, history, () => reference()[s]),
  );
  const foresee = once(() => foresight(scope, histories, departures));
  const onward = model.fleets.map(({ walk }, f) => {
    const walking = population.fishing.walks[f];
    return walk && walking && onwardFactors(context, model, walk, walking);
  });
  const projected: number[] = [];
  const obstacle = obstacleTo(scope, scenario);
  let reason: string | undefined;
  for (const rule of scenario.fishing) {
    const y = conditions.length;
    const note = (answer: NoAnswer): void => {
      reason ??= `In ${scope.years[y]}, ${answer.reason}.`;
    };
    const fish = (seen: readonly History[]): Conditions | NoAnswer => {
      const numbers = fishIn(seen, y).map((fish) => fish.numbers);
      const situation = {
        average: averageIn(y),
        last,
        previous: conditions[y - 1],
        numbers,
        basis: scenario.basis,
        equilibrium: () => equilibriumIn(y, seen),
        given: model.advice.settings.given,
        ssbAtStart: () => ssbAtStart({ histories: seen }, y),
        ssbAfter: (each: Conditions) =>
          foresee()(seen, each, withFishing(averageIn(Math.min(y + 1, scope.years.length - 1)), each)),
        fbarOf: (each: Conditions) => fbarIn(model, each),
        onward: () => onward.map((factors) => factors?.(y + 1 - population.conditions.length)),
      };
      const fished = applyRule(rule, situation);
      if (!goesOn || !("reason" in fished)) return fished;
      note(fished);
      return applyRuleAnyway(rule, situation);
    };
    const known = settled[y];
    const next =
      obstacle ??
      (known
        ? { histories: aYearOn(histories, known, departures), conditions: known }
        : aManagedYearOn(histories, averageIn(y), fish, departures));
    if ("reason" in next) {
      note(next);
      break;
    }
    histories = next.histories;
    conditions.push(next.conditions);
    projected.push(y);
  }
  const equilibrium = byYear((y) => equilibriumIn(y, histories));
  return withLazy(
    { covariates: scope.covariates, conditions, histories, projected, reason, view, equilibrium },
    { biology },
  );
}
