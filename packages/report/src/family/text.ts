// A family's results as rows of text, for the terminal and the report alike. Each table has its heading first.
import type { Effect, Ensemble, EnsembleOption, EnsembleRatio, Exploration, ModelRow, Spread } from "@wham-ts/families";
import { type Column, tableOf } from "../advice-tables.js";
import { deltaText, groupLines } from "../comparison-tables.js";
import { formatted, percent } from "../numbers.js";
import { aligned } from "../summary.js";
import { counted } from "../terms.js";
import {
  change,
  DESIGN_NAMES,
  fullFName,
  hasRegions,
  measureName,
  measureNote,
  quotaName,
  ruleName,
  targetOf,
} from "./wording.js";

const fixed = (x: number | null | undefined, digits: number): string => x?.toFixed(digits) ?? "–";

/** By group, and within each from the lowest AIC. A bridge keeps the order of its steps. */
export function ranked({ result: { design, groups, models } }: Exploration): ModelRow[] {
  const groupOf = (row: ModelRow): number => groups.findIndex(({ name }) => name === row.group);
  const rankOf = ({ converged, deltaAic }: ModelRow): number => (converged ? (deltaAic ?? 0) : Number.MAX_VALUE);
  return design === "cumulative" ? models : models.toSorted((a, b) => groupOf(a) - groupOf(b) || rankOf(a) - rankOf(b));
}

export function modelTable(exploration: Exploration, { withChoices = false } = {}): string[][] {
  const { groups, models, measures, diagnostics, ensemble, design } = exploration.result;
  const isSplit = groups.length > 1;
  const year = measures.find(({ quantity }) => quantity === "ssbRatio")?.year;
  const choices = withChoices && design === "crossed" ? Object.keys(models[0].choices) : [];
  const regions = measures.flatMap(({ region }) => region ?? []);
  const standing = measures.map(
    (measure): Column<ModelRow> => [
      measure.quantity === "ssb" && !year ? "Last SSB" : measureName(exploration, measure),
      ({ ssb, status, advisedCatch }) =>
        formatted(
          {
            ssb,
            advisedCatch: { value: advisedCatch },
            ssbRatio: status?.ssbRatio,
            fullFRatio: status?.fRatio,
            fbarRatio: status?.regions?.[measure.region ?? ""]?.fRatio,
          }[measure.quantity]?.value,
        ),
    ],
  );
  const rho: Column<ModelRow>[] = [
    ["ρ SSB", ({ mohnsRho }) => fixed(mohnsRho?.ssb, 3)],
    ...(regions.length > 0 ? regions : [undefined]).map(
      (region): Column<ModelRow> => [
        region ? `ρ Fbar in ${region}` : "ρ Fbar",
        ({ mohnsRho }) => fixed((region ? mohnsRho?.regions[region] : mohnsRho)?.fbar, 3),
      ],
    ),
  ];
  return tableOf<ModelRow>(
    [
      ["Model", ({ name }) => name],
      ["Converged", ({ converged }) => (converged ? "yes" : "no")],
      ["ΔAIC", ({ deltaAic, group }) => deltaText(deltaAic, isSplit ? group : undefined, 2)],
      ...(diagnostics.retro ? rho : []),
      !!diagnostics.hindcast && ["MASE", ({ mase }) => fixed(mase, 2)],
      !year && ["Last year", ({ lastYear }) => String(lastYear)],
      ...standing,
      ensemble && [
        "Weight",
        ({ name }) => (Object.hasOwn(ensemble.weights, name) ? percent(ensemble.weights[name]) : "–"),
      ],
      ...(choices.length > 1 ? choices : []).map((choice): Column<ModelRow> => [choice, (row) => row.choices[choice]]),
    ],
    ranked(exploration),
  );
}

export const effectName = ({ result }: Exploration, { choice, option }: Effect): string =>
  result.design === "cumulative" && Object.keys(result.models[0].choices).length === 1
    ? option
    : `${choice}: ${option}`;

