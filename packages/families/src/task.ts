// The worker's side. Each job carries its own model, since the models of a family have nothing that all must share.
import { Assessment, fitModel, type StoredAssessment } from "@wham-ts/assessment";
import { diagnosticTasks } from "@wham-ts/diagnostics";
import type { AdviceFile, Model, PluginOptions } from "@wham-ts/model";
import type { Task } from "@wham-ts/runner";
import { adviceOf, type MemberAdvice, quotaOptions } from "./advice.js";
import type { Rule } from "./family.js";

export type Job =
  | {
      readonly kind: "fit";
      readonly model: Model;
      readonly start?: readonly (readonly [string, number])[];
      readonly rule: Rule;
    }
  | { readonly kind: "advice"; readonly fit: StoredAssessment; readonly request: AdviceFile }
  /** One refit of a diagnostic's. */
  | { readonly kind: "refit"; readonly task: string; readonly shared: unknown; readonly item: unknown };

export interface Fitted extends Required<StoredAssessment> {
  /** Absent unless the fit converged. It is worked out in the fit's own job, while the model is still traced. */
  readonly advice?: MemberAdvice;
}

function run(job: Job, { plugins }: PluginOptions): unknown {
  if (job.kind === "advice") return quotaOptions(Assessment.restore(job.fit, { plugins }), job.request);
  if (job.kind === "refit")
    return diagnosticTasks.find(({ name }) => name === job.task)?.prepare(job.shared as never, { plugins })(
      job.item as never,
    );
  const assessment = fitModel(job.model, { plugins, start: job.start && new Map(job.start) });
  const { result } = assessment;
  return { ...assessment.toJSON(), result, advice: result.converged ? adviceOf(assessment, job.rule) : undefined };
}

/** What a worker must serve in order to explore families. The shared data name the forms that come from plugins. */
export const familyTask: Task<{ forms: readonly string[] }, never, unknown, PluginOptions> = {
  name: "family",
  prepare: (_, options) => (job) => run(job, options),
};
