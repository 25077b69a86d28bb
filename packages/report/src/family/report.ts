import type { Ensemble, Exploration } from "@wham-ts/families";
import { describeFault } from "@wham-ts/formats";
import { sharedThreshold } from "../benchmarks.js";
import { NO_DIFFERENCE, WITHIN_GROUPS } from "../comparison-tables.js";
import { headed, type Item, type Items, notice, type Report, sectionsOf, table } from "../document.js";
import { isCalm } from "../sections/verdict.js";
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
import { counted, DESIGN_NAMES, hasRegions, measureNote, targetOf } from "./wording.js";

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
      "Each model has a report of its own, in its folder under models.",
    ],
  );
}

function overview(exploration: Exploration): Items {
  const [title, ...reasons] = groupLinesOf(exploration);
  const aic = title ? WITHIN_GROUPS : "The best has a ΔAIC of 0, and a difference below 2 says little.";
  const [columns, ...rows] = modelTable(exploration, { withChoices: true });
  const caption = `Click a heading to sort. ${aic} ${measureNote(exploration)}`;
  return [
    verdict(exploration),
    { type: "table", title: "The models", caption, columns, rows, sortable: true },
    title !== undefined && notice("caution", title, reasons),
  ];
}

function choices(exploration: Exploration): Items {
  const { design, effects } = exploration.result;
  const captions = {
    crossed: "The geometric mean over the pairs of converged models that differ in this choice alone.",
    "one-at-a-time": "A model that did not converge has a dash.",
    cumulative:
      "Each is a share of the first model's value, so they add up. They depend on the order of the steps. A step that did not converge is counted with the next.",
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
  const about = "Its intervals and risks have the uncertainty between the models as well as that within each.";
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
          "The mixture's median and 95% interval. Each model is judged by its own reference points.",
        ),
    ),
    ssb,
    headed(
      "Catch options",
      optionTable(exploration, ensemble),
      `A rule's catch is the median over the mixture. The rest of its row follows from taking that one catch in every model, against the model's own ${target} and its SSB, of which below ${sharedThreshold(exploration.fits.map(({ model }) => model)).text} is overfished.${hasRegions(exploration) ? " Overfishing is of all the regions together." : ""}`,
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
        "A model that is best in every peel does not owe it to the last years.",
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
