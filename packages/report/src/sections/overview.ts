// The advice sheet, which a report opens on.

import type { LogEstimate, ProjectionResult } from "@wham-ts/assessment";
import { catchOptionTable, fbarsOf, medianNote, reasonsIn, scenarioTable, wordingOf } from "../advice-tables.js";
import { headed, type Item, type Items, notice, under } from "../document.js";
import { formatted, intervalText, percent, pick } from "../numbers.js";
import { benchmarksOf, chanceOverfished, chanceOverfishing, definitionOf, judgementOf, stampOf } from "../status.js";
import { DEAD_CATCH, isFemaleSsb } from "../terms.js";
import { inUnits, unitNote, withUnit } from "../units.js";
import { standardFigures } from "./standard-figures.js";
import { isCalm, verdict } from "./verdict.js";
import type { View } from "./view.js";
import { yearlyTables } from "./yearly-table.js";

/** A stock that is on the right side of its thresholds, but with this chance of not being so, is shown as a caution. */
const CLOSE = 0.25;
const joined = (...notes: (string | false | undefined)[]): string => notes.filter(Boolean).join(" ");

function status({ result, units }: View): Item {
  const [leading, ...others] = benchmarksOf(result);
  if (!leading)
    return result.referencePoints
      ? notice("caution", "The status cannot be judged, since the reference points have no answer")
      : notice("plain", "The status is not judged, since the model has no reference points", [
          "To get them, add the line referencePoints: { percentSpr: 40 } to the model file. Or run wham project FIT --catch-options, which adds them and a table of catch options to this fit, with no refit.",
        ]);
  const { words, isBeyond, chance, grounds } = judgementOf(result, leading, units);
  const stamp = stampOf(result);
  return notice(
    stamp || isBeyond ? "bad" : chance >= CLOSE ? "caution" : "good",
    `${stamp ? `${stamp}. By these numbers, in` : "In"} ${leading.status.year} ${words}`,
    [
      ...grounds,
      joined(
        definitionOf(leading),
        ...others.map((other) => `Against ${other.fName}, ${judgementOf(result, other).words}.`),
      ),
    ],
  );
}

function cards({ result, units, model }: View): Item {
  const card = (label: string, estimate: LogEstimate | undefined, unit?: string) => ({
    label: `${label}, ${result.years[1]}`,
    value: formatted(estimate?.value) + inUnits(unit),
    detail: intervalText(estimate),
  });
  const [first, ...others] = Object.values(result.stocks);
  return {
    type: "cards",
    cards: [
      card(isFemaleSsb(model) ? "Female SSB" : "SSB", pick(result.ssb, -1), units.biomass),
      card("Total biomass", pick(result.totalBiomass, -1), units.biomass),
      ...fbarsOf(result).map(([label, series]) => card(label, series && pick(series, -1))),
      ...(others.length === 0 ? [card(withUnit("Recruits", units.numbers), pick(first.recruitment, -1))] : []),
    ],
  };
}

function catchOptions({ result, units, model }: View): Items {
  const [{ fName, thresholdName } = { fName: "", thresholdName: "" }] = benchmarksOf(result).filter(
    ({ kind }) => kind === "spr",
  );
  if (!result.catchOptions)
    return (
      result.referencePoints &&
      notice("plain", "There are no catch options yet", ["Add them with: wham project FIT --catch-options"])
    );
  const [{ year }] = result.catchOptions;
  return headed(
    "Catch options",
    catchOptionTable(result, result.catchOptions, wordingOf(model)),
    joined(
      "With 95% intervals.",
      result.deadCatch && DEAD_CATCH,
      result.catchOptions.some(({ medianSsb }) => medianSsb !== undefined) &&
        "SSB is that of the path on which every future deviation is 0, and the median is of simulated futures.",
      fName &&
        `The risks are those of taking just that catch: of a full F above ${fName} in ${year}, and of an SSB below ${thresholdName} in ${year + 1}.`,
      unitNote(units, "biomass"),
    ),
  );
}

function scenario({ result, units }: View, name: string, projection: ProjectionResult): Items {
  const [leading] = benchmarksOf(result);
  const end = leading && projection.status?.[leading.kind];
  return headed(
    `Scenario ${name}`,
    scenarioTable(projection, units),
    joined(
      "The path on which every future deviation is 0, with 95% intervals.",
      projection.deadCatch && DEAD_CATCH,
      medianNote(projection),
      end?.kobe &&
        `In ${end.year} the chance of being overfished is ${percent(chanceOverfished(end))}, and of overfishing ${percent(chanceOverfishing(end))}.`,
      projection.reason,
      unitNote(units, "biomass"),
    ),
  );
}

export function overview(view: View): Items {
  const { result } = view;
  const reasons = reasonsIn(result);
  const isInDoubt = !result.converged || !(result.warnings ?? []).every(isCalm);
  return [
    isInDoubt && verdict(view),
    status(view),
    cards(view),
    standardFigures(view),
    !isInDoubt && verdict(view),
    reasons.length > 0 && notice("caution", "Some advice has no answer", reasons),
    under(
      "Catch options and projections",
      catchOptions(view),
      Object.entries(result.projections ?? {}).map(([name, projection]) => scenario(view, name, projection)),
    ),
    under("The assessment by year", yearlyTables(view)),
  ];
}
