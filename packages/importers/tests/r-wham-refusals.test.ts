import { readFileSync } from "node:fs";
import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { convertSavedModel, readSavedModel } from "../src/r-wham/index.js";
import { converted, fixture, member, put, savedFit, savedInput } from "./r-wham-objects.js";

const NA = Number.NaN;

test.each([
  ["plain", { par$Topt: [1], par$width: [1] }, /par\$Topt: .*fork.*\n.*par\$width/],
  ["plain", { data$n_lengths: [9] }, /n_lengths: .*growth branch/],
  ["processes_2A", { data$decouple_recruitment: null }, /early development version/],
  ["coupled_1A", { data$Ecov_model: 2 }, /Ecov_model: .*1\.0\.0 to 1\.0\.5/],
  ["coupled_1A", { map$M0: [1] }, /par\$M0: is estimated/],
  ["plain", { map$logit_q: [1, 2, 3] }, /map\$logit_q: has 3 labels, but par\$logit_q has 2 cells/],
  ["plain", { map$mu_re: [1] }, /map\$mu_re: has 1 labels/],
  ["plain", { data$agg_catch_sigma: null, par$log_N1: null }, /log_N1: is missing.*\n.*agg_catch_sigma: is missing/],
  ["plain", { data$mature: { values: new Array(24).fill(1), dim: [1, 8, 3] } }, /mature: has the shape 1 × 8 × 3/],
  ["plain", { data$selblock_pointer_fleets: { 2: 9 } }, /selblock_pointer_fleets: has 9, but must be from 1 to 3/],
  ["plain", { map$log_NAA: { 2: NA } }, /log_NAA: .* the map fixes: log_NAA\[1,1,2,1\]/],
  ["plain", { map$log_NAA: { 2: 1 } }, /log_NAA: .* ties to others: log_NAA\[1,1,2,1\]/],
  ["plain", { random: ["logit_q"] }, /random: names logit_q, whose cells have no density/],
  ["processes", { map$q_re: { 3: NA } }, /q_re: .* fixes: q_re\[3,1\]/],
  ["held", { map$sel_repars: { 1: 1 } }, /selpars_re: .* map fixes, although their sd or correlation is estimated/],
  ["held", { par$sel_repars: { 4: 0.5 } }, /selpars_re: .* map fixes, although they are correlated/],
  ["held", { par$selpars_re: { 1: 0.5 } }, /selpars_re: .* map fixes at values other than 0/],
  ["processes", { data$selpars_re_index: { 7: 0 } }, /selpars_re: has penalized deviations that affect nothing/],
  [
    "processes",
    { data$selpars_re_index: { 7: 0 }, random: ["selpars_re"] },
    /nothing in the model, but are correlated/,
  ],
  ["periods", { data$selblock_years: { 1: 0 } }, /selblock_years: leaves out 2001 for block 1/],
  ["periods", { map$M_re: { 9: 99 } }, /M_re: has cells that change M, but are not among .*: M_re\[1,1,1,2\]/],
  ["plain", { map$M_re: { 1: 1 } }, /M_re: has estimated cells although M_re_model is 1/],
  ["covariate", { random: null }, /random: lacks Ecov_re/],
  ["covariate", { data$Ecov_model: 0 }, /Ecov_use_obs: uses observations of covariate 1/],
  ["covariate", { map$Ecov_obs_logsigma: { 2: 2 } }, /Ecov_obs_logsigma: .*several sds/],
  ["covariate", { data$Ecov_how_R: 3 }, /Ecov_how_R: is 3 \(lethal\)/],
  ["covariate", { data$Ecov_how_R: 5 }, /Ecov_how_R: is 5 \(directive\)/],
  ["covariate", { data$years_use_Ecov: [0, 1, 2] }, /years_use_Ecov: leaves out/],
  ["walk", { data$NAA_re_model: 0 }, /random walk from 2001, but here it would start in 2000/],
  ["sequential", { data$fracyr_SSB: 0.5 }, /fracyr_SSB: has 0.5, which is outside its season/],
  ["plain", { data$years_use: [0, 1, 2, 3, 4, 5, 6] }, /years_use: leaves out/],
  ["priors", { map$logit_q: { 1: 9 } }, /mean and parameter are both estimated: logit_q\[1\], q_prior_re\[1\]/],
  ["priors", { map$q_prior_re: { 2: 1 } }, /ties cells that each have a prior/],
  ["plain", { map$F_pars: { 3: 2 } }, /F_pars\[2,1\], F_pars\[3,1\]\. Tied changes of F/],
  ["plain", { map$F_pars: { 3: NA } }, /F_pars: fixes yearly changes .*F_pars\[3,1\]/],
  ["sequential", { map$log_N1: { 7: NA } }, /log_N1: has known or tied cells that differ by region: log_N1\[1,2,2\]/],
  ["sequential", { map$log_N1: { 4: 1 } }, /ties initial numbers across stocks or regions/],
  ["sequential", { data$N1_model: 2, par$N1_repars: { 3: 1 } }, /N1_repars: differs by region/],
  ["processes", { map$sel_repars: { 1: 1 } }, /sel_repars: ties cells whose links or bounds differ/],
  ["processes_1C", { map$log_NAA_sigma: [1, 1] }, /log_NAA_sigma: has a known or tied sd/],
  ["steepness_1C", { data$mature: { 9: 0.5 } }, /use_steepness: is 1, and M, maturity or weight changes/],
  ["edited", { data$use_indices: { 1: 1 } }, /use_indices: uses 2001 of spring, which is not in obsvec/],
  ["plain", { data$agg_index_sigma: { 2: 0 } }, /agg_index_sigma: has no positive sd for spring in 2002/],
  ["plain", { par$logit_q: { 1: NA } }, /logit_q: has cells in use that are NA/],
  ["plain", { data$mature: { 9: 1.5 } }, /maturity: cannot be imported, .*: has 1.5 for age 2 in 2001/],
])("%s with %o is refused by name", async (name, edits, message) => {
  await expect(converted(name, edits)).rejects.toThrow(message);
});

