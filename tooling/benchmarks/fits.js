import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../packages/laplace/dist/index.js";
import { Prepared, readModel } from "../../packages/wham/dist/index.js";
import { examples, readJson, root, shared } from "../src/command.js";
import { cold, coldFit, scratch, warm } from "./measure.js";

const PORTABLE = {
  "example-basic": "groundfish/basic.yaml",
  "example-stock": "groundfish/stock.yaml",
  "example-regions": "regions/model.yaml",
  "growth-von-bertalanffy": "growth/von-bertalanffy.yaml",
};
const REAL = [
  "core-state-space-logistic-normal",
  "comp-tweedie",
  "spatial-black-sea-bass-m1",
  "growth-pollock-iid",
  "growth-goa-cod",
];

export const realCase = (name) => (existsSync(shared) ? join(shared, "cases", name, "model.yaml") : undefined);

const secondsIn = (expected) => Object.values(readJson(expected).reference.seconds).reduce((a, b) => a + b);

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
    const reference = secondsIn(expected);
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

/** SAM's cases beside SAM's recorded times, and the sablefish beside its TMB template's. */
export function peers() {
  if (!existsSync(shared)) return [];
  const folders = readdirSync(join(shared, "cases-sam")).map((name) => ["cases-sam", name]);
  return [...folders, ["cases-extensions", "all-together-sablefish"]].map(([parent, name]) => {
    const reference = secondsIn(join(shared, parent, name, "expected.json"));
    const { cpu, megabytes } = coldFit(join(shared, parent, name, "model.yaml"));
    return {
      Case: name,
      "Its own program, CPU s": reference,
      "Ours, CPU s": cpu,
      "Times as fast": reference / cpu,
      "Peak MB": megabytes,
    };
  });
}

/** One large fit, on one thread and on two. */
export function threads() {
  const path = realCase("growth-ebs-cod-ar1");
  return (path ? ["1", "2"] : []).map((jobs) => {
    const { cpu, wall, megabytes } = cold(["fit", path, "--out", "fit", "--no-report", "--jobs", jobs]);
    const result = createHash("sha256")
      .update(readFileSync(join(scratch, "fit", "result.json")))
      .digest("hex");
    return {
      "--jobs": jobs,
      "CPU s": cpu,
      "Wall s": wall,
      "Peak MB": megabytes,
      "Digest of result.json": result.slice(0, 8),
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
