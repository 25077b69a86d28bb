import { div, sum, type Vector } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import type { Scenario } from "@wham-ts/model";
import { byName, mapValues, positions } from "@wham-ts/model/lists";
import { catchesOf, fishingByFleet, fullF, type ReferencePoint } from "@wham-ts/reference-points";
import { KINDS } from "../advice/equilibrium.js";
import { equilibriaOf } from "../advice/prevailing.js";
import { project } from "../advice/projection.js";
import type { Population, Trajectory } from "../equations/assess.js";
import { inYear } from "../equations/conditions.js";
import { type Draft, unlessEmpty } from "./draft.js";
import { perRecruitCurve, referencePointResult, solveAll } from "./reference-points.js";
import { settle, settleStatus, standing, statusResult } from "./status.js";
import { fbarIn, over, tableOver, totalSsb, trajectoryResult } from "./trajectory.js";
import type { AdviceResult, CatchOption, ProjectionResult, ReferencePoints } from "./types.js";

/** The prevailing points that status is judged against, where they exist. */
type Benchmarks = Partial<Record<"spr" | "msy", ReferencePoint>>;

interface AdviceOptions {
  /** Whether to solve reference points under each year's own conditions too. By default true. */
  readonly annual?: boolean;
}

export const catchesIn = ({ conditions, histories }: Trajectory, y: number): Vector =>
  catchesOf(
    conditions[y],
    histories.map(({ numbers }) => numbers[y]),
  );

function projectionResult(
  population: Population,
  scenario: Scenario,
  benchmarks: Benchmarks,
  annual: boolean,
): Draft<ProjectionResult> {
  const projection = project(population, scenario);
  const { model, years } = projection.biology.scope;
  const span = {
    years: positions(scenario.fishing.length).map((k) => population.conditions.length + k),
    view: projection.view,
  };
  const catches = over(projection, span, (y) => catchesIn(projection, y));
  const equilibria = annual ? over(projection, span, projection.equilibrium).map((each) => each ?? undefined) : [];
  const solved = mapValues(benchmarks, (_, kind) =>
    solveAll(
      kind as keyof Benchmarks,
      undefined,
      equilibria,
      span.years.map((y) => years[y]),
    ),
  );
  return {
    ...trajectoryResult(projection, span),
    catch: logEstimate(catches.map((each) => each && sum(each))),
    fleets: byName(model.fleets, (_, f) => ({
      catch: logEstimate(catches.map((each) => each?.[f] ?? null)),
      fishingMortalityAtAge: tableOver(projection, span, (y) => fishingByFleet(projection.conditions[y])[f]),
    })),
    averageYears: scenario.averageYears,
    referencePoints: annual ? unlessEmpty(mapValues(solved, (each) => referencePointResult(model, each))) : undefined,
    status:
      projection.projected.length > 0
        ? unlessEmpty(
            mapValues(benchmarks, (point, kind) => statusResult(projection, span, point, solved[kind].annual)),
          )
        : undefined,
    reason: projection.reason,
  };
}

function catchOption(population: Population, scenario: Scenario, benchmarks: Benchmarks): Draft<CatchOption> {
  const projection = project(population, scenario);
  const { model } = projection.biology.scope;
  const heading = { option: scenario.name, year: model.years[1] + 1, reason: projection.reason };
  if (projection.reason) return heading;
  const [y, next] = projection.projected;
  const [f, ssb] = [fullF(projection.conditions[y]), totalSsb(projection, next)];
  return {
    ...heading,
    catch: logEstimate(sum(catchesIn(projection, y))),
    fullF: logEstimate(f),
    fbar: logEstimate(fbarIn(model, projection.conditions[y])),
    ssb: logEstimate(ssb),
    ...mapValues(benchmarks, (point) => standing(div(ssb, point.ssb), div(f, point.f))),
  };
}

function referencePointsOf(
  population: Population,
  annual: boolean,
): Draft<Pick<AdviceResult, "referencePoints" | "status">> & { benchmarks: Benchmarks } {
  const { model, years } = population.biology.scope;
  const { percentSpr, averageYears, recruitment } = model.advice.settings;
  const equilibria = equilibriaOf(population);
  const yearly = annual ? years.map((_, y) => equilibria.annual(y)) : [];
  const hasMsy = population.histories.every(({ curve }) => curve?.form.equilibrium);
  const solved = Object.fromEntries(
    KINDS.filter((kind) => kind !== "msy" || hasMsy).map((kind) => [
      kind,
      solveAll(kind, equilibria.prevailing, yearly, years),
    ]),
  );
  const benchmarks: Benchmarks = Object.fromEntries(
    ["spr", "msy"].flatMap((kind) => (solved[kind]?.prevailing ? [[kind, solved[kind].prevailing]] : [])),
  );
  const span = { years: positions(years.length), view: inYear };
  const points = mapValues(solved, (each) => referencePointResult(model, each)) as Draft<
    Pick<ReferencePoints, (typeof KINDS)[number]>
  >;
  const arrival = model.biasCorrection.referencePoints
    ? byName(model.stocks, (_, s) => equilibria.prevailing.conditions.stocks[s].arrival ?? [])
    : undefined;
  return {
    benchmarks,
    referencePoints: {
      percentSpr,
      averageYears,
      recruitment,
      arrival,
      ...points,
      perRecruit: benchmarks.spr && perRecruitCurve(model, benchmarks.spr),
    },
    status: unlessEmpty(
      mapValues(benchmarks, (point, kind) => statusResult(population, span, point, solved[kind].annual)),
    ),
  };
}

/** Whatever the model asks for of reference points, status, projections and catch options. */
export function adviceResult(population: Population, { annual = true }: AdviceOptions = {}): Draft<AdviceResult> {
  const { advice } = population.biology.scope.model;
  const { benchmarks, ...current } = advice.referencePoints
    ? referencePointsOf(population, annual)
    : { benchmarks: {} };
  return {
    ...current,
    projections: unlessEmpty(
      byName(advice.projections, (scenario) => projectionResult(population, scenario, benchmarks, annual)),
    ),
    catchOptions: unlessEmpty(advice.catchOptions.map((scenario) => catchOption(population, scenario, benchmarks))),
  };
}

/** Adds what follows from the standard errors: correlations and probabilities. */
export function settleAdvice({ status, projections = {}, catchOptions = [] }: AdviceResult): void {
  for (const each of [status, ...Object.values(projections).map((projection) => projection.status)])
    Object.values(each ?? {}).forEach(settleStatus);
  for (const risk of catchOptions.flatMap(({ spr, msy }) => [spr ?? [], msy ?? []].flat())) {
    settle(risk);
    if (risk.kobe)
      Object.assign(risk, {
        overfishing: risk.kobe.overfishingOnly + risk.kobe.both,
        overfished: risk.kobe.overfishedOnly + risk.kobe.both,
      });
  }
}
