import type { Ensemble, Exploration } from "@wham-ts/families";
import { describeFault } from "@wham-ts/formats";
import { sharedThreshold } from "../benchmarks.js";
import { BY_PEEL, NO_DIFFERENCE, WITHIN_GROUPS } from "../comparison-tables.js";
import { headed, type Item, type Items, notice, type Report, sectionsOf, table } from "../document.js";
import { isCalm } from "../sections/verdict.js";
import { sharedAxes } from "../shared-axes.js";
import { counted, NO_NEW_DEVIATIONS, sentences } from "../terms.js";
import { effectFigure, ensembleFigures, trajectories } from "./figures.js";
import {
  effectName,
  effectTable,
  effectTitle,
  ensembleHeading,
  groupLinesOf,
  leftOutLines,
  mishapsOf,
  modelTable,
  optionNotes,
  optionTable,
  ranked,
  statusTable,
  verdictOf,
} from "./text.js";
import { DESIGN_NAMES, hasRegions, measureNote, targetOf, unitSentence } from "./wording.js";

const MOST_WARNINGS = 6;

function verdict(exploration: Exploration): Item {
  const { models, warnings } = exploration.result;
  const mishaps = mishapsOf(exploration);
  const doubts = warnings.filter((warning) => !isCalm(warning));
  const more = warnings.length - Math.min(doubts.length, MOST_WARNINGS);
  const isClean = mishaps.length === 0 && doubts.length === 0;
  return notice(
    models.some(({ converged }) => converged) ? (isClean ? "good" : "caution") : "bad",
    `${verdictOf(exploration)}${doubts.length > 0 ? ", but check the input" : ""}`,
    [
      ...mishaps,
      ...doubts.slice(0, MOST_WARNINGS).map((warning) => `Warning: ${describeFault(warning)}`),
      ...(more > 0
        ? [`The section Family lists ${counted(more, more < warnings.length ? "more warning" : "warning")}.`]
        : []),
      "Each model has a report of its own, in its own folder within the folder models.",
    ],
  );
}

function overview(exploration: Exploration): Items {
  const [title, ...reasons] = groupLinesOf(exploration);
  const aic = title
    ? WITHIN_GROUPS
    : "ΔAIC is a model's AIC less the lowest. The best model has 0, and a difference below 2 says little.";
  const [columns, ...rows] = modelTable(exploration, { withChoices: true });
  const { diagnostics, ensemble } = exploration.result;
  const caption = sentences(
    "Click a heading to sort.",
    aic,
    !!diagnostics.retro && `ρ is Mohn's ρ over ${counted(diagnostics.retro, "peel")}.`,
    !!diagnostics.hindcast &&
      "A MASE below 1 means that the model forecasts the indices better than a guess of no change.",
    measureNote(exploration),
    ensemble && "The weight is the model's share of the ensemble.",
  );
  const { unlike } = sharedAxes(exploration.fits);
  return [
    verdict(exploration),
    { type: "table", title: "The models", caption, columns, rows, sortable: true },
    title !== undefined && notice("caution", title, reasons),
    unlike.length > 0 && notice("caution", "The models do not measure everything in the same way", unlike),
  ];
}

function choices(exploration: Exploration): Items {
  const { design, effects } = exploration.result;
  const captions = {
    crossed:
      "The change in each result when this option replaces the one beside it. It is a geometric mean over the pairs of converged models that differ in this choice alone.",
    "one-at-a-time": "The change in each result from the base. A model that did not converge has a dash.",
    cumulative:
      "Each step's change is a share of the first model's value, so the steps add up to the whole change. Another order of the steps would share it out differently. The change of a step that did not converge is counted with the next step's.",
  };
  return [
    effectFigure(exploration),
    headed(
      `${effectTitle(exploration)}, in numbers`,
      effectTable(exploration),
      `${captions[design]} ${measureNote(exploration)}`,
    ),
    table(
      "How the models differ",
      [design === "cumulative" ? "Step" : "Option", "Differences"],
      effects.map((effect) => [
        design === "crossed"
          ? `${effectName(exploration, effect)}, against ${effect.against}`
          : effectName(exploration, effect),
        effect.differences.join(" ") || NO_DIFFERENCE,
      ]),
    ),
  ];
}

