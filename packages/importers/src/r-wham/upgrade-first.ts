// WHAM 1's entries in the terms of WHAM 2. Subscripts that are only absent need nothing here.
import { positions, total } from "@wham-ts/model/lists";
import { atLeast, type Cell, type Grid, gridOf, knownCell } from "./cells.js";
import { counted, countOf, type Draft } from "./draft.js";
import { correlationOf, NO_CORRELATION } from "./fields.js";
import { option, pointed, refusal } from "./input.js";
import type { Read } from "./ledger.js";
import { MOST_BLOCKS } from "./selectivity.js";

/** WHAM 1's correlation is tanh(θ), and WHAM 2's is tanh(θ/2). */
const doubled = ({ ledger }: Draft, cell: Cell): Cell => ledger.restated(cell, "doubled", 2 * cell.value, (x) => x / 2);

const constant = (value: number) => (): Grid<number> => gridOf([1], () => value);

function upgradeFrame(draft: Draft): void {
  const { input, Y, fleets, indices } = draft;
  const { data, par } = input.upgraded;
  const ones = ["fracyr_seasons", "spawn_seasons", "spawn_regions", "NAA_where", "F_config", "log_b_model"];
  for (const name of [...ones, "fleet_regions", "fleet_seasons", "index_regions", "index_seasons"])
    data.set(name, constant(1));
  data.set("L_model", constant(0));
  if (!input.has("use_agg_catch")) data.set("use_agg_catch", constant(1));
  if (!(input.number("do_proj", 0) === 1)) data.set("n_years_proj", constant(0));
  par.set("F_pars", () => {
    const [first, changes] = [
      input.storedPar("log_F1", fleets.length),
      input.storedPar("F_devs", atLeast(Y - 1), fleets.length),
    ];
    return gridOf([Y, fleets.length], (y, f) => (y === 0 ? first(f) : changes(y - 1, f)));
  });
  par.set("log_N1", () => {
    const stored = input.storedPar("log_N1_pars", atLeast(2));
    return gridOf([], (_s, _r, a) => stored(a));
  });
  for (const [name, count, width] of [
    ["q_repars", indices.length, 2],
    ["sel_repars", countOf(input, "n_selblocks", MOST_BLOCKS), 3],
  ] as const) {
    par.set(name, () => {
      const stored = input.storedPar(name, count, width);
      return gridOf(stored.dim, (k, j) => (j === 0 ? stored(k, j) : doubled(draft, stored(k, j))));
    });
  }
}

/** ½ log(1 − ρ²), of WHAM 2's θ. */
const halfLogKept = (theta: number): number => 0.5 * Math.log(1 - correlationOf(theta) ** 2);

/** WHAM 1 scales every age's sd by the correlation across ages and by that of recruitment, whichever field it is in. */
function upgradeYearClasses(draft: Draft): void {
  const { input, ledger, A } = draft;
  const { data, par } = input.upgraded;
  const model = Math.min(2, input.number("n_NAA_sigma"));
  const isDecoupled = model === 2 && input.number("decouple_rec", 0) === 1;
  const rho = (k: number): Cell => doubled(draft, input.storedPar("trans_NAA_rho", isDecoupled ? 3 : 2)(k));
  data.set("NAA_re_model", constant(model));
  data.set("decouple_recruitment", constant(Number(isDecoupled)));
  par.set("trans_NAA_rho", () => gridOf([], (_s, _r, k) => rho(isDecoupled ? [0, 2, 1][k] : k)));
  par.set("log_NAA_sigma", () => {
    const [stored, pointers] = [input.storedPar("log_NAA_sigma", 1), input.storedData("NAA_sigma_pointers", A)];
    const cells = positions(model === 2 ? A : 1).map((a) =>
      stored(pointed("NAA_sigma_pointers", pointers(a), stored.dim[0])),
    );
    const [recruits, ...older] = cells;
    const rescaled = (cell: Cell, how: string, above: Cell, below: Cell): Cell => {
      const shift = (read: Read): number => halfLogKept(read(above)) - halfLogKept(read(below));
      const atStart = shift(({ value }) => value);
      if (above.label === below.label) return ledger.shifted(cell, atStart);
      if (!cell.label || older.some(({ label }) => label === recruits.label))
        refusal(
          "par$log_NAA_sigma",
          `has a known or tied sd, ${cell.name}, with decoupled recruitment and estimated correlations. WHAM 1 scales that sd by them, which a model file cannot. Estimate the sds separately, or fix trans_NAA_rho.`,
        );
      return ledger.restated(cell, how, cell.value + atStart, (x, read) => x - shift(read));
    };
    return gridOf([], (_s, _r, a) => {
      if (model === 1) return ledger.shifted(recruits, -halfLogKept(rho(0).value));
      if (!isDecoupled) return cells[a];
      return a === 0
        ? rescaled(recruits, "of recruits", NO_CORRELATION, rho(0))
        : rescaled(cells[a], "of survival", rho(2), rho(1));
    });
  });
}

