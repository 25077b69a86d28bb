// A fleet's discards, and the curve that sorts them from its landings.
import type { SynthesisFleet, SynthesisValue } from "@wham-ts/formats";
import { logSdOf } from "@wham-ts/likelihoods";
import type { WrittenBlock, WrittenFleet } from "@wham-ts/model";
import { type Note, tidy } from "../conversion.js";
import type { Account } from "../ledger.js";
import { accountOf, BYCATCH, type Context } from "./context.js";
import { RETAINED, type Samples } from "./samples.js";
import { logisticOf } from "./selectivity.js";
import { seriesOf, summed } from "./series.js";

const [AS_CATCH, FRACTION] = [1, 2];
const [LOGNORMAL, NORMAL_SD] = [-2, -1];

const unitsOf = ({ discardUnits, catchUnits }: SynthesisFleet) =>
  discardUnits === FRACTION ? "ratio" : discardUnits === AS_CATCH && catchUnits !== 2 ? "biomass" : "numbers";

export function discardAccount(context: Context, f: number): Account<SynthesisValue> {
  const fleet = context.data.fleets[f];
  const units = unitsOf(fleet);
  const measure = {
    unit: units === "biomass" ? "t" : "thousand",
    amountOf: ({ value }: SynthesisValue) => Math.max(0, value),
  };
  return accountOf(context, f, "discards", context.data.discards, units === "ratio" ? undefined : measure)
    .pass(
      "they are negative, or the file does not list this fleet among those with discards",
      ({ value }) => value < 0 || !fleet.discardUnits,
    )
    .lose("a lognormal error cannot fit discards of 0", ({ value }) => value === 0)
    .lose("their standard error is 0 or less", ({ se }) => se <= 0)
    .lose(
      "they are fractions of the catch, which can be fitted only if they are below 1 and the fleet has landings",
      ({ value }) => units === "ratio" && (value >= 1 || fleet.type === BYCATCH),
    );
}

export function discardSeries(
  context: Context,
  f: number,
  path: Note["path"],
  records: readonly SynthesisValue[],
): NonNullable<WrittenFleet["discards"]> {
  const { data, note } = context;
  const fleet = data.fleets[f];
  const units = unitsOf(fleet);
  if (records.length === 0) return {};
  const sdOf = ({ value, se }: SynthesisValue): number =>
    fleet.discardError === LOGNORMAL ? se : logSdOf(fleet.discardError === NORMAL_SD ? se / value : se);
  if (fleet.discardError !== LOGNORMAL)
    note(
      path,
      "The file gives these discards normal or Student's t errors. Here the errors are lognormal, with the same CV.",
    );
  if (data.seasonMonths.length > 1)
    note(
      path,
      `The seasonal records of discards are ${units === "ratio" ? "averaged" : "added up"} by year, and fitted as the discards of the whole year, even if some seasons have no record.`,
    );
  if (units === "ratio" && fleet.catchUnits === 2)
    note(path, "The file gives the discarded fractions by number. Here they are fitted as fractions by weight.");
  const series = seriesOf(records, (own) => {
    const { value, sd } = summed(own, sdOf);
    const fraction = value / own.length;
    return units === "ratio"
      ? { value: tidy(fraction / (1 - fraction)), sd: tidy(sd / (1 - fraction)) }
      : { value, sd };
  });
  return { data: series, units: units === "biomass" ? undefined : units };
}

/** Only what the data can show is estimated: the curve by samples of discards or of the unsorted catch, and its top by their amounts. */
export function retentionOf(context: Context, samples: Samples, records: readonly SynthesisValue[]): WrittenBlock {
  const sorted = samples.spread(({ partition }) => partition !== RETAINED);
  const landed = samples.spread(({ partition }) => partition === RETAINED);
  const spread = sorted && landed?.over === sorted.over ? landed : sorted;
  const isSeen = records.length > 0;
  if (!spread) return { form: "age-specific", value: 0.8, estimate: isSeen && [[...context.ages]] };
  return {
    form: spread.over === "length" ? "length-scaled-logistic" : "scaled-logistic",
    value: [...logisticOf(context, spread, spread === landed ? 0.05 : 0.5), isSeen ? 0.9 : 1],
    estimate: isSeen ? undefined : ["midpoint", "width"],
  };
}
