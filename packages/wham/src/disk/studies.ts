import { dirname } from "node:path";
import type { PluginOptions } from "@wham-ts/assessment";
import {
  isRiskStudy,
  loadRiskStudy,
  loadStudy,
  type RiskStudy,
  type Study,
  type StudySources,
} from "@wham-ts/simulation";
import { readNamed, relativeTo } from "./files.js";
import { readFit } from "./fits.js";
import { readModel } from "./models.js";

/** A closed-loop study for `mse`, or one with `study: growth-index` for `riskAnalysis`. */
export function readStudy(path: string, options: PluginOptions = {}): Study | RiskStudy {
  const beside = (written: string): string => relativeTo(dirname(path), written);
  const sources: StudySources = {
    model: (written) => readModel(beside(written), options),
    fit: (written) => readFit(beside(written), options).assessment,
  };
  const source = readNamed(path);
  return isRiskStudy(source) ? loadRiskStudy(source, sources) : loadStudy(source, sources);
}