export const effectTitle = ({ result }: Exploration): string =>
  result.design === "cumulative" ? "Each step's part in the change" : "How far each choice moves the results";

export function effectTable(exploration: Exploration): string[][] {
  const { design, measures, effects, bridge } = exploration.result;
  const names = measures.map((measure) => measureName(exploration, measure));
  if (design !== "cumulative")
    return [
      ["Option", "Against", ...names],
      ...effects.map((effect) => [
        effectName(exploration, effect),
        effect.against,
        ...effect.shifts.map((shift) => change(shift && shift.ratio - 1)),
      ]),
    ];
  const ends = (values: readonly (number | null)[]): string[] => values.map((value) => formatted(value, 4));
  if (!bridge) return [];
  const whole = bridge.first.map((from, m) => (from && bridge.last[m] ? bridge.last[m] / from - 1 : null));
  return [
    ["Step", ...names],
    [`From ${bridge.from}`, ...ends(bridge.first)],
    ...effects.map((effect) => [effectName(exploration, effect), ...effect.shifts.map((shift) => change(shift?.part))]),
    ["All the steps", ...whole.map(change)],
    [`To ${bridge.to}`, ...ends(bridge.last)],
  ];
}

function spreadText(spread: Spread | undefined): string {
  const [value, lower, upper] = [spread?.value, spread?.lower, spread?.upper].map((x) => formatted(x));
  return lower === upper ? value : `${value} (${lower} to ${upper})`;
}

export function statusTable(exploration: Exploration, ratios: readonly EnsembleRatio[]): string[][] {
  const nameOf = ({ quantity, stock, region }: EnsembleRatio): string =>
    ({
      ssbRatio: stock === undefined ? "SSB" : `SSB of ${stock}`,
      fbarRatio: `Fbar in ${region}`,
      fullFRatio: fullFName(exploration),
    })[quantity];
  return tableOf<EnsembleRatio>(
    [
      ["", nameOf],
      ["Ratio", spreadText],
      [
        "Chance",
        ({ quantity, chance }) => `${quantity === "ssbRatio" ? "overfished" : "overfishing"} ${percent(chance)}`,
      ],
    ],
    ratios,
  );
}

export const optionName = (exploration: Exploration, { option }: EnsembleOption): string =>
  ruleName(exploration, ...(option.split(" ") as [string, string]));

export function optionTable(exploration: Exploration, ensemble: Ensemble): string[][] {
  const { catchOptions: options } = ensemble;
  const year = options[0]?.year;
  const has = (key: keyof EnsembleOption): boolean => options.some((option) => option[key] !== undefined);
  const regions = Object.keys(options.find((option) => option.regions)?.regions ?? {});
  const risks = (kind: "spr" | "msy", suffix: string): Column<EnsembleOption>[] => [
    [`Overfishing${suffix}`, (option) => percent(option[kind]?.overfishing)],
    [`Overfished${suffix}`, (option) => percent(option[kind]?.overfished)],
  ];
  return tableOf<EnsembleOption>(
    [
      ["Option", (option) => optionName(exploration, option)],
      [`${quotaName(exploration, ensemble)} ${year}`, (option) => spreadText(option.catch)],
      ...regions.map(
        (name): Column<EnsembleOption> => [`Fbar in ${name}`, (each) => formatted(each.regions?.[name].value)],
      ),
      !hasRegions(exploration) && ["Full F", ({ fullF }) => formatted(fullF?.value)],
      [`SSB ${year + 1}`, ({ ssb }) => spreadText(ssb)],
      has("medianSsb") && [
        "Simulated median SSB",
        ({ medianSsb, ssb }) => (ssb && medianSsb === undefined ? "within a fifth" : formatted(medianSsb)),
      ],
      ...risks("spr", ""),
      ...(has("msy") ? risks("msy", ", by MSY") : []),
    ],
    options,
  );
}

