// What is written, as a person reads it. That it has R's nll is tested in the package wham, which has the equations.
import { expect, test } from "vitest";
import { convertSavedModel } from "../src/r-wham/index.js";
import { converted, member, savedFit } from "./r-wham-objects.js";

const NA = Number.NaN;

test("known values are bare and exact, and ties become inner lists and tags", async () => {
  const { file, notes } = await converted("edited");
  expect(file.stocks.cod.naturalMortality).toEqual({ value: 0.2, estimate: true });
  expect((await converted("plain")).file.stocks.cod.naturalMortality).toBe(0.2);
  expect(file.fleets.trawl.fishingMortality.estimate).toEqual([2001, [2002, 2003, 2004], 2005, 2006, 2007, 2008]);
  expect(file.fleets.trawl.lastYearF).toBe("estimated");
  expect(file.selectivity["block-1"].shared).toBe(file.selectivity["block-2"].shared);
  const [tag] = Object.keys(file.selectivity["block-3"].shared);
  expect(file.selectivity["block-4"]).toMatchObject({ estimate: [1, [3, 4]], shared: { [tag]: [3, 4] } });
  expect([file.indices.spring.sdScale.shared, file.indices.autumn.sdScale.shared]).toEqual(["sd-scale", "sd-scale"]);
  expect(Object.keys(file.indices)).toEqual(["spring", "autumn"]);
  expect(notes.at(-1).message).toMatch(
    /4 fixed effects .*mean_rec_pars\[1,1\], logit_q\[3\], logit_selpars\[5,5\].* lower by 8/,
  );
});

test("tied cells start at their mean, an entry without a map is free, and far estimates stay inside their bounds", async () => {
  const { file } = await converted("plain", {
    map$log_N1: [1, 1, 2, NA],
    par$log_N1: [1, 3, 0, 0],
    map$log_index_sig_scale: null,
    par$logit_selpars: { 13: 119 },
    par$logit_q: { 1: -40 },
  });
  expect(file.stocks.cod.initialNumbers).toEqual({ value: [7.3890561, 7.3890561, 1, 1], estimate: [[1, 2], 3] });
  expect(file.indices.spring.sdScale).toEqual({ value: 1 });
  const [midpoint] = file.selectivity["block-1"].value;
  expect(Math.log(midpoint / (4 - midpoint))).toBeCloseTo(30, 1);
  expect(Math.log(file.indices.spring.catchability.value / 1000)).toBeCloseTo(-40, 8);
});

test("R's bound on a catchability is written, so that no fit widens it", async () => {
  expect((await converted("plain")).file.indices.spring.catchability.upper).toBe(1000);
});

test("names that are missing, repeated or all digits are numbered, and text stays text", async () => {
  const { file, folder } = await converted("plain", {
    index_names: ["A", "a"],
    fleet_names: ["2"],
    stock_names: null,
    model_name: ["Cod: [1]\nformat: 2"],
  });
  expect([file.indices, file.fleets, file.stocks].flatMap(Object.keys)).toEqual([
    "index-1",
    "index-2",
    "fleet-2",
    "stock-1",
  ]);
  expect(file.name).toBe("Cod: [1] format: 2");
  expect(
    Math.max(
      ...folder()
        ["model.yaml"].split("\n")
        .map(({ length }) => length),
    ),
  ).toBeLessThanOrEqual(121);
});

test("a fit starts from its estimates, or from its input if that is asked for", async () => {
  const saved = await savedFit("plain");
  member(saved.input, "par", "mean_rec_pars").values[0] = 0;
  const meanOf = (start) => convertSavedModel(saved, { start }).model.origin.settings.stocks.cod.recruitment.mean.value;
  expect([meanOf(undefined), meanOf("input")]).toEqual([1096.633158, 1]);
});

test("the deviations' starts are tables, headed by their ages", async () => {
  const folder = (await converted("processes")).folder();
  expect(folder["block-1-deviations.csv"]).toMatch(/^year,1,2,3\n2001,/);
  expect(folder["cod-survival.csv"]).toMatch(/^year,1,2,3,4\n2001,,,,\n2002,,\d/);
});

test("a likelihood that ignored its sample sizes before 1.0.3 gets 1", async () => {
  const { model } = await converted("coupled_1A", { data$age_comp_model_fleets: 7 });
  const { likelihood, observations } = model.fleets[0].ageComposition;
  expect([likelihood, observations.map(({ n }) => n)]).toEqual(["logistic-normal-miss0", new Array(8).fill(1)]);
});

