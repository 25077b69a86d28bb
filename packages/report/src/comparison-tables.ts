// A comparison as text. Where the models fall into groups, only differences of AIC are shown, each with its group.
import type { Value } from "@wham-ts/assessment";
import type { Comparison, ComparisonGroup } from "@wham-ts/diagnostics";
import { writeCsv } from "@wham-ts/formats";
import { type Items, notice, table } from "./document.js";
import { aligned } from "./summary.js";

type Grouped = Pick<Comparison, "withheld" | "rows" | "groups">;

export const WITHIN_GROUPS =
  "ΔAIC is a model's AIC less the lowest in its own lettered group, and cannot be compared between groups. The best model of a group has 0, and a difference below 2 says little.";
export const BY_PEEL =
  "ΔAIC when the models are refitted to the data up to each year. A model that has 0 in every column does not owe its rank to the last years of data.";
const MOST_SENTENCES = 8;

const groupsOf = ({ groups, rows }: Grouped): readonly ComparisonGroup[] => groups ?? [{ name: "A", rows }];

/** Such as "2.4", or "B: 2.4" where there are several groups. */
export function deltaText(deltaAic: Value | undefined, group: string | undefined, digits = 1): string {
  const text = deltaAic?.toFixed(digits) ?? "–";
  return group === undefined ? text : `${group}: ${text}`;
}

/** The table of AIC and Mohn's ρ as text, its header first. */
export function comparisonTable(comparison: Comparison): string[][] {
  const groups = groupsOf(comparison);
  const rho = (value: Value | undefined): string => value?.toFixed(4) ?? "–";
  const hasRho = comparison.rows.some(({ mohnsRho }) => mohnsRho);
  return [
    [
      "Model",
      "Converged",
      "nll",
      "Fixed effects",
      "AIC",
      "ΔAIC",
      ...(hasRho ? ["ρ SSB", "ρ Fbar", "ρ recruitment"] : []),
    ],
    ...groups.flatMap((group) =>
      group.rows.map(({ name, converged, nll, fixedEffects, aic, deltaAic, mohnsRho }) => [
        name,
        converged ? "yes" : "no",
        nll.toFixed(2),
        String(fixedEffects),
        aic?.toFixed(1) ?? "–",
        deltaText(deltaAic, groups.length > 1 ? group.name : undefined),
        ...(hasRho ? [mohnsRho?.ssb, mohnsRho?.fbar, mohnsRho?.recruitment].map(rho) : []),
      ]),
    ),
  ];
}

/** What keeps the groups apart, under its title. Nothing if there is only one. */
export function groupLines(groups: readonly { name: string; reason?: string; size: number }[]): string[] {
  if (groups.length < 2) return [];
  return [
    groups.some(({ size }) => size > 1) ? "AIC is withheld between groups, and ranks within each" : "AIC is withheld",
    ...groups.slice(1).map(({ name, reason }) => `Group ${name}: ${reason}`),
  ];
}

function withheldLines(comparison: Grouped): string[] {
  const { groups, withheld } = comparison;
  if (!groups) return withheld ? ["AIC is withheld", withheld] : [];
  return groupLines(groups.map((group) => ({ ...group, size: group.rows.length })));
}

export function groupNotice(comparison: Grouped): Items {
  const [title, ...lines] = withheldLines(comparison);
  return title !== undefined && notice("caution", title, lines);
}

/** A table of ΔAIC by peel for each group whose models have peels in common. */
export function peelTables(comparison: Grouped): Items {
  const groups = groupsOf(comparison);
  return groups.map(
    ({ name: group, rows }) =>
      rows[0]?.peels.some(({ deltaAic }) => deltaAic !== null) &&
      table(
        groups.length > 1 ? `ΔAIC by peel, within group ${group}` : "ΔAIC by peel",
        ["Model", "All years", ...rows[0].peels.map(({ lastYear }) => String(lastYear))],
        rows.map((row) => [row.name, ...[row, ...row.peels].map(({ deltaAic }) => deltaAic?.toFixed(2))]),
        BY_PEEL,
      ),
  );
}

export const NO_DIFFERENCE = "It has the same settings and data.";

export function differenceTable({ differences = [] }: Comparison): Items {
  return table(
    `How the models differ from ${differences[0]?.from}`,
    ["Model", "Differences"],
    differences.map(({ name, sentences }) => [name, sentences.join(" ") || NO_DIFFERENCE]),
  );
}

/** For a terminal, which gets only the first few. */
function sentenceLines(sentences: readonly string[]): string[] {
  const more = sentences.length - MOST_SENTENCES;
  const shown = more > 1 ? [...sentences.slice(0, MOST_SENTENCES), `The report has ${more} more.`] : sentences;
  return (shown.length > 0 ? shown : [NO_DIFFERENCE]).map((line) => `  ${line}`);
}

/** The lines that `wham compare` prints. */
export function comparisonSummary(comparison: Comparison): string[] {
  const [title, ...reasons] = withheldLines(comparison);
  return [
    ...aligned(comparisonTable(comparison), ""),
    ...(title ? ["", `${title}.`, ...reasons.map((line) => `  ${line}`)] : []),
    ...(comparison.differences ?? []).flatMap(({ name, from, sentences }) => [
      "",
      `How ${name} differs from ${from}`,
      ...sentenceLines(sentences),
    ]),
  ];
}

/** Where there are several groups, each has a column of its own, so that no sorting can rank one against another. */
export function comparisonCsv(comparison: Comparison): string {
  const groups = groupsOf(comparison);
  const ranked = groups.length > 1 ? groups.filter(({ rows }) => rows.length > 1) : [];
  return writeCsv([
    [
      ...["model", "converged", "nll", "fixedEffects", "aic", "deltaAic", "rhoSsb", "rhoFbar", "rhoRecruitment"],
      ...(groups.length > 1 ? ["group", ...ranked.map(({ name }) => `deltaAicInGroup${name}`)] : []),
    ],
    ...groups.flatMap((group) =>
      group.rows.map(({ name, converged, nll, fixedEffects, aic, deltaAic, mohnsRho }) => [
        ...[name, converged, nll, fixedEffects, aic, groups.length > 1 ? null : deltaAic],
        ...[mohnsRho?.ssb, mohnsRho?.fbar, mohnsRho?.recruitment],
        ...(groups.length > 1 ? [group.name, ...ranked.map((each) => (each === group ? deltaAic : null))] : []),
      ]),
    ),
  ]);
}
