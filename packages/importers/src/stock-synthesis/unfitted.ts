// The parts of a data file that no model file can take.
import { type SynthesisRecord, writeCsv } from "@wham-ts/formats";
import type { Folder } from "@wham-ts/model";
import { groupBy } from "@wham-ts/model/lists";
import { generalSizesOf } from "./bins.js";
import { accountOf, type Context, isOn, SWITCHED_OFF } from "./context.js";

export function enterUnfitted(context: Context, f: number): void {
  const { meanSizes, sizesAtAge, stockCompositions } = context.data;
  accountOf(context, f, "mean body sizes", meanSizes).lose("a mean size over all ages cannot be fitted");
  accountOf(context, f, "mean sizes at age", sizesAtAge).lose(
    "mean lengths at age cannot be fitted. Use them to start or fix the growth curve. Mean weights at age can be fitted, under the key observedWeight",
  );
  accountOf(context, f, "stock compositions", stockCompositions).lose("the imported model has only one stock");
}

/** Enters what belongs to no fleet, and gives the environmental series as files. */
export function enterRest({ data, ledger }: Context): Folder {
  const source = "All fleets";
  const all: SynthesisRecord[] = [
    data.catches,
    data.indices,
    data.discards,
    data.meanSizes,
    data.lengths,
    data.ages,
    data.sizesAtAge,
    generalSizesOf(data),
    data.stockCompositions,
  ].flat();
  ledger
    .open(
      { source, data: "other fleets" },
      all.filter(({ fleet }) => !data.fleets[Math.abs(fleet) - 1]),
    )
    .pass(SWITCHED_OFF, (record) => !isOn(data, record))
    .lose(`their fleet number is not one of the file's ${data.fleets.length} fleets`);
  if (data.areas > 1)
    ledger
      .count({ source, data: "areas" }, data.areas)
      .lose(
        "movement and the shares of recruits are in the control file, so the areas are merged into one. To keep them apart, write them as regions in the model file",
        ({ position }) => position > 0,
      );
  const environment = ledger
    .open({ source, data: "environment" }, data.environment)
    .pass(SWITCHED_OFF, ({ year }) => year < 0);
  const spare = [...groupBy(environment.kept, ({ variable }) => variable)].map(([variable, own]) => [
    `unused-environment-${Math.abs(Math.trunc(variable))}.csv`,
    writeCsv([["year", "value"], ...own.map(({ year, value }) => [year, value])]),
  ]);
  environment.lose(
    "only the control file says what these series affect. Each is saved as unused-environment-N.csv, where N is its number, for use as a covariate",
  );
  if (data.unread)
    ledger
      .count({ source, data: `values from line ${data.unread.line}` }, data.unread.values)
      .lose(`they could not be read: ${data.unread.message.replace(/\.$/, "")}`);
  return Object.fromEntries(spare);
}
