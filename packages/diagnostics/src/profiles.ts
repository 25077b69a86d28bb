import { Assessment, type StoredAssessment } from "@wham-ts/assessment";
import { InputError } from "@wham-ts/formats";
import { keyOf, type Profile, profile as profileOf } from "@wham-ts/laplace";
import { type PluginOptions, parametersOf } from "@wham-ts/model";
import { suggest } from "@wham-ts/model/documents";
import { type RunOptions, runAll, type Task } from "@wham-ts/runner";

/** By the parameter's path, with its element in brackets. */
export type Profiles = Record<string, Profile | { failure: string }>;

/** Which parameters `profile` gives likelihood intervals for. */
export interface ProfileOptions extends RunOptions {
  /** Paths, such as `stocks.cod.naturalMortality`; or one element, as in `selectivity.trawl (parameter width)`. */
  readonly parameters: readonly string[];
  /** Of the intervals. By default 0.95. */
  readonly level?: number;
}

export const profileTask: Task<StoredAssessment & { level?: number }, string, Profile, PluginOptions> = {
  name: "profile",
  prepare(stored, options) {
    const { fit } = Assessment.restore(stored, options);
    return (key) => profileOf(fit, key, { level: stored.level });
  },
};

function keysOf({ model, estimates }: StoredAssessment, path: string): string[] {
  if (Object.hasOwn(estimates.fixed, path)) return [path];
  const parameters = parametersOf(model);
  const own = parameters
    .filter((parameter) => parameter.path === path)
    .flatMap(({ elements }) => elements.flatMap(({ variable }) => (variable ? [keyOf(variable)] : [])));
  const fixed = [...new Set(own)].filter((key) => Object.hasOwn(estimates.fixed, key));
  if (fixed.length > 0) return fixed;
  const estimated = parameters
    .filter(({ elements }) =>
      elements.some(({ variable }) => variable && Object.hasOwn(estimates.fixed, keyOf(variable))),
    )
    .map((parameter) => parameter.path);
  const why = !parameters.some((parameter) => parameter.path === path)
    ? `is not a parameter of this model. ${suggest(path, estimated)}`
    : own.some((key) => Object.hasOwn(estimates.random, key))
      ? `${model.reml ? "is integrated out in this REML fit" : "has a prior, and is integrated out"}. To profile it, give --values${model.reml ? "" : ", or fit with prior: { treatment: penalized }"}.`
      : "is known in this fit. Give the values to try, as in --values 0.1,0.2,0.3 or --values x0.5,x1,x2; or fit with estimate: true.";
  throw new InputError({ key: path, message: why });
}

/** Likelihood profiles, split by the terms of the likelihood, with the intervals that they give. */
export async function profile(
  assessment: Assessment,
  { parameters, level, ...options }: ProfileOptions,
): Promise<Profiles> {
  const stored = assessment.toJSON();
  const keys = parameters.flatMap((path) => keysOf(stored, path));
  const outcomes = await runAll(
    { task: profileTask, shared: { ...stored, level }, items: keys, environment: assessment.options },
    options,
  );
  return Object.fromEntries(
    outcomes.map((outcome, k) => [keys[k], "value" in outcome ? outcome.value : { failure: outcome.error }]),
  );
}