test.each([
  ["plain", { data$n_years_proj: 1, data$proj_F_opt: 6 }, /The projection is left out: .*needs a stock–recruit curve/],
  ["sequential", { data$fracyr_seasons: 0.333 }, /seasons add up to 0.999/],
  ["coupled", { data$M_re_index: 1 }, /columns that M_re_index gives to no age/],
  ["plain", { data$move_dyn: [1] }, /has no data\$move_dyn/],
  ["periods_1C", { data$bias_correct_brps: null }, /Before version 1\.0\.8/],
  ["plain", { data$selblock_models: { 2: 4 } }, /decreasing logistic/],
  ["plain", { data$age_comp_model_fleets: 9, data$obsvec: { 9: 0 } }, /pairs the wrong ages .* 2001/],
  ["plain", { data$L_model: 3 }, /deviations of extra mortality/],
  ["sequential", { data$mu_model: { 1: 4 } }, /movement by age and year/],
  ["by_weight", { par$M_re: { 1: 0.1 } }, /When M depends on weight/],
  ["periods_2A", { data$M_re_index: { 4: 0 } }, /an M of 1 to age 4/],
  ["processes", {}, /average M over the wrong years/],
  ["plain", { data$agg_catch: { 2: 5 } }, /agg_catch differs in 2002 from obsvec/],
  ["plain", { data$index_Neff: { 3: 5 } }, /index_Neff differs in 2003/],
  ["covariate", { data$Ecov_obs: { 1: 5 } }, /Ecov_obs differs in 2000/],
  ["processes", { par$logit_selpars: { 10: -Infinity } }, /fish at an age whose selectivity is fixed at 0/],
  ["edited", { data$age_comp_model_indices: { 1: 1 }, par$logit_selpars: { 3: 0 } }, /obsvec omits an age/],
  ["coupled_1A", { data$age_comp_model_fleets: 1, data$catch_paa: { 1: 2 } }, /of 2001 do not add up to 1/],
])("%s with %o is carried with a warning", async (name, edits, message) => {
  const conversion = await converted(name, edits);
  expect(conversion.warnings.map((each) => each.message).join("\n")).toMatch(message);
  expect(conversion.folder()["model.yaml"].replace(/\n *#/g, "")).toMatch(message);
});

test("an estimated age that no composition shows is fixed at 0, with a warning", async () => {
  const { file, warnings, parameters } = await converted("edited", {
    map$logit_selpars: { 3: 200 },
    par$logit_selpars: { 3: 0 },
    data$index_paa: 0,
  });
  expect(file.selectivity["block-3"]).toMatchObject({ value: [0, 0.5, 0.7310585786, 1], estimate: [2, 3] });
  expect(warnings.map(({ message }) => message).join()).toContain("age 1, which no composition shows");
  expect(parameters(new Map()).parList.logit_selpars[2]).toBe(-30);
});

test("a fit that had not converged, or whose input was changed, is warned of", async () => {
  const saved = await savedFit("plain");
  const { warnings } = convertSavedModel({ ...saved, fit: { ...saved.fit, maxGradient: 71_000, fixedEffects: 3 } });
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("greatest gradient is 71000"),
    expect.stringContaining("R's fit has 3 fixed effects, but the map of its input gives 28"),
  ]);
});

