import { Assessment, type Statuses, type Value } from "@wham-ts/assessment";
import { project } from "@wham-ts/assessment/advice";
import { reportedCatchesIn } from "@wham-ts/assessment/population";
import { sum } from "@wham-ts/autodiff";
import type { Rule } from "./family.js";
import { requestFor } from "./rules.js";

/** What every model of a family is asked, whether or not its own file asks for advice. */
export interface MemberAdvice {
  readonly status?: Statuses;
  /** That of the advice year under the family's rule, as it would be reported. */
  readonly catch: Value;
  /** Why there is no status or no catch. */
  readonly reason?: string;
}

/** The catch is that of the rule's catch option. Its risks are left out, since they can cost half as much as the fit. */
export function adviceOf(assessment: Assessment, rule: Rule): MemberAdvice {
  const { model, result } = assessment;
  const { status, referencePoints } = result.referencePoints ? result : assessment.advise({ referencePoints: {} });
  const unprojected = { ...model, advice: { ...model.advice, projections: [] } };
  const asked = Assessment.restore({ ...assessment.toJSON(), model: unprojected }, assessment.options);
  const [scenario] = asked.withAdvice(requestFor(model, [rule])).advice.catchOptions;
  const next = assessment.derive((population) => {
    const projection = project(population, { ...scenario, fishing: scenario.fishing.slice(0, -1) });
    const { reason } = projection;
    return { reason, catch: reason ? null : sum(reportedCatchesIn(projection, projection.conditions.length - 1)) };
  });
  return { status, catch: next.catch, reason: status?.spr ? next.reason : referencePoints?.spr.reasons?.[0] };
}