function upgradeMortality(draft: Draft): void {
  const { input, ledger, A } = draft;
  const { data, par } = input.upgraded;
  const kind = (): string =>
    option("M_model", input.storedData("M_model", 1)(0), { 1: "one", 2: "by age", 3: "weight" });
  data.set("M_model", () => constant(kind() === "weight" ? 2 : 1)());
  data.set("M_re_model", () =>
    constant(option("M_re_model", input.storedData("M_re_model", 1)(0), { 1: 1, 2: 4, 3: 2, 4: 3, 5: 4 }))(),
  );
  data.set("n_M_re", constant(A));
  data.set("M_re_index", () => gridOf([], (_s, _r, a) => a + 1));
  data.set("waa_pointer_M", () => input.storedData("waa_pointer_jan1", 1));
  par.set("M_repars", () => {
    const stored = input.storedPar("M_repars", 3);
    return gridOf([], (_s, _r, k) => (k === 0 ? stored(k) : doubled(draft, stored(k))));
  });
  par.set("Mpars", () => {
    const level = input.entry("par", "M0") && input.storedPar("M0", 1)(0);
    if (level?.label)
      refusal("par$M0", "is estimated, as only WHAM 1.0.0 and 1.0.1 could. Make the input again with a later version.");
    if (kind() !== "by age") return gridOf([], () => level ?? input.storedPar("M_a", 1)(0));
    const byAge = input.storedPar("M_a", A);
    return gridOf([], (_s, _r, a) => ledger.shifted(byAge(a), level?.value ?? 0));
  });
}

/** One table has the switches of recruitment, M and each index, in that order. */
function upgradeEffects({ input, indices, A }: Draft): void {
  const { data, par } = input.upgraded;
  const [E, targets] = [input.number("n_Ecov", 1), 2 + indices.length];
  const coefficients = (): Grid<Cell> => input.storedPar("Ecov_beta", targets, atLeast(1), E, A);
  const kinds = { R: () => 0, M: () => 1, q: (i: number) => 2 + i };
  for (const [kind, targetOf] of Object.entries(kinds)) {
    const byTarget = (name: string) => (e: number, k: number) => input.storedData(name, E, targets)(e, targetOf(k));
    const how = (e: number): number => (kind === "R" ? input.storedData("Ecov_how", E)(e) : 1);
    data.set(`Ecov_how_${kind}`, () => gridOf([], (e, k) => (byTarget("Ecov_where")(e, k) === 1 ? how(e) : 0)));
    data.set(`ind_Ecov_out_start_${kind}`, () => gridOf([], byTarget("ind_Ecov_out_start")));
    data.set(`n_poly_Ecov_${kind}`, () => constant(coefficients().dim[1])());
    par.set(`Ecov_beta_${kind}`, () => {
      const stored = coefficients();
      return gridOf([], (...at) =>
        stored(targetOf(at[0]), at[at.length - 1], at[at.length - 2], kind === "M" ? at[1] : 0),
      );
    });
  }
}

/** The likelihoods of 1.0.0 to 1.0.5, by their numbers today. */
const OLD_LIKELIHOODS = { 1: 1, 2: 2, 3: 4, 4: 8, 5: 7, 6: 9, 7: 5 };

function upgradeOldest({ input, Y, fleets, indices }: Draft): void {
  const { data, par } = input.upgraded;
  for (const name of ["use_q_re", "use_q_prior"]) data.set(name, constant(0));
  if (input.has("XSPR_R_avg_yrs")) {
    const years = input.list("XSPR_R_avg_yrs");
    data.set("XSPR_R_avg_yrs", () => gridOf([years.length], (k) => years[k] - 1));
  }
  for (const [one, many, count] of [
    ["catch", "fleets", fleets.length],
    ["index", "indices", indices.length],
  ] as const) {
    const oldCode = (k: number): number => input.storedData(`age_comp_model_${many}`, count)(k);
    data.set(`age_comp_model_${many}`, () =>
      gridOf([], (k) => option(`age_comp_model_${many}`, oldCode(k), OLD_LIKELIHOODS)),
    );
    if (!input.has("logR_mean"))
      data.set(`${one}_Neff`, () => {
        const stored = input.storedData(`${one}_Neff`, atLeast(Y), count);
        return gridOf(stored.dim, (y, k) => (oldCode(k) === 7 ? 1 : stored(y, k)));
      });
    par.set(`${one}_paa_pars`, () => {
      const [used, sizes] = [
        input.data(`use_${one}_paa`, atLeast(Y), count),
        input.storedData(`n_age_comp_pars_${many}`, count),
      ];
      const taken = positions(count).map((k) =>
        positions(Y).some((y) => used(y, k) === 1) ? counted(`n_age_comp_pars_${many}`, sizes(k), 3) : 0,
      );
      const stored = input.storedPar(`${one}_paa_pars`, total(taken));
      return gridOf([], (k, j) => (j < taken[k] ? stored(total(taken.slice(0, k)) + j) : knownCell(Number.NaN)));
    });
  }
}

export function upgradeFirstLayout(draft: Draft): void {
  upgradeFrame(draft);
  upgradeYearClasses(draft);
  upgradeMortality(draft);
  upgradeEffects(draft);
  if (draft.input.layout === "1A") upgradeOldest(draft);
}
