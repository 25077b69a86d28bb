import { readFileSync } from "node:fs";
import { join } from "node:path";
import { filesIn } from "@wham-ts/model";
import { shared } from "@wham-ts/tooling/testing";
import { Prepared } from "../../assessment/src/index.js";
import { importData, loadModel } from "../src/index.js";

export const imported = (files, options) => importData(filesIn(files), Object.keys(files), options);
export const opened = (folder) =>
  loadModel({ name: "model.yaml", content: folder["model.yaml"] }, { files: filesIn(folder) });
export const startOf = (model) => new Prepared(model).unfitted().result;
export const data = (...path) => readFileSync(join(shared, "data", ...path));
