// The advice sheet, which a report opens on.

import type { LogEstimate, ProjectionResult } from "@wham-ts/assessment";
import { fbarsOf, medianNote, reasonsIn, rhoNote, scenarioTable, wordingOf } from "../advice-tables.js";
import { benchmarksOf, chanceText, decidingOf, definitionOf, meaningOf, trackOf } from "../benchmarks.js";
import { catchOptionNotes, catchOptionTable, interimTable } from "../catch-options.js";
import { headed, type Item, type Items, notice, under } from "../document.js";
import { formatted, intervalOf, intervalText, pick } from "../numbers.js";
import { adjustedRows, adjustedSentence, adjustedTable } from "../rho-adjusted.js";
import { judgementOf, stampOf } from "../status.js";
import { DEAD_CATCH, fbarAgesText, isFemaleSsb, NO_NEW_DEVIATIONS, sentences } from "../terms.js";
import { inUnits, unitNote, withUnit } from "../units.js";
import { standardFigures } from "./standard-figures.js";
import { isCalm, verdict } from "./verdict.js";
import type { View } from "./view.js";
import { yearlyTables } from "./yearly-table.js";

/** A stock that is on the right side of its thresholds, but with this chance of not being so, is shown as a caution. */
const CLOSE = 0.25;

const kindsOfF = (model: View["model"]): string =>
  model.regions.length > 1
    ? `Overfishing is judged in each region by its Fbar, the mean F at ${fbarAgesText(model)}.`
    : `Full F is the F of all fleets at the most heavily fished age, and Fbar is the mean F at ${fbarAgesText(model)}.`;

function status({ model, result, units }: View): Item {
  const [leading, ...others] = benchmarksOf(result).filter(({ ssb, f }) => ssb?.threshold ?? f?.threshold);
  if (!leading)
    return result.referencePoints
      ? notice("caution", "The status cannot be judged, since the reference points could not be computed")
      : notice("plain", "The status is not judged, since the model has no reference points", [
          "To get them, add the line referencePoints: { percentSpr: 40 } to the model file. Or run wham project FIT --catch-options, which adds them and a table of catch options to this fit, with no refit.",
        ]);
  const { words, isBeyond, chance, grounds } = judgementOf(result, leading, units);
  const stamp = stampOf(result);
  const alike = others.filter((other) => judgementOf(result, other).words === words);
  const trigger = result.referencePoints?.given?.ssbTrigger ?? 0;
  const isBelowTrigger = (result.ssb.value.at(-1) ?? Infinity) < trigger;
  return notice(
    stamp || isBeyond
      ? "bad"
      : chance >= CLOSE || isBelowTrigger || adjustedRows(result).some(({ isOutside }) => isOutside)
        ? "caution"
        : "good",
    `${stamp ? `${stamp}. By these numbers, in` : "In"} ${result.years[1]} ${words}`,
    [
      ...grounds,
      ...(isBelowTrigger
        ? [`SSB was below the SSB trigger, which is ${formatted(trigger)}${inUnits(units.biomass)}.`]
        : []),
      sentences(
        definitionOf(leading),
        alike.length > 0 && `The status is the same against ${alike.map(({ name }) => name).join(" and ")}.`,
        ...others
          .filter((other) => !alike.includes(other))
          .map((other) => `Against ${other.name}, ${judgementOf(result, other).words}.`),
      ),
      ...[adjustedSentence(result) ?? []].flat(),
      ...(leading.kind === "given"
        ? []
        : [sentences(meaningOf(result.referencePoints, leading.kind), kindsOfF(model))]),
    ],
  );
}

function cards({ result, units, model }: View): Item {
  const card = (label: string, estimate: LogEstimate | undefined, unit?: string) => ({
    label: `${label}, ${result.years[1]}`,
    value: formatted(estimate?.value) + inUnits(unit),
    detail: `${intervalOf(estimate).lower === null ? "" : "95% interval: "}${intervalText(estimate)}`,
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
  if (!result.catchOptions)
    return (
      result.referencePoints &&
      notice("plain", "There are no catch options yet", ["Add them with: wham project FIT --catch-options"])
    );
  const wording = wordingOf(model);
  return [
    headed(
      "Assumptions for the interim",
      interimTable(result, wording),
      sentences(
        "What every catch option assumes about the years between the last data and the year of the advice. The brackets hold 95% intervals.",
        rhoNote(wording.mohnsRho),
        unitNote(units, "biomass", "numbers"),
      ),
    ),
    headed(
      "Catch options",
      catchOptionTable(result, result.catchOptions, wording),
      sentences(
        "Each row gives the catch that an option allows, and what follows from taking it. The brackets hold 95% intervals.",
        result.deadCatch && DEAD_CATCH,
        result.catchOptions.some(({ medianSsb }) => medianSsb !== undefined) &&
          `SSB is projected with ${NO_NEW_DEVIATIONS}. Median SSB is the median of simulated futures that do have them, and is given where the two differ by more than a fifth.`,
        ...catchOptionNotes(result, result.catchOptions, wording),
        unitNote(units, "biomass"),
      ),
    ),
  ];
}

function scenario({ result, units }: View, name: string, projection: ProjectionResult): Items {
  const [ssb, f] = (["ssb", "f"] as const).map((side) =>
    trackOf(result, projection, decidingOf(result.referencePoints, side).kind),
  );
  const [ssbLimit, fLimit] = (["ssb", "f"] as const).map(
    (side) => decidingOf(result.referencePoints, side)[side]?.threshold?.name,
  );
  const summed = Object.keys(result.regions).length > 1 ? ", summed over the regions" : "";
  return headed(
    `Scenario ${name}`,
    scenarioTable(projection, units),
    sentences(
      `A projection with ${NO_NEW_DEVIATIONS}, such as those of recruitment. The brackets hold 95% intervals.`,
      rhoNote(projection.mohnsRho),
      projection.deadCatch && DEAD_CATCH,
      medianNote(projection),
      typeof ssb?.overfished === "number" &&
        `In ${ssb.year} the chance of being overfished (an SSB below ${ssbLimit}) is ${chanceText(ssb.overfished)}, and that of overfishing (F above ${fLimit}${summed}) is ${chanceText(f?.overfishing)}.`,
      (f?.fRatio?.logSe ?? 1) < 1e-6 &&
        "The scenario sets that year's F without error, so the chance of overfishing leaves out the risk that a quota in weight gives a higher F.",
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
    headed(
      "Adjusted for Mohn's ρ",
      adjustedTable(result, view.units),
      "Each estimate with its 90% interval, and the same estimate divided by 1 + Mohn's ρ. An adjusted value outside the interval is the usual sign of a retrospective pattern that matters.",
    ),
    reasons.length > 0 && notice("caution", "Some of the advice could not be computed", reasons),
    under(
      "Catch options and projections",
      catchOptions(view),
      Object.entries(result.projections ?? {}).map(([name, projection]) => scenario(view, name, projection)),
    ),
    under("The assessment by year", yearlyTables(view)),
  ];
}
