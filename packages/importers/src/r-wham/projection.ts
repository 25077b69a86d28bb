// A projection's settings as one scenario.
import { LIMITS } from "@wham-ts/model";
import { isMap, mapValues, positions, total } from "@wham-ts/model/lists";
import { tidy } from "../conversion.js";
import { averagedInputs, averageYearsOf, type Period, periodOf } from "./averages.js";
import { type Table, tableOf, weightPointer } from "./biology.js";
import { atLeast } from "./cells.js";
import { type Covariate, covariatesOf, statesOf } from "./covariates.js";
import { collapsed, countOf, type Draft, isSame, type Written } from "./draft.js";
import { option, refusal } from "./input.js";
import { ratesOf, type Stock } from "./stocks.js";

export const SCENARIO = "from-r";
const PATH = ["projections", SCENARIO];

/** A code of 0 is a placeholder in some versions, which then do what the first code does. */
const codeOf = ({ input }: Draft, name: string): number => input.number(name, 0) || 1;

function fishingOf(draft: Draft, count: number): unknown {
  const { input, fleets } = draft;
  const codes = input.list("proj_F_opt");
  const amount = (k: number): unknown => {
    const given = input.data("proj_Fcatch", atLeast(count), atLeast(1));
    if (given.dim[1] === 1) return given(k, 0);
    return Object.fromEntries(fleets.map((name, f) => [name, given(k, f)]));
  };
  const share = (rule: string, name: string): unknown => {
    const percent = input.number(name, 100);
    return percent === 100 ? rule : { [rule]: tidy(percent / 100) };
  };
  const rules: Record<number, (k: number) => unknown> = {
    1: () => "last",
    2: () => "average",
    3: () => share("spr", "percentFXSPR"),
    4: (k) => ({ f: amount(k) }),
    5: (k) => ({ catch: amount(k) }),
    6: () => share("msy", "percentFMSY"),
  };
  return collapsed(
    positions(count).map((k) => option("proj_F_opt", codes[codes.length === 1 ? 0 : k] ?? Number.NaN, rules)(k)),
  );
}

/** R keeps only the mean and sd of some years' log recruitments. This finds those years. */
function recruitmentYears(draft: Draft, stocks: readonly Stock[]): Period | undefined {
  const { input, ledger, S, R, Y, A, years } = draft;
  const annual = stocks.flatMap(({ written, home }, s) => {
    if ((written.recruitment as Written).model !== "annual") return [];
    const later = input.par("log_NAA", S, R, atLeast(Y - 1), A);
    const cells = [input.par("log_N1", S, R, A)(s, home, 0), ...positions(Y - 1).map((y) => later(s, home, y, 0))];
    const stored = (name: string): number =>
      input.has(name) ? (input.list(name)[s] ?? input.number(name)) : Number.NaN;
    return [{ logs: cells.map(({ value }) => value), mean: stored("logR_mean"), sd: stored("logR_sd") }];
  });
  if (annual.length === 0) return undefined;
  for (const { label = "" } of input.entry("par", "logR_proj") ? input.cells("logR_proj") : [])
    ledger.future.set(label, () => (S === 1 && Number.isFinite(annual[0].mean) ? annual[0].mean : undefined));
  const gives = (first: number, last: number): boolean =>
    annual.every(({ logs, mean, sd }) => {
      const own = logs.slice(first, last + 1);
      const centre = total(own) / own.length;
      const spread = Math.sqrt(total(own.map((x) => (x - centre) ** 2)) / (own.length - 1));
      return Math.abs(centre - mean) < 1e-6 && Math.abs(spread - sd) < 1e-6;
    });
  for (const first of positions(Y)) {
    const last = positions(Y).findLast((each) => each > first && gives(first, each));
    if (last !== undefined) return [years[first], years[last]];
  }
  draft.differs(
    PATH,
    "R projects recruitment from data$logR_mean and data$logR_sd, but no range of years has recruitments with that mean and sd. Here recruitment is projected from all years. Set averageYears.recruitment to the years that were meant.",
  );
  return undefined;
}