function ensembleItems(exploration: Exploration, ensemble: Ensemble): Items {
  const target = `F${targetOf(exploration)}`;
  const lines = [...leftOutLines(ensemble), ...optionNotes(exploration, ensemble)];
  const about =
    "The ensemble is a weighted mixture of the models' distributions. So its intervals and risks include the differences between the models, as well as the uncertainty within each.";
  const isEmpty = Object.keys(ensemble.weights).length === 0;
  const [risk, ssb] = ensembleFigures(exploration, ensemble) as Items[];
  return [
    notice(
      isEmpty ? "bad" : lines.length > 0 ? "caution" : "plain",
      ensembleHeading(ensemble),
      isEmpty ? lines : [about, ...lines],
    ),
    Object.entries(ensemble.status).map(
      ([kind, status]) =>
        status &&
        headed(
          `Status in ${ensemble.year} against ${kind === "spr" ? target : "FMSY"}`,
          statusTable(exploration, status.ratios),
          "Each model's estimate is divided by that model's own reference point. The table gives the ensemble's median ratio with its 95% interval, and the weighted chance of being overfished or of overfishing.",
        ),
    ),
    ssb,
    headed(
      "Catch options",
      optionTable(exploration, ensemble),
      sentences(
        "An option's catch is the ensemble's median of the catches that it gives. The rest of its row follows from taking that one catch in every model.",
        `Overfishing is the chance of a full F${hasRegions(exploration) ? ", summed over the regions," : ""} above the model's own ${target}.`,
        `Overfished is the chance that the next year's SSB, divided by the model's own SSB at ${target}, is below ${sharedThreshold(exploration.fits.map(({ model }) => model)).text}.`,
        ensemble.catchOptions.some(({ medianSsb }) => medianSsb !== undefined) &&
          `SSB is projected with ${NO_NEW_DEVIATIONS}. The simulated median has them, and is given where the two differ by more than a fifth in some model.`,
        "The brackets hold 95% intervals.",
        unitSentence(exploration),
      ),
    ),
    risk,
  ];
}

function peels(exploration: Exploration): Items {
  const { groups } = exploration.result;
  const models = ranked(exploration).filter(({ converged }) => converged);
  const byPart = models.flatMap(({ name, mohnsRho }) => {
    const stocks = Object.entries(mohnsRho?.stocks ?? {});
    return stocks.length > 1
      ? stocks.map(([stock, rho]) => [name, stock, rho.ssb?.toFixed(3), rho.recruitment?.toFixed(3)])
      : [];
  });
  return [
    groups.map(({ name: group }) => {
      const own = models.filter((row) => row.group === group && row.peels.length > 0);
      return table(
        groups.length > 1 ? `ΔAIC by peel, within group ${group}` : "ΔAIC by peel",
        ["Model", "All years", ...(own[0]?.peels ?? []).map(({ lastYear }) => String(lastYear))],
        own.map((row) => [row.name, ...[row, ...row.peels].map(({ deltaAic }) => deltaAic?.toFixed(2))]),
        BY_PEEL,
      );
    }),
    table("Mohn's ρ by stock", ["Model", "Stock", "SSB", "Recruitment"], byPart),
  ];
}

/** The one report of a family. */
export function familyReport(exploration: Exploration): Report {
  const { name, design, models, ensemble, warnings } = exploration.result;
  const { text } = exploration.family;
  return {
    title: name,
    subtitle: `${counted(models.length, "model")}: ${DESIGN_NAMES[design]}`,
    sections: sectionsOf({
      Overview: overview(exploration),
      Trajectories: trajectories(exploration),
      [design === "cumulative" ? "Bridge" : "Choices"]: choices(exploration),
      Ensemble: ensemble && ensembleItems(exploration, ensemble),
      Peels: peels(exploration),
      Family: [
        warnings.length > 0 && notice("plain", "Warnings", warnings.map(describeFault)),
        text !== undefined && { type: "code", title: "The family file", text },
      ],
    }),
  };
}
