import { existsSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../packages/laplace/dist/index.js";
import { Prepared, readModel } from "../../packages/wham/dist/index.js";
import { examples, readJson, root, shared } from "../src/command.js";
import { cold, coldFit, warm } from "./measure.js";

const PORTABLE = {
  "example-basic": "groundfish/basic.yaml",
  "example-stock": "groundfish/stock.yaml",
  "example-regions": "regions/model.yaml",
  "growth-von-bertalanffy": "growth/von-bertalanffy.yaml",
};
const REAL = [
  "core-state-space-logistic-normal",
  "spatial-black-sea-bass-m1",
  "growth-pollock-iid",
  "growth-goa-cod",
  "growth-ebs-cod-ar1",
];

export const realCase = (name) => (existsSync(shared) ? join(shared, "cases", name, "model.yaml") : undefined);

/** Whole processes beside R WHAM's recorded times; and refits of a traced model, from its starting values. */
export function fits() {
  const cases = [
    ...Object.entries(PORTABLE).map(([name, file]) => [
      name,
      join(examples, file),
      join(root, "packages/assessment/tests/fixtures", `${name}.json`),
    ]),
    ...REAL.filter(realCase).map((name) => [name, realCase(name), join(shared, "cases", name, "expected.json")]),
  ];
  return cases.map(([name, path, expected]) => {
    const reference = Object.values(readJson(expected).reference.seconds).reduce((a, b) => a + b);
    const isLarge = name.includes("cod");
    const { cpu, megabytes } = coldFit(path, isLarge ? 1 : 3);
    const prepared = isLarge ? undefined : new Prepared(readModel(path));
    return {
      Case: name,
      "R WHAM, CPU s": reference,
      "Cold, CPU s": cpu,
      "Times as fast": reference / cpu,
      "Peak MB": megabytes,
      "With the report, CPU s": isLarge ? undefined : cold(["fit", path, "--out", "fit"]).cpu,
      "Warm refit, CPU s": prepared && warm(() => prepared.fit(), 3),
    };
  });
}

/** Searches from 100 starts, scattered with an sd of 1 on the link scale about the defaults. */
export function starts() {
  const path = realCase("core-state-space-logistic-normal") ?? join(examples, PORTABLE["example-basic"]);
  const prepared = new Prepared(readModel(path));
  const { fixed, nll } = prepared.fit().fit;
  const random = new Random(1);
  const ends = Array.from(
    { length: 100 },
    () => prepared.fit({ start: new Map(fixed.map(({ key, start }) => [key, start + random.normal()])) }).fit,
  );
  return [
    {
      Model: prepared.model.name,
      "Reach the optimum": ends.filter((end) => end.converged && Math.abs(end.nll - nll) < 1e-3).length,
      "Needed a remedy": ends.filter(({ remedies }) => remedies.length > 0).length,
      "Called converged on a large gradient": ends.filter((end) => end.converged && end.maxGradient > 1e-4).length,
    },
  ];
}
