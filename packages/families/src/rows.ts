// A row for each model, with AIC kept within its group.
import type { Standing } from "@wham-ts/assessment";
import { comparableGroups, compare } from "@wham-ts/diagnostics";
import type { PluginOptions } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import { type ConvergedFit, isConverged, type MemberFit } from "./fits.js";
import type { FamilyResult, ModelRow } from "./result.js";

const standingOf = ({ ssbRatio, fRatio, correlation, kobe }: Standing): Standing => ({
  ssbRatio,
  fRatio,
  correlation,
  kobe,
});

function whyFailed({ failure, assessment }: MemberFit): string {
  const found = assessment?.result.explanations?.filter((each) => each.failure).map(({ message }) => message);
  return failure ?? (found?.join(" ") || "The search stopped short of an optimum.");
}

function numbersOf({
  assessment: { result },
  advice,
  retrospective,
  hindcast,
  model,
}: ConvergedFit): Partial<ModelRow> {
  const status = advice?.status?.spr;
  const { numbersAtAge: _, ...mohnsRho } = retrospective?.mohnsRho ?? {};
  const refits = [...(retrospective?.peels ?? []), ...(hindcast?.origins ?? [])];
  return {
    fixedEffects: result.fixedEffects,
    mohnsRho: retrospective && (mohnsRho as ModelRow["mohnsRho"]),
    mase: hindcast?.mase,
    unconvergedRefits: refits.length > 0 ? refits.filter(({ converged }) => !converged).length : undefined,
    ssb: { value: result.ssb.value.at(-1) ?? null, logSe: result.ssb.logSe.at(-1) ?? null },
    status: status && {
      ...standingOf(status),
      regions: model.regions.length > 1 ? mapValues(status.regions, standingOf) : undefined,
    },
    advisedCatch: advice?.catch,
    reason: advice?.reason,
  };
}

export function rowsOf(fits: readonly MemberFit[], options: PluginOptions): Pick<FamilyResult, "groups" | "models"> {
  const groups = comparableGroups(fits, options).map((group) => {
    const candidates = group.members
      .map((k) => fits[k])
      .filter(isConverged)
      .map(({ name, model, assessment, retrospective }) => ({
        name,
        model,
        result: { ...assessment.result, retrospective },
      }));
    return { ...group, ranked: candidates.length > 0 ? compare(candidates, options).rows : [] };
  });
  const largest = groups.reduce((most, group) => (group.ranked.length > most.ranked.length ? group : most));
  const models = fits.map((fit, k): ModelRow => {
    const { name, folder, choices, model, assessment, startedFrom } = fit;
    const group = groups.find(({ members }) => members.includes(k)) ?? largest;
    const isRanked = group.ranked.length > 1 || groups.length === 1;
    const rank = isRanked ? group.ranked.find((row) => row.name === name) : undefined;
    return {
      name,
      folder: assessment && folder,
      choices,
      converged: isConverged(fit),
      startedFrom,
      group: group.name,
      aic: (group === largest ? rank?.aic : null) ?? null,
      deltaAic: rank?.deltaAic ?? null,
      peels: rank?.peels.map(({ lastYear, deltaAic }) => ({ lastYear, deltaAic })) ?? [],
      lastYear: model.years[1],
      ...(isConverged(fit) ? numbersOf(fit) : { failure: whyFailed(fit) }),
    };
  });
  return {
    groups: groups.map(({ name, members, reason }) => ({ name, models: members.map((k) => fits[k].name), reason })),
    models,
  };
}