test("reference points keep their years, gaps included", async () => {
  const { file } = await converted("sequential", {
    data$percentSPR: 35,
    data$XSPR_R_opt: 5,
    data$XSPR_R_avg_yrs: [1, 2, 5],
    data$avg_years_ind_static_waacatch: { 1: 2, 10: 2 },
    data$SPR_weight_type: 1,
    data$SPR_weights: [0.25, 0.75],
  });
  expect(file.referencePoints).toEqual({
    percentSpr: 35,
    averageYears: { default: [2006, 2008], catchWeight: [2006, 2007] },
    recruitment: { use: "expected", years: { years: [2002, 2003, 2006] } },
    stockWeights: { cod: 0.25, "bank-cod": 0.75 },
  });
  expect((await converted("plain", { data$XSPR_R_opt: 3 })).file.referencePoints.recruitment).toEqual({
    use: "predicted",
    years: "annual",
  });
  expect((await converted("coupled_1A")).file.referencePoints).toMatchObject({
    averageYears: [2004, 2008],
    recruitment: { years: [2001, 2008] },
  });
});

test("years that differ by fleet lose the advice, and not the fit", async () => {
  const edits = { data$avg_years_ind_static_sel: { 1: 2 }, data$n_years_proj: 2, data$proj_F_opt: [3, 3] };
  const { file, warnings } = await converted("sequential", edits);
  expect([file.referencePoints, file.projections]).toEqual([undefined, undefined]);
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining("data$avg_years_ind_static_sel has years that differ by fleet"),
    expect.stringContaining("The projection is left out"),
  ]);
});

const scenarioOf = async (name, edits) => (await converted(name, edits)).file.projections["from-r"];

test("a projection becomes a scenario", async () => {
  const byFleet = { values: [0, 0, 0.1, 50, 0, 0, 0.2, 60], dim: [4, 2] };
  const edits = {
    data$n_years_proj: 4,
    data$proj_F_opt: [2, 3, 4, 5],
    data$proj_Fcatch: byFleet,
    data$percentFXSPR: 75,
  };
  expect(
    await scenarioOf("sequential", { ...edits, data$proj_R_opt: 3, data$proj_NAA_opt: 3, data$proj_M_opt: 1 }),
  ).toEqual({
    years: 4,
    fishing: ["average", { spr: 0.75 }, { f: { trawl: 0.1, line: 0.2 } }, { catch: { trawl: 50, line: 60 } }],
    averageYears: { default: [2006, 2008], recruitment: [2006, 2008] },
    recruitment: "average",
    survival: "none",
    naturalMortality: "continue",
    movement: "average",
  });
  expect(
    await scenarioOf("covariate", {
      data$n_years_proj: 2,
      data$proj_F_opt: [6, 6],
      data$proj_Ecov_opt: 4,
      data$Ecov_use_proj: [0.5, 0],
      data$mature_proj: { values: [0, 0, 0.1, 0.2, 1, 1, 1, 1], dim: [1, 2, 4] },
    }),
  ).toMatchObject({
    fishing: "msy",
    covariates: { warmth: [0.5, 0] },
    stocks: {
      cod: {
        maturity: [
          [0, 0.1, 1, 1],
          [0, 0.2, 1, 1],
        ],
      },
    },
  });
  expect(
    await scenarioOf("covariate", { data$n_years_proj: 1, data$proj_Ecov_opt: 2, data$avg_years_Ecov: [1, 2] }),
  ).toMatchObject({
    covariates: { warmth: "average" },
    averageYears: { covariates: [2001, 2002] },
  });
});

test("the years of annual recruitment's mean and sd are found, or their lack is warned of", async () => {
  const edits = { data$n_years_proj: 1, par$log_NAA: { 2: 6, 3: 7, 4: 8 }, data$logR_mean: 7, data$logR_sd: 1 };
  expect((await scenarioOf("edited", edits)).averageYears.recruitment).toEqual([2003, 2005]);
  expect((await converted("edited", { ...edits, data$logR_sd: 2 })).warnings[0].message).toContain("no range of years");
});

test("a projection of WHAM 1 is cut back to the model's years, and keeps its added rows and held states", async () => {
  const longer = (rows, value) => ({ values: Array.from({ length: rows }, (_, k) => value(k)), dim: [rows, 1] });
  const { file, model, parameters } = await converted("covariate_1C", {
    data$do_proj: 1,
    data$n_years_proj: 2,
    data$n_years_Ecov: 11,
    data$mature: { values: Array.from({ length: 40 }, (_, k) => (k % 10 < 8 ? 0.5 : 1)), dim: [10, 4] },
    par$Ecov_re: longer(11, (k) => k),
    map$Ecov_re: longer(11, (k) => (k < 9 ? k + 1 : NA)),
    data$Ecov_where: [0, 1, 0, 0],
  });
  expect(model.covariates[0].years).toEqual([2000, 2008]);
  expect(file.projections["from-r"]).toMatchObject({
    covariates: { warmth: [9.1, 10.1] },
    stocks: { "stock-1": { maturity: [1, 1, 1, 1] } },
  });
  expect(parameters(new Map()).parList.Ecov_re.slice(9)).toEqual([9, 10]);
  expect((await converted("covariate_1C", { data$n_years_proj: 2 })).file.projections).toBeUndefined();
});
