import type { Assessment } from "@wham-ts/assessment";
import { byName } from "@wham-ts/model/lists";
import { type RunOptions, runAll } from "@wham-ts/runner";
import { type RefitTask, refit, refits } from "./refit.js";
import { type Failure, type Trends, trendsOf, type Verdict, valueOrFailure, verdictOf } from "./summary.js";

export interface LeaveOut {
  /** By the index that was left out, with all its data. */
  without: Record<string, (Verdict & Trends) | Failure>;
}

export const leaveOutTask: RefitTask<string, Verdict & Trends> = {
  name: "leave-out",
  prepare: (start, options) => (name) => {
    const without = refit(
      { ...start.model, indices: start.model.indices.filter((index) => index.name !== name) },
      start,
      options,
    );
    return { ...verdictOf(without), ...(without.derive(trendsOf) as Trends) };
  },
};

/** Refits without each index in turn, to show how much the answer rests on it. */
export async function leaveOut(assessment: Assessment, options: RunOptions = {}): Promise<LeaveOut> {
  const { indices } = assessment.model;
  const outcomes = await runAll(
    refits(
      leaveOutTask,
      assessment,
      indices.map(({ name }) => name),
    ),
    options,
  );
  return { without: byName(indices, (_, i) => valueOrFailure(outcomes[i])) };
}
