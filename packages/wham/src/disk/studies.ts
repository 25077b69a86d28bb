import { dirname } from "node:path";
import type { Fault } from "@wham-ts/formats";
import type { PluginOptions } from "@wham-ts/model";
import {
  isRiskStudy,
  loadRiskStudy,
  loadStudy,
  type RiskStudy,
  type Study,
  type StudySources,
} from "@wham-ts/simulation";
import { checkPlugins } from "../check-plugins.js";
import { readNamed, relativeTo } from "./files.js";
import { convergenceWarnings, readFit } from "./fits.js";
import { readModel } from "./models.js";

export interface StudyReading extends PluginOptions {
  /** Makes faults of the warnings that have not been acknowledged. */
  readonly strict?: boolean;
  /** Told of the warnings of the study and of its models. */
  warn?(warnings: readonly Fault[]): void;
}

/**
 * Reads a study file, with the models and fits that it names. It gives a closed-loop study for `mse`; or, if the file has
 * `study: growth-index`, one for `riskAnalysis`.
 */
export function readStudy(path: string, { strict, warn, ...options }: StudyReading = {}): Study | RiskStudy {
  const beside = (written: string): string => relativeTo(dirname(path), written);
  const sources: StudySources = {
    strict,
    warn,
    model: (written) => readModel(beside(written), { ...options, strict }),
    fit(written) {
      const saved = readFit(beside(written), options);
      checkPlugins(saved, beside(written));
      warn?.(convergenceWarnings(saved, beside(written)));
      return saved.assessment;
    },
  };
  const source = readNamed(path);
  return isRiskStudy(source) ? loadRiskStudy(source, sources) : loadStudy(source, sources);
}
