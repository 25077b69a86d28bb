// The advice that is worked out for each model of a family, on the worker that holds its fit.
import { Assessment, type CatchOption, type Statuses, type Value } from "@wham-ts/assessment";
import { project } from "@wham-ts/assessment/advice";
import { type Population, reportedCatchesIn } from "@wham-ts/assessment/population";
import { type Real, sum } from "@wham-ts/autodiff";
import { logEstimate } from "@wham-ts/laplace";
import type { AdviceFile, Scenario } from "@wham-ts/model";
import type { Rule } from "./family.js";
import { requestFor } from "./rules.js";

/** What every model of a family is asked, whether or not its own file asks for advice. */
export interface MemberAdvice {
  readonly status?: Statuses;
  /** The catch of the advice year under the family's rule, as it would be reported. With discards it is the landings. */
  readonly catch: Value;
  /** Why there is no status or no catch. */
  readonly reason?: string;
}

/** The scenario behind each catch option of a request. The model's own projections are dropped, since some are slow to decide. */
function scenariosOf(assessment: Assessment, request: AdviceFile): readonly Scenario[] {
  const { model, options } = assessment;
  const unprojected = { ...model, advice: { ...model.advice, projections: [] } };
  return Assessment.restore({ ...assessment.toJSON(), model: unprojected }, options).withAdvice(request).advice
    .catchOptions;
}

/** The catch in the advice year of a catch option's scenario, or why it has none. By default it is the landings. */
function advisedCatch(
  population: Population,
  scenario: Scenario,
  basis?: Scenario["basis"],
): { catch: Real | null; reason?: string } {
  // The scenario's last year is there only for the SSB that follows.
  const projection = project(population, { ...scenario, fishing: scenario.fishing.slice(0, -1) });
  const { reason, conditions } = projection;
  return { reason, catch: reason ? null : sum(reportedCatchesIn(projection, conditions.length - 1, basis)) };
}

/** The catch is that of the rule's catch option. Its risks are left out, since they can cost half as much as the fit. */
export function adviceOf(assessment: Assessment, rule: Rule): MemberAdvice {
  const { model, result } = assessment;
  const { status, referencePoints } = result.referencePoints ? result : assessment.advise({ referencePoints: {} });
  const [scenario] = scenariosOf(assessment, requestFor(model, [rule]));
  const next = assessment.derive((population) => advisedCatch(population, scenario));
  return { status, catch: next.catch, reason: status?.spr ? next.reason : referencePoints?.spr.reasons?.[0] };
}

/**
 * Catch options for an ensemble. Each `catch` is on the request's `basis`, where an ordinary option's is the landings.
 * The ensemble hands such catches back to its models as quotas, which they read on that basis.
 */
export function quotaOptions(assessment: Assessment, request: AdviceFile): CatchOption[] {
  const { catchOptions = [] } = assessment.advise(request);
  if ((request.catchOptions?.basis ?? "landings") === "landings") return catchOptions;
  const scenarios = scenariosOf(assessment, request);
  const quotas = assessment.derive((population) =>
    scenarios.map((scenario) => {
      const { catch: quota } = advisedCatch(population, scenario, scenario.basis);
      return quota === null ? undefined : logEstimate(quota);
    }),
  );
  return catchOptions.map((option, k) => (option.catch ? { ...option, catch: quotas[k] } : option));
}
