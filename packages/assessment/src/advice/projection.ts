import { currentValue, log, mean, type Real } from "@wham-ts/autodiff";
import type { AnnualRecruitment, Scenario } from "@wham-ts/model";
import { lengthOf, total } from "@wham-ts/model/lists";
import type { Conditions } from "@wham-ts/reference-points";
import type { Population, Trajectory } from "../equations/assess.js";
import { averageOver, yearsIn } from "../equations/averages.js";
import { type Biology, biologyOf } from "../equations/biology.js";
import { conditionsOf, type View } from "../equations/conditions.js";
import { scopeOf } from "../equations/covariates.js";
import { type Departures, type History, settleFishing } from "../equations/history.js";
import { stockRecruitOf } from "../equations/recruitment.js";
import type { Scope } from "../equations/scope.js";
import { type Equilibrium, equilibriumOf, referenceRecruitment } from "./equilibrium.js";
import { applyRule } from "./fishing-rules.js";

export interface Projection extends Trajectory {
  /** The positions of the projected years. They stop short of one whose rule has no answer. */
  readonly projected: readonly number[];
  readonly reason?: string;
  /** What each input was taken to be in a projected year. */
  view(y: number): View;
  equilibrium(y: number): Equilibrium;
}

function projectedScope({ model, forms, context }: Scope, scenario: Scenario): ReturnType<typeof scopeOf> {
  const scope = scopeOf(model, forms, context, model.years[1] + scenario.fishing.length);
  const first = lengthOf(model.years);
  const { averageYears, covariates, continued } = scenario;
  return {
    ...scope,
    growthAverage: continued.includes("growth") ? undefined : yearsIn(model, averageYears.growth),
    row: (table, y) =>
      y < first ? table[y] : averageOver(yearsIn(model, averageYears.stockWeight), (each) => table[each]),
    covariate(name, lag, y) {
      const option = covariates[name] ?? "continue";
      if (y < first || option === "continue") return scope.state(name, lag, y);
      if (option === "last") return scope.state(name, lag, first - 1);
      return option === "average"
        ? mean(yearsIn(model, averageYears.covariates).map((each) => scope.state(name, 0, each)))
        : option[y - first];
    },
  };
}

/** The mean and the sd of some fitted log recruitments, as constants. */
export function recruitmentForecast(
  recruitments: readonly Real[],
  after: number,
): NonNullable<AnnualRecruitment["forecast"]> {
  const logs = recruitments.map((each) => currentValue(log(each)));
  const centre = total(logs) / logs.length;
  return { after, mean: centre, sd: Math.sqrt(total(logs.map((x) => (x - centre) ** 2)) / (logs.length - 1)) };
}

function departuresOf({ model }: Scope, scenario: Scenario, history: History): Departures {
  const { recruitment, survival, averageYears } = scenario;
  const level = recruitment === "reference" ? referenceRecruitment(model, history, history.curve, 0) : undefined;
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
      return mean(
        yearsIn(model, averageYears[a === 0 ? "recruitment" : "survival"]).map((y) => history.deviation(y, a, region)),
      );
    },
  };
}

function withGivenBiology({ calendar, stocks }: Conditions, scenario: Scenario, k: number): Conditions {
  return {
    calendar,
    stocks: stocks.map((stock, s) => ({
      ...stock,
      maturity: scenario.stocks[s].maturity?.[k] ?? stock.maturity,
      weight: scenario.stocks[s].weight?.[k] ?? stock.weight,
      catchWeight: stock.catchWeight.map((weight, f) => scenario.fleets[f].weight?.[k] ?? weight),
    })),
  };
}

function viewOf({ scope: { model } }: Biology, { continued, averageYears }: Scenario, y: number): View {
  return (input, series, isModelled) =>
    isModelled || continued.some((each) => each === input)
      ? series(y)
      : averageOver(yearsIn(model, averageYears[input]), series);
}

/** Carries a population on, with no data. Random effects of the new years come from the context, like any others. */
export function project(population: Population, scenario: Scenario): Projection {
  const scope = projectedScope(population.biology.scope, scenario);
  const { model } = scope;
  const biology = biologyOf(scope);
  const histories = population.histories.map((history, s) => history.continued(scope, stockRecruitOf(biology, s)));
  const departures = histories.map((history) => departuresOf(scope, scenario, history));
  const conditions = [...population.conditions];
  const last = conditions[conditions.length - 1];
  const equilibria: Equilibrium[] = [];
  const projected: number[] = [];
  const projection = {
    biology,
    covariates: scope.covariates,
    conditions,
    histories,
    projected,
    view: (y: number) => viewOf(biology, scenario, y),
    equilibrium: (y: number) => equilibria[y],
  };

  for (const [k, rule] of scenario.fishing.entries()) {
    const y = conditions.length;
    const average = withGivenBiology(conditionsOf(biology, population.fishing, projection.view(y)), scenario, k);
    histories.forEach((history, s) => {
      history.live(y, average);
      history.advance(y, departures[s]);
    });
    equilibria[y] = equilibriumOf(model, histories, {
      conditions: average,
      curves: histories.map(({ curve }) => curve),
      curveYears: [y],
      year: y,
    });
    let reason: string | undefined;
    const fish = (): Conditions | undefined => {
      const fished = applyRule(rule, {
        average,
        last,
        previous: conditions[y - 1],
        numbers: histories.map(({ numbers }) => numbers[y]),
        equilibrium: () => equilibria[y],
      });
      if ("reason" in fished) reason = fished.reason;
      else conditions[y] = fished;
      return reason ? undefined : conditions[y];
    };
    settleFishing(histories, y, fish, { respawn: scenario.recruitment !== "reference" });
    if (reason)
      return { ...projection, conditions: conditions.slice(0, y), reason: `In ${scope.years[y]}, ${reason}.` };
    projected.push(y);
  }
  return projection;
}
