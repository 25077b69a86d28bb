import type { AgeTable, Assessment, Result, Series, Value } from "@wham-ts/assessment";
import { defaultScenario, project } from "@wham-ts/assessment/advice";
import { type Draft, type Population, parametersResult } from "@wham-ts/assessment/population";
import { column } from "@wham-ts/autodiff";
import type { Model } from "@wham-ts/model";
import { type FishingRule, peeled, recentred, reportedCatches } from "@wham-ts/model";
import { byName, mapValues, membersOf, total } from "@wham-ts/model/lists";
import { type RunOptions, runAll } from "@wham-ts/runner";
import { checkPeels, type RefitTask, refit, refits } from "./refit.js";
import { type RhoAdjustment, rhoAdjusted } from "./rho-adjustment.js";
import { type Failure, succeeded, type Trends, trendsOf, type Verdict, valueOrFailure, verdictOf } from "./summary.js";

/** A refit with the data after `lastYear` taken away. */
export interface Peel extends Verdict, Trends {
  /** The last year that the peel has. */
  lastYear: number;
  /** Its estimates, by path, as in a result. */
  parameters: Result["parameters"];
  /** By stock and region. */
  numbersAtAge: Record<string, Record<string, AgeTable>>;
  /** The next years, projected with the catches that were taken. */
  forecast: Trends;
}

/** Mohn's ρ of each of the `Trends`. */
export interface Rho {
  ssb: Value;
  fbar: Value;
  recruitment: Value;
  stocks: Record<string, { ssb: Value; recruitment: Value }>;
  regions: Record<string, { fbar: Value }>;
}

/** A fit's peels, and Mohn's ρ: their mean relative difference from the full fit in their last years. */
export interface Retrospective {
  /** Mohn's ρ of each series, and of the numbers by stock, region and age. Above 0, the peels' estimates are higher than the full fit's. */
  mohnsRho: Rho & { numbersAtAge: Record<string, Record<string, Value[]>> };
  /** Release 0.1.0 did not store it. `rhoAdjusted` works it out for any result. */
  adjusted?: RhoAdjustment;
  /** By horizon, from one year. */
  forecastRho: Rho[];
  /** From the shortest peel. */
  peels: (Peel | (Failure & { lastYear: number }))[];
  /** The last years of the peels that did not converge. Those that have estimates count in ρ all the same. */
  unconverged: number[];
}

/** How many years `retrospective` peels away. */
export interface RetrospectiveOptions extends RunOptions {
  /** By default 7. */
  readonly peels?: number;
}

const FORECAST_YEARS = 3;

/** The mean relative difference of some peels' estimates from the full fit's. Pairs with a gap are left out. */
export function mohnsRho(pairs: readonly (readonly [peel: Value | undefined, full: Value | undefined])[]): Value {
  const differences = pairs.flatMap(([peel, full]) => (typeof peel === "number" && full ? [peel / full - 1] : []));
  return differences.length > 0 ? total(differences) / differences.length : null;
}

/** The reported catches of a year by fleet, or the last F where one is unknown. */
function catchesTaken(model: Model, year: number): FishingRule {
  const catches = model.fleets.map((fleet) =>
    fleet.fishingMortality.elements[year - model.years[0]].value === 0
      ? 0
      : reportedCatches(model, fleet).find((each) => each.year === year)?.value,
  );
  return catches.includes(undefined) ? { kind: "last" } : { kind: "catch", value: catches as number[] };
}

function forecastOf(population: Population, full: Model): Draft<Trends> {
  const { model } = population.biology.scope;
  const years = membersOf([model.years[1] + 1, Math.min(full.years[1], model.years[1] + FORECAST_YEARS)]);
  const projection = project(
    population,
    defaultScenario(
      model,
      years.map((year) => catchesTaken(full, year)),
    ),
  );
  return trendsOf(projection, population.conditions.length);
}