/** Every entry under a key `effects`. */
const effectsIn = (node: unknown): Written[] =>
  isMap(node)
    ? Object.entries(node).flatMap(([key, child]) =>
        key === "effects" && Array.isArray(child) ? child : effectsIn(child),
      )
    : [];

/** WHAM 1 holds the future states of a covariate that it does not continue. */
function heldStates(draft: Draft, covariate: Covariate, count: number, lags: readonly number[]): unknown {
  const { first } = covariatesOf(draft);
  const states = statesOf(draft, covariate);
  const used = positions(count).map((k) => states[draft.years[draft.Y - 1] + 1 + k - lags[0] - first]);
  if (used.includes(undefined as never))
    refusal("par$Ecov_re", `has no states of ${covariate.name} for some projected years`);
  if (used.every(({ label }) => label)) return "continue";
  if (new Set(lags).size > 1)
    draft.differs(
      PATH,
      `The effects of ${covariate.name} have different lags. Here they all take the future values that R gives the first effect.`,
    );
  draft.note(
    PATH,
    `R fixes the projected values of ${covariate.name}, so they are written here as numbers. They will not change when the model is fitted again.`,
  );
  return used.map(({ value }) => value);
}

function covariateRules(draft: Draft, count: number, effects: readonly Written[]): Written {
  const { input } = draft;
  const { active, count: E } = covariatesOf(draft);
  const rules = active.flatMap((covariate) => {
    const lags = effects.filter((effect) => effect.covariate === covariate.name).map(({ lag }) => Number(lag));
    if (lags.length === 0) return [];
    const given = (): number[] =>
      positions(count).map((k) => input.data("Ecov_use_proj", atLeast(count), E)(k, covariate.e));
    const rule = input.isFirst
      ? heldStates(draft, covariate, count, lags)
      : (option("proj_Ecov_opt", input.data("proj_Ecov_opt", E)(covariate.e), {
          1: "continue",
          2: "average",
          3: "last",
          4: undefined,
        }) ?? given());
    return [[covariate.name, rule]];
  });
  return Object.fromEntries(rules);
}

