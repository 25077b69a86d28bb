import { stockRecruitCurves } from "@wham-ts/dynamics";
import { expect, test } from "vitest";
import { design } from "../../../assessment/tests/small-stock.js";
import { resolveModel } from "../../src/index.js";
import { add, swap, warnings } from "../slips.js";
import { warningsWith } from "../structure.js";

const scenario = (keys) => add(`  warm: { ${keys} }`);
/** The example, with its covariate acting on M in place of recruitment. */
const onMortality = (keys) => ({
  model: (text) =>
    scenario(keys)
      .model(text)
      .replace("      effects: [{ covariate: temperature, lag: 1 }]\n", "")
      .replace("Mortality: 0.2", "Mortality: { value: 0.2, estimate: false, effects: [{ covariate: temperature }] }"),
});

test.each([
  [
    swap("autumn: { value: [2, 1] }", "$&\n  spare: { value: [2, 1] }"),
    /selectivity.spare: .*no fleet or index uses it/,
  ],
  [swap("time: 0.8", "$&\n    sizeTime: 0.5"), /autumn.sizeTime: .*no modelled lengths/],
  [swap("time: 0.8", "$&\n    weight: weight.csv"), /autumn.weight: .*add units: biomass/],
  [swap("percentSpr: 40", "stockWeights: { groundfish: 1 }"), /only one stock/],
  [swap("    spawningTime:", "    movement: {}\n$&"), /movement: has no "moves", so no fish move/],
  [scenario("movement: continue"), /projections.warm.movement: .*the model has no movement/],
  [scenario("averageYears: { survival: [2020, 2024] }"), /only for survival: average/],
  [onMortality("covariates: { temperature: last }"), /M is held at its average.*add naturalMortality: continue/],
])("a key that changes nothing says why (%#)", (edits, message) => {
  expect(warnings(edits)).toMatch(message);
  expect(warnings(edits)).toMatch(/^model.yaml:\d+: .*\[unused-key\]$/);
});

test("with what it needs, it is not warned of", () => {
  expect(warnings(onMortality("covariates: { temperature: last }, naturalMortality: continue"))).toBe("");
});

test("a plugin's curve has an MSY only if it has an equilibrium", () => {
  const { equilibrium, steepness: _steepness, ...curve } = stockRecruitCurves["beverton-holt"];
  const edits = {
    model: (text) =>
      text.replace("beverton-holt", "own").replace("percentSpr: 40", "averageYears: { stockRecruit: [2020, 2024] }"),
  };
  const warned = (own) => warnings(edits, { plugins: [{ recruitment: { own } }] });
  expect(warned(curve)).toMatch(/averageYears.stockRecruit: .*there is no MSY/);
  expect(warned({ ...curve, equilibrium })).toBe("");
});

test.each([
  ["by-age", undefined, true],
  ["random", undefined, false],
  ["random", [2000, 2024], true],
])(
  "with annual recruitment, %s initial numbers and the years %j, use: predicted is idle: %s",
  (model, years, isIdle) => {
    const file = design({
      stocks: { s: { initialNumbers: { model }, recruitment: { model: "annual", mean: null, deviations: null } } },
      referencePoints: { recruitment: { use: "predicted", ...(years && { years }) } },
    });
    expect(resolveModel(file).warnings.some(({ key }) => key === "referencePoints.recruitment.use")).toBe(isIdle);
  },
);

test.each([
  ["continue", "continue", true],
  ["reference", "continue", true],
  ["average", "average", true],
  ["reference", "none", false],
  ["continue", "average", false],
])(
  "with recruitment: %s and survival: %s, the coupling of independent deviations is idle: %s",
  (recruitment, survival, isIdle) => {
    const file = design({
      stocks: { s: { survival: { deviations: { year: "iid", age: "iid" }, coupled: true } } },
      projections: { p: { recruitment, survival } },
    });
    expect(resolveModel(file).warnings.some(({ key }) => key === "stocks.s.survival.coupled")).toBe(isIdle);
  },
);

