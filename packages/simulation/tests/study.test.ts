import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { design, recruiting } from "../../assessment/tests/small-stock.js";
import { loadStudy } from "../src/index.js";

const MODELS = {
  truth: {},
  faulty: { fleets: { f: { selectivity: null } } },
  annual: recruiting({ model: "annual", mean: null, deviations: null }),
};
const modelOf = (name) => resolveModel(design(MODELS[name]));
const load = (change) =>
  loadStudy(
    { format: 1, operatingModels: { a: { model: "truth" } }, harvestRules: { r: { spr: 40 } }, ...change },
    { model: modelOf, fit: (name) => ({ model: modelOf(name) }) },
  );

test.each([
  [{ harvestRules: { r: { spr: 40, f: 0.2 } } }, /needs exactly one of spr, f, catch and function/],
  [{ harvestRules: { r: { f: 0.2, share: 0.5 } } }, /share: is not used with a rule by f/],
  [{ harvestRules: { r: { spr: 40, hockeyStick: { limit: 1, trigger: 1 } } } }, /limit below its trigger/],
  [{ harvestRules: {} }, /harvestRules: is missing/],
  [{ operatingModels: { a: { model: "truth", fit: "truth" } } }, /either a model file or the folder of a fit/],
  [
    { operatingModels: { a: { model: "truth", history: "fitted" } } },
    /is fitted, but this operating model is a model file/,
  ],
  [{ operatingModels: { a: { model: "annual" } } }, /has annual recruitment/],
  [
    { operatingModels: { a: { model: "faulty" } } },
    /^operatingModels.a.model: has a fault at fleets.f.selectivity: is missing/,
  ],
])("a study that cannot be run is refused (%#)", (change, message) => {
  expect(() => load(change)).toThrow(message);
});

test("a fit keeps its history unless it is told not to, and the horizon is the interval", () => {
  const operatingModels = { a: { fit: "truth" }, b: { fit: "truth", history: "simulated" }, c: { model: "truth" } };
  const study = load({
    operatingModels,
    interval: 3,
    harvestRules: { r: { spr: 40, share: 0.5, hockeyStick: { limit: 0.2 } } },
  });
  expect(Object.values(study.operatingModels).map(({ keepsHistory }) => keepsHistory)).toEqual([true, false, false]);
  expect(study.horizon).toBe(3);
});

test("a rule whose only setting is mistyped gets that one message, and another rule its own", () => {
  const rules = (harvestRules) => () => load({ harvestRules });
  expect(rules({ r: { spr: "forty" } })).toThrow(/^harvestRules.r.spr: [^\n]*$/);
  expect(rules({ r: { spr: "forty" }, s: {} })).toThrow(/harvestRules.s: needs exactly one/);
});

test("an estimation model is checked against each operating model that could be loaded", () => {
  const estimationModels = { e: { model: "truth" } };
  const one = (change) => () => load({ estimationModels, ...change });
  expect(one({ operatingModels: { a: {} } })).toThrow(/^operatingModels.a: needs either[^\n]*$/);
  expect(one({ estimationModels: { e: {} } })).toThrow(/^estimationModels.e.model: is missing[^\n]*$/);
});

test("a study keeps no comments or warnings of its models, so that changing those loses no replicates", () => {
  const { estimationModels, operatingModels } = load({ estimationModels: { e: { model: "truth" } } });
  for (const model of [estimationModels.e, operatingModels.a.model]) expect(model.origin).toEqual({ settings: {} });
});
