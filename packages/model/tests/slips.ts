// The built-in examples with a slip made in one of their files.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describeFault } from "@wham-ts/formats";
import { examples } from "@wham-ts/tooling/command";
import { filesIn, resolveModel } from "../src/index.js";

const MAIN = { groundfish: "stock.yaml", growth: "model.yaml", regions: "model.yaml" };

/** `edits` are functions of a file's text, by its name; the model file is `model`. */
export function load(edits = {}, { example = "groundfish", ...options } = {}) {
  const folder = join(examples, example);
  const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  files.model = files[MAIN[example]];
  for (const [name, edit] of Object.entries(edits)) {
    const edited = edit(files[name]);
    if (edited === files[name]) throw new Error(`the edit leaves ${name} as it was`);
    files[name] = edited;
  }
  return resolveModel({ name: "model.yaml", content: files.model }, { files: filesIn(files), ...options });
}

/** The warnings that the edits add, as they are printed. */
export function warnings(edits, options) {
  const before = load({}, options).warnings.map(({ message }) => message);
  const added = load(edits, options).warnings.filter(({ message }) => !before.includes(message));
  return added.map(describeFault).join("\n");
}

/** Changes the rows of some years, or of all. Each is a list of numbers, with the year first. */
export const rows =
  (change, first = 0, last = first || 9999) =>
  (text) =>
    text.replace(/^\d.*/gm, (line) => {
      const row = line.split(",").map(Number);
      return row[0] >= first && row[0] <= last ? String(change(row)) : line;
    });
export const set = (column, value, ...years) => rows((row) => row.with(column, value), ...years);
export const scale = (column, factor, ...years) =>
  rows((row) => row.with(column, Number((row[column] * factor).toPrecision(8))), ...years);
export const scaleAll = (factor, ...years) => rows((row) => row.map((x, c) => (c > 0 ? x * factor : x)), ...years);
export const swap = (from, to) => ({ model: (text) => text.replace(from, to) });
export const add = (lines) => ({ model: (text) => `${text}${lines}\n` });
