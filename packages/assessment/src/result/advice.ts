import { type Real, sum, type Vector } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import { type Advice, hasMultiplier, hasRetention, type Model, type Scenario } from "@wham-ts/model";
import { byName, mapValues, positions } from "@wham-ts/model/lists";
import { fishingByFleet, type GivenName } from "@wham-ts/reference-points";
import type { DecidedAdvice } from "../advice/decisions.js";
import { KINDS } from "../advice/equilibrium.js";
import { equilibriaOf } from "../advice/prevailing.js";
import { project } from "../advice/projection.js";
import { catchesIn, fbarIn, landingsIn, reportedCatchesIn, ssbAtStart, totalSsb } from "../advice/totals.js";
import type { worldsOf } from "../advice/worlds.js";
import type { Population, Trajectory } from "../equations/assess.js";
import { inYear } from "../equations/conditions.js";
import { catchOption, interimOf, interimResult, taking, type Unsettled } from "./catch-options.js";
import { type Draft, unlessEmpty } from "./draft.js";
import { chancesOf, givenStanding, settleGiven } from "./given.js";
import { type MedianFinder, type Scattered, scatterOf } from "./medians.js";
import { perRecruitCurve, referencePointResult, solveAll } from "./reference-points.js";
import { isNearExhaustion, simulateRisks } from "./simulated-risks.js";
import { type Benchmarks, settle, settleStatus, statusResult } from "./status.js";
import { over, tableOver, trajectoryResult } from "./trajectory.js";
import type {
  AdviceResult,
  GivenStatus,
  LogEstimate,
  ProjectionResult,
  ReferencePoints,
  TrajectoryResult,
} from "./types.js";

interface AdviceOptions {
  /** Whether to solve reference points under each year's own conditions too. By default true. */
  readonly annual?: boolean;
}

function givenStatus(trajectory: Trajectory): Draft<GivenStatus> | undefined {
  const { model } = trajectory.biology.scope;
  if (!model.advice.settings.given) return undefined;
  const y = trajectory.conditions.length - 1;
  return {
    year: model.years[0] + y,
    ...givenStanding(model.advice.settings, totalSsb(trajectory, y), fbarIn(model, trajectory.conditions[y])),
  };
}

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
    givenStatus: projection.projected.length > 0 ? givenStatus(projection) : undefined,
    ssbAtStart: scenario.fishing.some(({ kind }) => kind === "ices")
      ? over(projection, span, (y) => ssbAtStart(projection, y))
      : undefined,
    mohnsRho: scenario.mohnsRho && byName(model.stocks, (_, s) => scenario.mohnsRho?.[s] ?? 0),
    reason: projection.reason,
    scatter: scatterOf(projection),
  };
}

function referencePointsOf(
  population: Population,
  annual: boolean,
): Draft<Pick<AdviceResult, "referencePoints" | "status">> & { benchmarks: Benchmarks } {
  const { model, years } = population.biology.scope;
  const { percentSpr, given, overfishedBelow, basis, averageYears, recruitment } = model.advice.settings;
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
      given,
      overfishedBelow,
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

/** The series that `settleAdvice` judges against given points, for advice that comes without the rest of the result. */
export function trendResult(population: Population): Draft<Trend> {
  const { model } = population.biology.scope;
  return {
    years: model.years,
    ssb: logEstimate(population.conditions.map((_, y) => totalSsb(population, y))),
    fbar: logEstimate(population.conditions.map((each) => fbarIn(model, each))),
  };
}

/** Whatever `advice` asks for of reference points, status, projections and catch options. Its rules have been decided. */
export function adviceResult(
  population: Population,
  advice: Advice,
  { annual = true }: AdviceOptions = {},
): Draft<AdviceResult> {
  const { benchmarks, ...current } = advice.referencePoints
    ? referencePointsOf(population, annual)
    : { benchmarks: {} };
  return {
    ...current,
    givenStatus: givenStatus(population),
    interim: interimResult(population, advice.catchOptions[0]),
    projections: unlessEmpty(
      byName(advice.projections, (scenario) => projectionResult(population, scenario, benchmarks, annual)),
    ),
    catchOptions: unlessEmpty(advice.catchOptions.map((scenario) => catchOption(population, scenario, benchmarks))),
  };
}

function addMedians(advice: AdviceResult, asked: Advice, find: MedianFinder): void {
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
}

/** Adds an option's median SSB and its simulated risks, where those are needed. */
function simulateOption(option: Unsettled, own: Scenario, { model, medians, worlds }: Simulators): void {
  const { scatter, quota, ssb } = option;
  const scenario = quota === undefined ? own : taking(own, quota);
  const path = { ssb: own.fishing.map((_, y) => (y > interimOf(own) ? (ssb?.value ?? null) : null)) };
  const median = scatter && medians(scenario, scatter, path);
  delete option.scatter;
  delete option.quota;
  if (median) option.medianSsb = median.ssb.at(-1);
  const draw = isNearExhaustion(option) && worlds();
  if (draw) simulateRisks(option, model, scenario, draw);
}

/** What can simulate the futures of a fit. Neither costs anything until it is called. */
interface Simulators {
  readonly model: Model;
  readonly medians: MedianFinder;
  worlds(): ReturnType<typeof worldsOf>;
}

type Trend = Pick<TrajectoryResult, "years" | "ssb" | "fbar">;

function settleGivenStatus(
  { givenStatus: found, years, ssb, fbar }: Pick<AdviceResult, "givenStatus"> & Partial<Trend>,
  settings: Advice["settings"],
): void {
  if (!found || !years || !ssb || !fbar) return;
  const at = (y: number) =>
    [ssb, fbar].map(({ value, logSe }) => ({ value: value[y], logSe: logSe[y] })) as [LogEstimate, LogEstimate];
  settleGiven(found, settings, ...at(found.year - years[0]));
  const yearly = ssb.value.map((_, y) => chancesOf(settings, ...at(y)));
  found.chances = mapValues(yearly[0], (_, name) => yearly.map((chances) => chances[name as GivenName] ?? null));
}

/** Adds what follows from the standard errors: correlations, probabilities, and medians where they are far from a path. */
export function settleAdvice(
  result: AdviceResult & Partial<Trend>,
  advice: DecidedAdvice,
  simulators: Simulators,
): void {
  const { status, projections = {}, catchOptions = [] } = result;
  const { settings } = advice;
  const thresholds = { ssb: settings.overfishedBelow };
  addMedians(result, advice, simulators.medians);
  for (const each of [status, ...Object.values(projections).map((projection) => projection.status)])
    for (const against of Object.values(each ?? {})) settleStatus(against, thresholds);
  for (const each of [result, ...Object.values(projections)]) settleGivenStatus(each, settings);
  for (const { given, ssb, fbar } of catchOptions)
    if (given && ssb && fbar) {
      settleGiven(given, settings, ssb, fbar);
      given.chances = chancesOf(settings, ssb, fbar);
    }
  for (const [k, option] of catchOptions.entries()) {
    const against = advice.overfishing && option[advice.overfishing.of];
    if (against) against.simulatedOverfishing = advice.overfishing?.chances[k];
  }
  for (const risk of catchOptions.flatMap(({ spr, msy }) => [spr ?? [], msy ?? []].flat())) {
    settle(risk, thresholds);
    if (risk.kobe)
      Object.assign(risk, {
        overfishing: risk.kobe.overfishingOnly + risk.kobe.both,
        overfished: risk.kobe.overfishedOnly + risk.kobe.both,
      });
  }
  for (const [k, option] of catchOptions.entries()) simulateOption(option, advice.catchOptions[k], simulators);
}
