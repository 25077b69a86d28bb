import { currentValue, div, type Real, sum, type Vector } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import type { Scenario } from "@wham-ts/model";
import { hasMultiplier, hasRetention, type Model } from "@wham-ts/model";
import { byName, mapValues, positions } from "@wham-ts/model/lists";
import { fishingByFleet, fullF, type ReferencePoint } from "@wham-ts/reference-points";
import { KINDS } from "../advice/equilibrium.js";
import { equilibriaOf } from "../advice/prevailing.js";
import { project } from "../advice/projection.js";
import { catchesIn, fbarIn, landingsIn, reportedCatchesIn, totalSsb } from "../advice/totals.js";
import type { Population, Trajectory } from "../equations/assess.js";
import { inYear } from "../equations/conditions.js";
import { type Draft, unlessEmpty } from "./draft.js";
import { type MedianFinder, type Scatter, scatterOf } from "./medians.js";
import { perRecruitCurve, referencePointResult, solveAll } from "./reference-points.js";
import { settle, settleStatus, standing, statusResult } from "./status.js";
import { over, tableOver, trajectoryResult } from "./trajectory.js";
import type { AdviceResult, CatchOption, ProjectionResult, ReferencePoints } from "./types.js";

/** The prevailing points that status is judged against, where they exist. */
type Benchmarks = Partial<Record<"spr" | "msy", ReferencePoint>>;

interface AdviceOptions {
  /** Whether to solve reference points under each year's own conditions too. By default true. */
  readonly annual?: boolean;
}

/** With what `settleAdvice` needs in order to judge the gap to the medians. It removes that. */
type Scattered<T> = T & { scatter?: Scatter[] };

function projectionResult(
  population: Population,
  scenario: Scenario,
  benchmarks: Benchmarks,
  annual: boolean,
): Draft<Scattered<ProjectionResult>> {
  const projection = project(population, scenario);
  const { model, years } = projection.biology.scope;
  const span = {
    years: positions(scenario.fishing.length).map((k) => population.conditions.length + k),
    view: projection.view,
  };
  const catches = (of: (trajectory: Trajectory, y: number) => Vector, part: (byFleet: Vector) => Real) =>
    logEstimate(over(projection, span, (y) => part(of(projection, y))));
  const caught = (part: (byFleet: Vector) => Real) => ({
    catch: catches(reportedCatchesIn, part),
    trueCatch: hasMultiplier(model) ? catches(catchesIn, part) : undefined,
  });
  const discarded = (part: (byFleet: Vector) => Real) => ({
    discards: catches((trajectory, y) => catchesIn(trajectory, y, "discards"), part),
    deadCatch: catches((trajectory, y) => catchesIn(trajectory, y, "dead"), part),
  });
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
    ...caught(sum),
    ...(hasRetention(model) && discarded(sum)),
    fleets: byName(model.fleets, ({ landings, retention }, f) => ({
      ...caught((byFleet) => byFleet[f]),
      ...(retention && discarded((byFleet) => byFleet[f])),
      landings: landings && logEstimate(over(projection, span, (y) => landingsIn(projection, f, y))),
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
    scatter: scatterOf(projection),
  };
}

/** A quota is set in weight, whatever rule it came from. So what follows from an option is what follows from taking its catch. */
const taking = (scenario: Scenario, value: number): Scenario => ({
  ...scenario,
  fishing: [{ kind: "catch", value }, ...scenario.fishing.slice(1)],
});

function catchOption(
  population: Population,
  scenario: Scenario,
  benchmarks: Benchmarks,
): Draft<Scattered<CatchOption>> {
  const { model } = population.biology.scope;
  const y = population.conditions.length;
  const heading = { option: scenario.name, year: model.years[1] + 1 };
  const byRule = project(population, scenario);
  if (byRule.reason) return { ...heading, reason: byRule.reason };
  const quota = currentValue(sum(reportedCatchesIn(byRule, y, scenario.basis)));
  // Fleets that land nothing have no quota to stand for their F.
  const isItsOwn = scenario.fishing[0].kind === "catch" || (quota === 0 && hasRetention(model));
  const projection = isItsOwn ? byRule : project(population, taking(scenario, quota));
  if (projection.reason) return { ...heading, reason: projection.reason };
  const conditions = projection.conditions[y];
  const [f, ssb] = [fullF(conditions), totalSsb(projection, y + 1)];
  return {
    ...heading,
    catch: logEstimate(sum(reportedCatchesIn(byRule, y))),
    ...(hasRetention(model) && {
      discards: logEstimate(sum(catchesIn(byRule, y, "discards"))),
      deadCatch: logEstimate(sum(catchesIn(byRule, y, "dead"))),
    }),
    trueCatch: hasMultiplier(model) ? logEstimate(sum(catchesIn(projection, y))) : undefined,
    landings: model.fleets.some(({ landings }) => landings)
      ? logEstimate(sum(model.fleets.map((_, each) => landingsIn(projection, each, y))))
      : undefined,
    fullF: logEstimate(f),
    fbar: logEstimate(fbarIn(model, conditions)),
    regions:
      model.regions.length > 1
        ? Object.fromEntries(
            model.regions.map((name, r) => [name, { fbar: logEstimate(fbarIn(model, conditions, r)) }]),
          )
        : undefined,
    ssb: logEstimate(ssb),
    ...mapValues(benchmarks, (point) => standing(div(ssb, point.ssb), div(f, point.f))),
    scatter: scatterOf(projection),
  };
}

function referencePointsOf(
  population: Population,
  annual: boolean,
): Draft<Pick<AdviceResult, "referencePoints" | "status">> & { benchmarks: Benchmarks } {
  const { model, years } = population.biology.scope;
  const { percentSpr, basis, averageYears, recruitment } = model.advice.settings;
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
      basis,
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

function addMedians(advice: AdviceResult, asked: Model["advice"], find: MedianFinder): void {
  for (const scenario of asked.projections) {
    const projection: Scattered<ProjectionResult> = (advice.projections as NonNullable<AdviceResult["projections"]>)[
      scenario.name
    ];
    const median = find(scenario, projection.scatter ?? [], {
      ssb: projection.ssb.value,
      catch: projection.catch.value,
    });
    delete projection.scatter;
    if (median) projection.median = median;
  }
  advice.catchOptions?.forEach((option: Scattered<CatchOption>, k) => {
    const { scatter, catch: quota, ssb } = option;
    const median =
      scatter &&
      find(taking({ ...asked.catchOptions[k], basis: undefined }, quota?.value ?? 0), scatter, {
        ssb: [null, ssb?.value ?? null],
      });
    delete option.scatter;
    if (median) option.medianSsb = median.ssb[1];
  });
}

/** Adds what follows from the standard errors: correlations, probabilities, and medians where they are far from a path. */
export function settleAdvice(advice: AdviceResult, model: Model, find: MedianFinder): void {
  const { status, projections = {}, catchOptions = [] } = advice;
  addMedians(advice, model.advice, find);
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