/** The tables that are given for the future. WHAM 1 adds rows to the model's own, which are mostly just their means. */
function givenBiology(draft: Draft, count: number, averaged: Period | undefined): Written {
  const { input, S, Y, A, years } = draft;
  const chosen = positions(Y).filter((y) =>
    Array.isArray(averaged) ? years[y] >= averaged[0] && years[y] <= averaged[1] : averaged?.years.includes(years[y]),
  );
  const isMean = (at: (y: number) => number): boolean =>
    positions(count).every(
      (k) => Math.abs(at(Y + k) - total(chosen.map(at)) / chosen.length) <= 1e-10 * Math.abs(at(Y + k)),
    );
  const future = (entry: string, k: number): Table | number[] | undefined => {
    const given = `${entry}_proj`;
    if (input.has(given) && input.list(given).length > 1) {
      const table = input.data(given, atLeast(1), atLeast(count), A);
      return collapsed(tableOf(draft, (y, a) => table(k, y, a), count));
    }
    const own = input.data(entry, atLeast(1), atLeast(Y), A);
    if (!input.isFirst || own.dim[1] < Y + count || positions(A).every((a) => isMean((y) => own(k, y, a))))
      return undefined;
    return collapsed(tableOf(draft, (y, a) => own(k, Y + y, a), count));
  };
  const times = input.data("fracyr_SSB", atLeast(Y), S);
  if (input.isFirst && times.dim[0] >= Y + count && !isMean((y) => times(y, 0)))
    draft.differs(
      PATH,
      "R's spawning times in the projected years differ from the mean of the averaging years. Here that mean is used.",
    );
  const named = (names: readonly string[], tables: (k: number) => Written): Written | undefined => {
    const entries = names
      .map((name, k) => [name, tables(k)] as const)
      .filter(([, own]) => Object.values(own).some(Boolean));
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return {
    stocks: named(draft.stocks, (s) => ({
      maturity: future("mature", s),
      weight: future("waa", weightPointer(draft, "waa_pointer_ssb", s)),
    })),
    fleets: named(draft.fleets, (f) => ({ weight: future("waa", weightPointer(draft, "waa_pointer_fleets", f)) })),
  };
}

/** Nothing, if the input is not a projection. `file` is the model so far, and `extra` has the regions with extra mortality. */
export function projectionOf(
  draft: Draft,
  file: Written,
  stocks: readonly Stock[],
  extra: readonly number[],
): Written | undefined {
  const { input, years } = draft;
  if (!(input.number("n_years_proj", 0) > 0)) return undefined;
  const count = countOf(input, "n_years_proj", LIMITS.years);
  const written = stocks.map((stock) => stock.written);
  const varies = (rates: readonly Written[]): boolean => rates.some(({ deviations, effects }) => deviations || effects);
  const goesOn = (name: string, isRelevant: boolean): string | undefined =>
    isRelevant ? option(name, codeOf(draft, name), { 1: "continue", 2: "average" }) : undefined;
  const rates = written.flatMap(ratesOf);
  const moves = written.flatMap(({ movement }) => Object.values((movement as Written | undefined)?.moves ?? {}));
  const effects = effectsIn({ stocks: file.stocks });
  const processes = {
    recruitment: written.some(({ recruitment }) => (recruitment as Written).model !== "annual")
      ? option("proj_R_opt", codeOf(draft, "proj_R_opt"), { 1: "continue", 2: "reference", 3: "average", 4: "none" })
      : undefined,
    survival: written.some(({ survival }) => survival)
      ? option("proj_NAA_opt", codeOf(draft, "proj_NAA_opt"), { 1: "continue", 2: "average", 3: "none" })
      : undefined,
    naturalMortality: goesOn("proj_M_opt", varies(rates)),
    movement: goesOn("proj_mu_opt", varies(moves)),
    extraMortality: goesOn("proj_L_opt", varies(Object.values(file.extraMortality ?? {}))),
  };
  if (processes.naturalMortality === "average" && rates.some((rate) => rate.effects) && !input.isFirst)
    draft.differs(
      PATH,
      "When it projects with the mean M, R WHAM adds a covariate's effect again, although the mean already includes it. Here only the mean is used.",
    );
  if (input.number("proj_M_opt", 0) === 1 && rates.some(({ value }) => Array.isArray(value) && Array.isArray(value[0])))
    draft.differs(
      PATH,
      "R WHAM projects a fixed table of M with the rows that it adds to M_re. Here the table's mean over the averaging years is used.",
    );
  if (effects.some(({ degree }) => degree))
    draft.differs(
      PATH,
      "In projected years, R WHAM copies a polynomial effect's higher terms from the first years. Here they are worked out from the covariate's projected values.",
    );

  const covariates = covariateRules(draft, count, effects);
  const { first } = covariatesOf(draft);
  const {
    stockRecruit: _curve,
    recruitment,
    survival,
    ...inputs
  } = averagedInputs(draft, "avg_years_ind", stocks, extra);
  const periods = {
    ...mapValues(inputs, (period) => period()),
    survival: processes.survival === "average" ? survival() : undefined,
    covariates: Object.values(covariates).includes("average")
      ? periodOf(
          draft,
          "avg_years_Ecov",
          input.list("avg_years_Ecov").map((j) => first + j - years[0]),
        )
      : undefined,
  };
  const [ofAnnual, ofDeviations] = [
    recruitmentYears(draft, stocks),
    processes.recruitment === "average" ? recruitment() : undefined,
  ];
  if (ofAnnual && ofDeviations && !isSame(ofAnnual, ofDeviations))
    refusal(
      "data$avg_years_ind_NAA",
      "averages recruitment over other years than the stocks with annual recruitment do, but a model file has one set of years for all stocks",
    );
  return {
    years: count,
    fishing: fishingOf(draft, count),
    averageYears: averageYearsOf(periods, { recruitment: ofAnnual ?? ofDeviations }),
    ...processes,
    covariates: Object.keys(covariates).length > 0 ? covariates : undefined,
    ...givenBiology(draft, count, (periods as Record<string, Period | undefined>).stockWeight),
  };
}
