// The last year's SSB and Fbar divided by 1 + Mohn's ρ.
import { type Adjusted, rhoAdjusted } from "@wham-ts/diagnostics/statistics";
import { tableOf } from "./advice-tables.js";
import type { FullResult } from "./fit-record.js";
import { formatted } from "./numbers.js";
import { type Units, withUnit } from "./units.js";

export interface AdjustedRow extends Adjusted {
  readonly label: string;
  readonly quantity: "ssb" | "fbar";
  readonly level: "total" | "stock" | "region";
  readonly name: string;
}

/** The totals; and where there are several, each stock and each region. Nothing without a retrospective analysis. */
export function adjustedRows(result: FullResult): AdjustedRow[] {
  if (!result.retrospective) return [];
  const { ssb, fbar, stocks, regions } = rhoAdjusted(result, result.retrospective.mohnsRho);
  const several = <T>(parts: Record<string, T>): [string, T][] =>
    Object.keys(parts).length > 1 ? Object.entries(parts) : [];
  const rows: AdjustedRow[] = [
    { label: "SSB", quantity: "ssb", level: "total", name: "all", ...ssb },
    ...several(stocks).map(
      ([name, own]) => ({ label: `SSB of ${name}`, quantity: "ssb", level: "stock", name, ...own.ssb }) as const,
    ),
    ...several(regions).map(
      ([name, own]) => ({ label: `Fbar in ${name}`, quantity: "fbar", level: "region", name, ...own.fbar }) as const,
    ),
    {
      label: several(regions).length > 0 ? "Fbar, summed over regions" : "Fbar",
      quantity: "fbar",
      level: "total",
      name: "all",
      ...fbar,
    },
  ];
  return rows.filter(({ adjusted }) => adjusted !== null);
}

/** The estimates beside their adjusted values, as rows of text under a row of headings. */
export const adjustedTable = (result: FullResult, { biomass }: Units = {}): string[][] =>
  tableOf<AdjustedRow>(
    [
      ["", ({ label, quantity }) => withUnit(label, quantity === "ssb" ? biomass : undefined)],
      [`In ${result.years[1]}`, ({ estimate }) => formatted(estimate)],
      ["90% interval", ({ lower, upper }) => (lower === null ? "–" : `${formatted(lower)} to ${formatted(upper)}`)],
      ["Adjusted: ÷ (1 + ρ)", ({ adjusted }) => formatted(adjusted)],
      [
        "The adjusted value lies",
        ({ isOutside }) => (isOutside === null ? "–" : isOutside ? "outside the interval" : "within the interval"),
      ],
    ],
    adjustedRows(result),
  );

/** For the advice sheet. */
export function adjustedSentence(result: FullResult): string | undefined {
  const rows = adjustedRows(result).filter(({ isOutside }) => isOutside !== null);
  const outside = rows.filter(({ isOutside }) => isOutside);
  if (rows.length === 0) return undefined;
  return outside.length === 0
    ? "When adjusted for the retrospective pattern (divided by 1 + Mohn's ρ), SSB and Fbar stay within the 90% intervals of their estimates."
    : `When adjusted for the retrospective pattern (divided by 1 + Mohn's ρ), ${outside.map(({ label, adjusted }) => `${label} is ${formatted(adjusted)}`).join(" and ")}, outside the 90% interval of ${outside.length > 1 ? "each" : "the"} estimate. The status above is not adjusted.`;
}

/** How an adjusted value is drawn. */
export const ADJUSTED = { mark: "dot", color: "#aa4499", label: "÷ (1 + Mohn's ρ)" } as const;
