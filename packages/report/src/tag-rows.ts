import type { Row } from "@wham-ts/plots/specs";
import type { FitRecord } from "./fit-record.js";

/** Each fitted cell of each tagging program, beside its prediction and its randomized quantile residual. */
export function tagRows({ model, result }: FitRecord): Row[] {
  return (model.tags ?? []).flatMap(({ name, by, releases, observations }) => {
    const released = new Map(releases.map((release) => [release.name, release.year]));
    const { predictedRecaptures = [], residuals = [] } = result.tags?.[name] ?? {};
    return observations.map(({ release, year, season, place, value }, k) => ({
      tags: name,
      release,
      releaseYear: released.get(release),
      year,
      season,
      [by]: place,
      observed: value,
      predicted: predictedRecaptures[k] ?? null,
      residual: residuals[k] ?? null,
    }));
  });
}
