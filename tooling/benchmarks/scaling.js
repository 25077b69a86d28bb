import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { modelFunction } from "../../packages/assessment/dist/toolkit.js";
import { Problem } from "../../packages/laplace/dist/index.js";
import { exportModel, loadModel, simulate } from "../../packages/wham/dist/index.js";
import { readJson } from "../src/command.js";
import { cold, coldFit, scratch, warm } from "./measure.js";

const AGES = 8;
const list = (length, make) => Array.from({ length }, (_, k) => make(k));

/** One stock in a row of regions, each with a fleet and a survey. */
function design({ years = 40, regions = 1, bins }) {
  const names = list(regions, (r) => `region-${r + 1}`);
  const byRegion = (make) => Object.fromEntries(names.map((region) => [region, { region, ...make() }]));
  const samples = (columns) => ({ data: list(years, () => list(columns, () => 1)), sampleSize: 200 });
  const compositions = () => ({ ageComposition: samples(AGES), lengthComposition: bins && samples(bins) });
  const moves = names
    .slice(1)
    .flatMap((to, r) => [
      [names[r], to],
      [to, names[r]],
    ])
    .map(([from, to]) => [`${from}-to-${to}`, { from, to, value: 0.3, shared: "move" }]);
  const growth = {
    model: "von-bertalanffy",
    rate: { value: 0.25, deviations: { year: "iid" } },
    asymptoticLength: { value: 70 },
    referenceLength: { value: 15 },
    sd: { value: [3, 6] },
  };
  const far = names.slice(1).map((region, r) => [region, list(AGES - r - 1, (a) => a + r + 2)]);
  const fish = {
    region: names[0],
    maturity: [0, 0.1, 0.5, 0.9, 1, 1, 1, 1],
    weight: list(AGES, (a) => 0.3 * (a + 1)),
    initialNumbers: { model: "equilibrium", recruitment: { value: 2e4 }, fishingMortality: { value: 0.2 } },
    recruitment: { model: "mean", mean: { value: 2e4 }, deviations: { year: "iid", sd: { value: 0.5 } } },
    survival: bins ? undefined : { deviations: { year: "iid", age: "iid", sd: { value: 0.2 } } },
    growth: bins && growth,
    ...(regions > 1 ? { presence: Object.fromEntries(far), movement: { moves: Object.fromEntries(moves) } } : {}),
  };
  return {
    format: 1,
    years: [2001, 2000 + years],
    ages: AGES,
    regions: names,
    lengths: bins && { from: 5, to: 5 + (75 * (bins - 1)) / bins, by: 75 / bins },
    stocks: { fish },
    selectivity: { fishery: { value: [3, 0.7] }, survey: { value: [2, 0.7] } },
    fleets: byRegion(() => ({ catch: { value: 1, cv: 0.1 }, selectivity: "fishery", ...compositions() })),
    indices: byRegion(() => ({ data: { value: 1, cv: 0.2 }, selectivity: "survey", ...compositions() })),
  };
}

/** An evaluation is the Laplace objective with its gradient. Its process traces the model, but does not search. */
export function scaling() {
  const designs = [{}, { regions: 2 }, { regions: 4 }, { regions: 8 }, { years: 400 }, { bins: 25 }, { bins: 250 }];
  return designs.map((settings, k) => {
    const { model, values } = simulate({ model: loadModel(design(settings)) });
    const folder = join(scratch, `scaling-${k}`);
    mkdirSync(folder);
    for (const [name, text] of Object.entries(exportModel(model, "For a benchmark.")))
      writeFileSync(join(folder, name), text);
    const problem = new Problem(modelFunction(model));
    const evaluation = warm(() => list(5, () => problem.evaluate(values)), 15) / 5;
    const traced = cold(["fit", join(folder, "model.yaml"), "--out", "unfitted", "--no-report", "--no-fit"]);
    const { cpu, megabytes } = coldFit(join(folder, "model.yaml"));
    return {
      Model: Object.entries(settings).map(([key, size]) => `${size} ${key}`)[0] ?? "1 region, 40 years",
      Fixed: problem.fixed.length,
      Random: problem.random.length,
      "Evaluation, ms": 1000 * evaluation,
      "Its process, MB": traced.megabytes,
      "Whole fit, CPU s": cpu,
      "Peak MB": megabytes,
      Converged: readJson(scratch, "fit", "result.json").converged ? "yes" : "no",
    };
  });
}