export const optionNotes = (exploration: Exploration, { catchOptions }: Ensemble): string[] =>
  catchOptions.flatMap((option) => {
    const { reason, cannotGive } = option;
    const name = optionName(exploration, option);
    if (reason) return `No answer for ${name}. ${reason}`;
    return cannotGive
      ? `For ${name}, the stock cannot give the catch in the ${cannotGive.length > 1 ? "models" : "model"} ${cannotGive.join(", ")}. There it counts as overfishing, with no SSB left.`
      : [];
  });

export function ensembleHeading({ weighting, weights }: Ensemble): string {
  const count = Object.keys(weights).length;
  if (count === 0) return "There is no ensemble, since every model is left out";
  return `Ensemble of ${counted(count, "model")}, with ${weighting === "aic" ? "AIC" : weighting} weights`;
}

export const leftOutLines = ({ leftOut }: Ensemble): string[] =>
  leftOut.map(({ name, reason }) => `${name} is left out, since ${reason}.`);

export function verdictOf({ result: { models } }: Exploration): string {
  const sound = models.filter(({ converged }) => converged).length;
  if (models.length === 1) return sound ? "The one model converged" : "The one model did not converge";
  return sound === models.length ? `All ${sound} models converged` : `${sound} of ${models.length} models converged`;
}

/** What went wrong, model by model. */
export const mishapsOf = ({ result }: Exploration): string[] =>
  result.models.flatMap(({ name, failure, folder, startedFrom, unconvergedRefits, reason }) =>
    [
      failure && `${name} ${folder ? "did not converge" : "could not be fitted"}. ${failure}`,
      startedFrom &&
        `${name} did not converge from its own starting values, but converged from the estimates of ${startedFrom}.`,
      unconvergedRefits && `${name}: ${counted(unconvergedRefits, "refit")} for its diagnostics did not converge.`,
      reason && `${name} lacks a status or an advised catch. ${reason}`,
    ].filter((line): line is string => typeof line === "string"),
  );

export const groupLinesOf = ({ result }: Exploration): string[] =>
  groupLines(result.groups.map((group) => ({ ...group, size: group.models.length })));

function ensembleSummary(exploration: Exploration, ensemble: Ensemble): string[] {
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
  const statuses = Object.entries(ensemble.status).flatMap(([kind, status]) =>
    status
      ? [
          "",
          `Status in ${ensemble.year} against each model's own F${kind === "spr" ? targetOf(exploration) : "MSY"}, with 95% intervals`,
          ...aligned(statusTable(exploration, status.ratios)),
        ]
      : [],
  );
  const options = [
    "",
    "Catch options, with the risks of taking each catch whichever model is true",
    ...aligned(optionTable(exploration, ensemble)),
    ...indented(optionNotes(exploration, ensemble)),
  ];
  const hasOptions = ensemble.catchOptions.length > 0;
  return [
    "",
    ensembleHeading(ensemble),
    ...indented(leftOutLines(ensemble)),
    ...statuses,
    ...(hasOptions ? options : []),
  ];
}

/** A family in a few tables: its models, what the choices do, and the ensemble. */
export function familySummary(exploration: Exploration): string {
  const { name, design, ensemble } = exploration.result;
  const [title, ...reasons] = groupLinesOf(exploration);
  const effects = effectTable(exploration);
  return [
    `${name}: ${DESIGN_NAMES[design]}`,
    verdictOf(exploration),
    ...mishapsOf(exploration).map((line) => `  ${line}`),
    "",
    ...aligned(modelTable(exploration), ""),
    measureNote(exploration),
    ...(title ? ["", `${title}.`, ...reasons.map((line) => `  ${line}`)] : []),
    ...(effects.length > 1 ? ["", effectTitle(exploration), ...aligned(effects)] : []),
    ...(ensemble ? ensembleSummary(exploration, ensemble) : []),
  ].join("\n");
}
