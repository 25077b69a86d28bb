import type { Assessment } from "@wham-ts/assessment";
import type { AdviceFile, LoadOptions, NamedContent } from "@wham-ts/model";

/** The same fit with further scenarios, catch options or reference points, and no refit. A scenario replaces one of its name. */
export function project(
  assessment: Assessment,
  scenarios: AdviceFile | NamedContent,
  options: LoadOptions = {},
): Assessment {
  return assessment.withAdvice(scenarios, options);
}
