import type { Assessment } from "@wham-ts/assessment";
import type { AdviceFile, Files, NamedContent } from "@wham-ts/model";

/** The same fit with further scenarios, catch options or reference points, and no refit. A scenario replaces one of its name. */
export function project(
  assessment: Assessment,
  scenarios: AdviceFile | NamedContent,
  options: { readonly files?: Files; readonly strict?: boolean } = {},
): Assessment {
  return assessment.withAdvice(scenarios, options);
}