/** Its item is the year that the peel would end in if every source lost the same years. */
export const peelTask: RefitTask<number, Peel> = {
  name: "peel",
  prepare: (start, options) => (nominal) => {
    const peel = refit(recentred(peeled(start.model, start.model.years[1] - nominal)), start, options);
    const { regions, stocks } = peel.model;
    const derived = peel.derive((population) => ({
      ...trendsOf(population),
      parameters: parametersResult(population, peel.values),
      numbersAtAge: byName(stocks, ({ presence }, s) =>
        Object.fromEntries(
          regions.flatMap((name, r) =>
            presence[r].length > 0
              ? [[name, population.histories[s].numbers.map((numbers) => column(numbers, r))]]
              : [],
          ),
        ),
      ),
      forecast: forecastOf(population, start.model),
    }));
    return { lastYear: peel.model.years[1], ...verdictOf(peel), ...derived } as Peel;
  },
};

/** The full fit's series, in the shape of a peel's. */
export function trendsIn({ ssb, fbar, stocks, regions }: Result): Trends {
  const each = Object.values(stocks);
  return {
    ssb: ssb.value,
    fbar: fbar.value,
    recruitment: ssb.value.map((_, y) => total(each.map(({ recruitment }) => recruitment.value[y] ?? Number.NaN))),
    stocks: mapValues(stocks, (stock) => ({ ssb: stock.ssb.value, recruitment: stock.recruitment.value })),
    regions: mapValues(regions, (region) => ({ fbar: region.fbar.value })),
  };
}

function rhoAt(horizon: number, peels: readonly Peel[], result: Result): Rho {
  const full = trendsIn(result);
  const of = (series: (trends: Trends) => Series): Value =>
    mohnsRho(
      peels.map((peel) => [
        horizon === 0 ? series(peel).at(-1) : series(peel.forecast)[horizon - 1],
        series(full)[peel.lastYear + horizon - result.years[0]],
      ]),
    );
  return {
    ssb: of(({ ssb }) => ssb),
    fbar: of(({ fbar }) => fbar),
    recruitment: of(({ recruitment }) => recruitment),
    stocks: mapValues(full.stocks, (_, name) => ({
      ssb: of(({ stocks }) => stocks[name].ssb),
      recruitment: of(({ stocks }) => stocks[name].recruitment),
    })),
    regions: mapValues(full.regions, (_, name) => ({ fbar: of(({ regions }) => regions[name].fbar) })),
  };
}

/** Fits the same model with its last years dropped, one more each time, from the full fit's estimates. */
export async function retrospective(
  assessment: Assessment,
  { peels: count = 7, ...options }: RetrospectiveOptions = {},
): Promise<Retrospective> {
  const { model, result } = assessment;
  checkPeels(model, count);
  const lastYears = membersOf([1, count]).map((p) => model.years[1] - p);
  const outcomes = await runAll(refits(peelTask, assessment, lastYears), options);
  const peels = outcomes.map((outcome, k) => ({ lastYear: lastYears[k], ...valueOrFailure(outcome) }));
  const fitted = peels.filter(succeeded);
  const numbersAtAge = mapValues(result.stocks, (stock, name) =>
    mapValues(stock.numbersAtAge, (table, region) =>
      table[0].map((_, a) =>
        mohnsRho(
          fitted.map((peel) => [peel.numbersAtAge[name][region].at(-1)?.[a], table[peel.lastYear - model.years[0]][a]]),
        ),
      ),
    ),
  );
  const rho = rhoAt(0, fitted, result);
  return {
    mohnsRho: { ...rho, numbersAtAge },
    adjusted: rhoAdjusted(result, rho),
    forecastRho: membersOf([1, Math.min(count, FORECAST_YEARS)]).map((horizon) => rhoAt(horizon, fitted, result)),
    peels,
    unconverged: peels.filter(({ converged }) => !converged).map(({ lastYear }) => lastYear),
  };
}