test("models are found in lists and workspaces, and one of several must be named", async () => {
  const read = (name, object) => readSavedModel(fixture(name).content, name, object);
  expect((await read("workspace.RData")).name).toBe("input");
  await expect(read("nested.rds")).rejects.toThrow("holds 2 models: runs/first, runs/2/deep. Choose one");
  for (const object of ["runs/2/deep", "deep", "runs[[2]]$deep"])
    expect((await read("nested.rds", object)).version).toBe("2.1.0");
  await expect(read("nested.rds", "third")).rejects.toThrow('has no model "third". Choose one of: runs/first');
  const other = new URL("../../formats/tests/fixtures/r/data-gzip.rds", import.meta.url);
  await expect(readSavedModel(readFileSync(other), "a.rds")).rejects.toThrow("holds no model of R WHAM");
});

const STRAYS = [NA, 0, 1, 2, 3, 5, -1, 0.5, 1e9, Infinity, -Infinity, -999];

test.each(["sequential", "covariate_1C", "processes_2A", "coupled_1A"])(
  "stray values, lost entries and wrong lengths in %s end in a model or an input error",
  async (name) => {
    const original = await savedInput(name, { data$do_proj: 1, data$n_years_proj: 2 });
    const place = fc.noBias(fc.nat(1e6));
    const edit = fc.tuple(
      fc.constantFrom("data", "data", "data", "par", "map"),
      place,
      place,
      fc.nat(STRAYS.length + 1),
    );
    forAll(
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      (edits) => {
        const saved = structuredClone(original);
        for (const [part, i, j, what] of edits) {
          const list = member(saved.input, part);
          const [entry, { values = [] }] = [list.names[i % list.names.length], list.values[i % list.names.length]];
          if (what < STRAYS.length && values instanceof Float64Array) values[j % values.length] = STRAYS[what];
          else put(list, entry, what === STRAYS.length ? null : [...values].slice(1));
        }
        try {
          expect(Object.values(convertSavedModel(saved).folder()).join()).not.toMatch(/NaN|undefined|\.nan|\.inf/);
        } catch (error) {
          if (error.name !== "InputError") throw error;
          expect(error.message).not.toMatch(/\bundefined\b|\[object|NaN/);
        }
      },
      30,
    );
  },
);
