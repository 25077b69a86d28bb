import type { KeyPath } from "@wham-ts/formats";
import { LIMITS } from "@wham-ts/model";
import { positions } from "@wham-ts/model/lists";
import { atLeast, type Cell } from "./cells.js";
import { countOf, type Draft, namesFor, type Written } from "./draft.js";
import { bindField, correlationOf, deviationsOf, FIXED_BY_MAP, NO_CORRELATION } from "./fields.js";
import { option, refusal } from "./input.js";
import { agree, observed, warnOfEdit } from "./observations.js";
import { CORRELATION, naturalOf, parameter, positive } from "./parameters.js";
import { memberOf, numbersOf, textsOf } from "./saved.js";

export interface Covariate {
  readonly e: number;
  readonly name: string;
  readonly process: "random-walk" | "ar1";
}

export interface Covariates {
  /** Of all that the input has. */
  readonly count: number;
  /** Those with a process. */
  readonly active: readonly Covariate[];
  /** The first year of the states, how many R has, and how many are kept. */
  readonly first: number;
  readonly stored: number;
  readonly kept: number;
}

const RANDOM_SD = 4;
const known = new WeakMap<Draft, Covariates>();

function usedYears({ input }: Draft, count: number, e: number): number[] {
  const use = input.data("Ecov_use_obs", atLeast(1), count);
  return positions(Math.min(use.dim[0], input.number("n_years_Ecov"))).filter((j) => use(j, e) === 1);
}

function find(draft: Draft): Covariates {
  const { input, years } = draft;
  const count = countOf(input, "n_Ecov", LIMITS.sources, 0);
  const given = textsOf(input.isFirst ? input.entry("data", "Ecov_label") : memberOf(input.value, "Ecov_names"));
  const active = namesFor(given, count, "covariate").flatMap((name, e) => {
    const code = input.data("Ecov_model", count)(e);
    const process = option("Ecov_model", code, { 0: undefined, 1: "random-walk", 2: "ar1" } as const);
    return process ? [{ e, name, process }] : [];
  });
  if (active.length === 0) return { count, active, first: years[0], stored: 0, kept: 0 };
  if (input.layout === "1A")
    refusal(
      "data$Ecov_model",
      "has a covariate. The covariates of WHAM 1.0.0 to 1.0.5 have other equations, and cannot be imported. Make the input again with a later version.",
    );
  const first = input.isFirst ? input.number("Ecov_year") : numbersOf(memberOf(input.value, "years_Ecov"))?.[0];
  if (first === undefined || !Number.isInteger(first))
    return refusal("years_Ecov", "must hold the covariates' years. Set it in R.");
  const stored = countOf(input, "n_years_Ecov", 3 * LIMITS.years);
  const lastUsed = Math.max(years[years.length - 1] - first, ...active.flatMap(({ e }) => usedYears(draft, count, e)));
  return {
    count,
    active,
    first,
    stored,
    kept: input.number("n_years_proj", 0) > 0 ? Math.min(stored, lastUsed + 1) : stored,
  };
}

export function covariatesOf(draft: Draft): Covariates {
  const found = known.get(draft) ?? find(draft);
  known.set(draft, found);
  return found;
}

/** A covariate without a process is left out, which is only right if nothing observes it. */
export function checkSwitchedOff(draft: Draft): void {
  const { count, active } = covariatesOf(draft);
  for (const e of positions(count).filter((each) => !active.some((covariate) => covariate.e === each))) {
    if (usedYears(draft, count, e).length > 0)
      draft.refuse(
        "data$Ecov_use_obs",
        `uses observations of covariate ${e + 1}, whose Ecov_model is 0, so that it has no process. In R, give it a process, or set its column of Ecov_use_obs to 0.`,
      );
  }
}

/** The states, by position, of one covariate: for an AR1, R's cells plus the mean. The first of a walk is its parameter. */
export function statesOf(draft: Draft, { e, process }: Covariate): Cell[] {
  const { input, ledger } = draft;
  const { count, stored } = covariatesOf(draft);
  const [field, level] = [input.par("Ecov_re", atLeast(stored), count), input.par("Ecov_process_pars", 3, count)(0, e)];
  return positions(stored).map((j) => {
    const cell = field(j, e);
    if (process === "random-walk") return j === 0 ? level : cell;
    return ledger.restated(cell, `about the mean of ${e}`, cell.value + level.value, (x, read) => x - read(level));
  });
}

