import type { Assessment } from "@wham-ts/assessment";
import type { TagProgram } from "@wham-ts/model";
import { type RunOptions, runAll } from "@wham-ts/runner";
import { type RefitTask, refit, refits } from "./refit.js";
import { type Failure, type Trends, trendsOf, type Verdict, valueOrFailure, verdictOf } from "./summary.js";

/** Refits that each lack one source of data, which show how much the result rests on it. */
export interface LeaveOut {
  /** By the index that was left out, with all its data. A tagging program goes by its path, such as `tags.reward`. */
  without: Record<string, (Verdict & Trends) | Failure>;
}

const pathOf = ({ name }: TagProgram): string => `tags.${name}`;

export const leaveOutTask: RefitTask<string, Verdict & Trends> = {
  name: "leave-out",
  prepare: (start, options) => (name) => {
    const { indices, tags } = start.model;
    const without = refit(
      {
        ...start.model,
        indices: indices.filter((index) => index.name !== name),
        tags: tags?.filter((program) => pathOf(program) !== name),
      },
      start,
      options,
    );
    return { ...verdictOf(without), ...(without.derive(trendsOf) as Trends) };
  },
};

/** Refits without each index and each tagging program in turn, to show how much the answer rests on it. */
export async function leaveOut(assessment: Assessment, options: RunOptions = {}): Promise<LeaveOut> {
  const { indices, tags = [] } = assessment.model;
  const names = [...indices.map(({ name }) => name), ...tags.map(pathOf)];
  const outcomes = await runAll(refits(leaveOutTask, assessment, names), options);
  return { without: Object.fromEntries(names.map((name, k) => [name, valueOrFailure(outcomes[k])])) };
}
