import type { Assessment, Statuses, Value } from "@wham-ts/assessment";
import { project } from "@wham-ts/assessment/advice";
import { reportedCatchesIn } from "@wham-ts/assessment/population";
import { sum } from "@wham-ts/autodiff";
import { withAdvice } from "@wham-ts/model";
import type { Rule } from "./family.js";
import { nameOf, requestFor } from "./rules.js";

/** What every model of a family is asked, whether or not its own file asks for advice. */
export interface MemberAdvice {
  readonly status?: Statuses;
  /** Next year's under the family's rule, as it would be reported. */
  readonly catch: Value;
  /** Why there is no status or no catch. */
  readonly reason?: string;
}

/** The catch is that of the rule's catch option. Its risks are left out, since they can cost half as much as the fit. */
export function adviceOf(assessment: Assessment, rule: Rule): MemberAdvice {
  const { model, options, result } = assessment;
  const { status, referencePoints } = result.referencePoints ? result : assessment.advise({ referencePoints: {} });
  const { catchOptions } = withAdvice(model, requestFor(model, [rule]), options).advice;
  const [scenario] = catchOptions.filter(({ name }) => name === nameOf(rule));
  const next = assessment.derive((population) => {
    const projection = project(population, { ...scenario, fishing: scenario.fishing.slice(0, 1) });
    const { reason } = projection;
    return { reason, catch: reason ? null : sum(reportedCatchesIn(projection, population.conditions.length)) };
  });
  return { status, catch: next.catch, reason: status?.spr ? next.reason : referencePoints?.spr.reasons?.[0] };
}
