// What both `wham fit` and a command of its own can add to a result.
import { processResiduals, residuals, retrospective } from "@wham-ts/diagnostics";
import { counting } from "../cli/terminal.js";
import type { SavedFit } from "../stored.js";
import { withAnalyses } from "./adding.js";
import { type Flags, running } from "./shared.js";

export { checkPeels } from "@wham-ts/diagnostics";

export async function withRetrospective(saved: SavedFit, peels: number | undefined, flags: Flags): Promise<SavedFit> {
  return {
    ...saved,
    result: {
      ...saved.result,
      retrospective: await retrospective(saved.assessment, { ...(await running(flags, "Peels")), peels }),
    },
  };
}

export function withResiduals(saved: SavedFit, { seed }: Flags): SavedFit {
  const result = { ...saved.result, residuals: residuals(saved.assessment, { onProgress: counting("Residuals") }) };
  return withAnalyses({ ...saved, result }, { processResiduals: processResiduals(saved.assessment, { seed }) });
}