const VARYING = { asymptoticLength: { value: 70, deviations: { year: "iid" } } };

test.each([
  [{ shrinking: false }, { rate: 0.3 }, ["growth"]],
  [{ shrinking: false }, VARYING, []],
  [{}, { shrinking: false }, ["male.growth"]],
  [VARYING, { shrinking: false }, []],
])("with females' growth %j and males' %j, shrinking is idle in %j", (female, male, idle) => {
  const curve = { model: "von-bertalanffy", rate: 0.4, asymptoticLength: 70, referenceLength: 20, sd: [4, 7] };
  const { warnings: found } = resolveModel(
    design({
      sexes: 2,
      lengths: { from: 10, to: 70, by: 10 },
      stocks: { s: { growth: { ...curve, ...female }, male: { growth: male } } },
    }),
  );
  expect(found.map(({ key }) => key).filter((key) => key.endsWith("shrinking"))).toEqual(
    idle.map((key) => `stocks.s.${key}.shrinking`),
  );
});

test("a block that is neither estimated nor given a value is warned of", () => {
  const warned = (block) => {
    const deviations = { year: "iid", treatment: "free", blocks: [{ years: [2000, 2004], ...block }] };
    return resolveModel(design({ indices: { i: { catchability: { deviations } } } })).warnings.filter(
      ({ name }) => name === "unused-key",
    );
  };
  expect(warned({ estimate: false })).toMatchObject([
    { key: "indices.i.catchability.deviations.blocks.0", message: expect.stringMatching(/so it is 0/) },
  ]);
  expect([warned({}), warned({ estimate: false, value: 0.2 })]).toEqual([[], []]);
});

test.each(["recruitment", "survival"])("%s in a projection is idle once its blocks are over", (key) => {
  const warned = (last, option, averageYears, block) => {
    const deviations = { year: "iid", sd: undefined, treatment: "free", blocks: [{ years: [2010, last], ...block }] };
    const own = key === "survival" ? { ...deviations, age: "iid" } : deviations;
    const projections = { p: { [key]: option, averageYears } };
    const { warnings: all } = resolveModel(design({ stocks: { s: { [key]: { deviations: own } } }, projections }));
    return all.some((each) => each.key === `projections.p.${key}` && /no block of its deviations/.test(each.message));
  };
  const ending = [{ each: true }, { estimate: false, value: 0 }, { each: true, estimate: false, value: 0.1 }];
  expect(ending.map((block) => warned(2024, "none", undefined, block))).toEqual([true, true, false]);
  expect([warned(2015, "none"), warned(2015, "average"), warned(2023, "none")]).toEqual([true, true, true]);
  expect([warned(2024, "none"), warned(2020, "average"), warned(2015, "average", [2015, 2018])]).toEqual([
    false,
    false,
    false,
  ]);
});

test("predicted recruitment is the estimated one in years that no block reaches", () => {
  const deviations = { year: "iid", sd: undefined, treatment: "free", blocks: [{ years: [2010, 2015] }] };
  const warned = (years) =>
    resolveModel(
      design({
        stocks: { s: { recruitment: { deviations } } },
        referencePoints: { recruitment: { use: "predicted", years } },
      }),
    ).warnings.some(({ key }) => key === "referencePoints.recruitment.use");
  expect([[2016, 2020], [2015, 2020], "annual"].map(warned)).toEqual([true, false, false]);
});

test("the share of a move that every fish must take is warned of, unless it is the placeholder", () => {
  const warned = (value) =>
    warningsWith({
      "S.movement.moves.back": { from: "south", to: "north", seasons: [1], value, estimate: false },
      "S.movement.mustLeave": { south: [1] },
    }).filter((text) => text.includes("moves.back.value"));
  expect([warned(0.3), warned(0.5)]).toEqual([[expect.stringMatching(/sends every fish this way. Write 0.5/)], []]);
});
