import { div, mul, type Real } from "@wham-ts/autodiff";
import { negativeBinomial } from "@wham-ts/likelihoods";
import { labelOf, type Model } from "@wham-ts/model";
import type { History } from "./history.js";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";

type Tags = NonNullable<Model["scannedTags"]>[number];

/** For each row: the scanned fish carry tags in the share of their year class that was tagged, and survived that. */
export function expectedRecaptures({ context, model }: Scope, histories: readonly History[], tags: Tags): Real[] {
  const { numbers, stock } = histories[tags.stock];
  return tags.observations.map(({ year, age, released, scanned }) => {
    const yearClass = numbers[year - model.years[0]][Math.min(age, model.ages[1]) - model.ages[0]][stock.home];
    return mul(released * scanned, div(naturalValue(context, tags.survival), yearClass));
  });
}

export function observeScannedTags(scope: Scope, histories: readonly History[]): void {
  const { context, model } = scope;
  for (const tags of model.scannedTags ?? [])
    expectedRecaptures(scope, histories, tags).forEach((mean, k) => {
      const row = tags.observations[k];
      context.observe(
        labelOf(`scannedTags.${tags.name}`, row),
        row.value,
        negativeBinomial(mean, naturalValue(context, tags.dispersion)),
      );
    });
}
