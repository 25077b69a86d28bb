import { currentValue } from "@wham-ts/autodiff";
import { Random } from "@wham-ts/laplace";
import type { TagProgram } from "@wham-ts/model";
import { byName, total } from "@wham-ts/model/lists";
import { recaptureResiduals } from "@wham-ts/tagging";
import type { Population } from "../equations/assess.js";
import { followTags, reportingOf } from "../equations/tags.js";
import { type Draft, unlessEmpty } from "./draft.js";
import type { TagsResult } from "./types.js";

export function tagsResult({ biology: { scope }, histories }: Population, program: TagProgram): Draft<TagsResult> {
  const releases = followTags(scope, histories, program);
  const fitted = new Map(
    releases.flatMap((release) => {
      const residuals = recaptureResiduals(release, new Random(`${program.name} ${release.name}`));
      return release.cells.map(
        (cell, k) => [cell, { predicted: currentValue(release.counts[k].expected), residual: residuals[k] }] as const,
      );
    }),
  );
  const rates = releases.length > 0 ? reportingOf(scope, program) : [];
  return {
    releases: unlessEmpty(
      byName(releases, ({ counts }) => ({
        observed: total(counts.map(({ observed }) => observed)),
        predicted: total(counts.map(({ expected }) => currentValue(expected))),
      })),
    ),
    reporting: unlessEmpty(
      Object.fromEntries(
        rates.flatMap((rate, f) => (rate ? [[scope.model.fleets[f].name, scope.years.map((_, y) => rate.at(y))]] : [])),
      ),
    ),
    predictedRecaptures: program.observations.map((cell) => fitted.get(cell)?.predicted ?? null),
    residuals: program.observations.map((cell) => fitted.get(cell)?.residual ?? null),
  };
}
