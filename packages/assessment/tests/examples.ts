// The built-in examples as objects that a test can change.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readYaml } from "@wham-ts/formats";
import { loadModel } from "@wham-ts/importers";
import { examples } from "@wham-ts/tooling/command";
import { fitModel, Prepared } from "../src/index.js";

const FILES = {
  basic: "groundfish/basic.yaml",
  stock: "groundfish/stock.yaml",
  regions: "regions/model.yaml",
  growth: "growth/model.yaml",
  loop: "closed-loop/stock.yaml",
};

export const textOf = (name) => readFileSync(join(examples, FILES[name] ?? name), "utf8");
export const filesOf = (name) => (path) => ({
  name: path,
  content: readFileSync(join(examples, dirname(FILES[name] ?? name), path)),
});

/** `changes` are by dotted path. `undefined` removes a key. */
export function model(name, changes = {}, options = {}) {
  const file = readYaml(textOf(name), "model.yaml").value;
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    const parent = keys.slice(0, -1).reduce((node, key) => (node[key] ??= {}), file);
    if (value === undefined) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = value;
  }
  return loadModel(file, { files: filesOf(name), ...options });
}

export const fitted = (name, changes) => fitModel(model(name, changes));
export const atStart = (name, changes) => new Prepared(model(name, changes)).unfitted().result;

const fits = {};
/** An example as it is, fitted once. */
export const fitOf = (name) => (fits[name] ??= fitted(name));

export const range = (first, last) => Array.from({ length: last - first + 1 }, (_, k) => first + k);
export const total = (x) => x.reduce((a, b) => a + b, 0);
/** Of one normal error, written out by hand. */
export const normalNll = (error, sd) => Math.log(2 * Math.PI * sd ** 2) / 2 + (error / sd) ** 2 / 2;
/** The rows of one of an example's tables, in numbers. */
export const rowsOf = (name, file) =>
  String(filesOf(name)(file).content)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