function bindStates(draft: Draft, covariate: Covariate, rho: Cell): void {
  const { input, ledger } = draft;
  const { first, kept, stored, count } = covariatesOf(draft);
  const states = statesOf(draft, covariate);
  const field = positions(kept).slice(covariate.process === "random-walk" ? 1 : 0);
  if (!input.random.includes("Ecov_re"))
    refusal(
      "random",
      "lacks Ecov_re, as in a model that was made for simulation. A covariate's states are always integrated out here. In R, add Ecov_re to input$random.",
    );
  bindField(
    draft,
    field.map((j) => [states[j], { name: `covariates.${covariate.name}.state`, at: { year: first + j } }]),
  );
  for (const { label = "", value } of field.map((j) => states[j])) ledger.unwritten.set(label, value);
  const own = input.par("Ecov_re", atLeast(stored), count);
  for (const j of positions(stored).slice(kept)) {
    ledger.future.set(own(j, covariate.e).label ?? "", (read) =>
      covariate.process === "ar1"
        ? read(own(kept - 1, covariate.e)) * correlationOf(read(rho)) ** (j - kept + 1)
        : read(states[kept - 1]),
    );
  }
}

/** The key `observationSd`, or else the sd of each year that is used. */
function errorOf(
  draft: Draft,
  path: KeyPath,
  e: number,
  used: readonly number[],
): { written?: Written; sd?: number[] } {
  const { input, ledger } = draft;
  const { count, first, kept } = covariatesOf(draft);
  const options = input.list("Ecov_obs_sigma_opt");
  if ((options[e] ?? options[0]) === RANDOM_SD) {
    const [density, field] = [
      input.par("Ecov_obs_sigma_par", 2, count),
      input.par("Ecov_obs_logsigma_re", atLeast(kept), count),
    ];
    const mean = density(0, e);
    const cells = positions(kept).map((j) => field(j, e));
    if (cells.every(({ label }) => !label))
      draft.refuseCells(cells, FIXED_BY_MAP, "In R, give known sds as Ecov_obs_logsigma instead.");
    const deviations = deviationsOf(draft, {
      path: [...path, "deviations"],
      sd: density(1, e),
      byYear: { years: cells.map((_, j) => first + j), rho: NO_CORRELATION },
      columns: [
        {
          cells: cells.map((cell) =>
            ledger.restated(cell, `less the mean of ${e}`, cell.value - mean.value, (x, read) => x + read(mean)),
          ),
          members: ["sd"],
        },
      ],
    });
    return { written: { ...positive(draft, path, mean), deviations } };
  }
  const stored = input.par("Ecov_obs_logsigma", atLeast(1), count);
  const cells = used.map((j) => stored(j, e));
  if (cells.every(({ label }) => !label)) return { sd: cells.map((cell) => naturalOf("log", cell)) };
  if (cells.every(({ label }) => label === cells[0].label)) return { written: positive(draft, path, cells[0]) };
  draft.refuseCells(
    cells.filter(({ label }) => label !== cells[0].label),
    `gives one covariate's observations several sds to estimate, or mixes known and estimated ones. These cells are mapped differently from ${cells[0].name}`,
    "A model file can have known sds, one estimated sd, or random ones. Change the map to one of those.",
  );
  return {};
}

export function covariateOf(draft: Draft, covariate: Covariate): Written {
  const { input } = draft;
  const { e, name, process } = covariate;
  const { count, first, kept } = covariatesOf(draft);
  const path = ["covariates", name];
  const used = usedYears(draft, count, e);
  const [keep, table] = ["keep_E", "Ecov_obs"].map((entry) => input.data(entry, atLeast(1), count));
  const values = used.map((j) => observed(draft, "Ecov_use_obs", `${first + j} of ${name}`, keep(j, e))[0]);
  if (!values.every(Number.isFinite))
    refusal(
      "data$Ecov_use_obs",
      `uses a year of ${name} whose observation is NA. In R, set Ecov_use_obs to 0 for that year.`,
    );
  const edited = used.filter((j, k) => !agree(values[k], table(j, e)));
  warnOfEdit(
    draft,
    [...path, "data"],
    "Ecov_obs",
    edited.map((j) => first + j),
  );
  if (!input.isFirst && input.has("Ecov_use_re") && input.data("Ecov_use_re", count)(e) === 0)
    draft.differs(
      path,
      "data$Ecov_use_re is 0, which takes the covariate's process out of R's likelihood. Here the process is always in the likelihood.",
    );

  const [level, sd, rho] = positions(3).map((k) => input.par("Ecov_process_pars", 3, count)(k, e));
  draft.attempt(() => bindStates(draft, covariate, rho));
  const error = errorOf(draft, [...path, "observationSd"], e, used);
  const byYear = (own: readonly number[]): (number | null)[] =>
    positions(kept).map((j) => own[used.indexOf(j)] ?? null);
  const levelKey = process === "ar1" ? "mean" : "initial";
  return {
    data: { year: positions(kept).map((j) => first + j), value: byYear(values), sd: error.sd && byYear(error.sd) },
    process,
    [levelKey]: parameter(draft, [...path, levelKey], level, { link: "identity" }),
    sd: positive(draft, [...path, "sd"], sd),
    rho: process === "ar1" ? parameter(draft, [...path, "rho"], rho, { link: CORRELATION }) : undefined,
    observationSd: error.written,
  };
}
