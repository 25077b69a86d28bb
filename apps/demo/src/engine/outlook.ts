// What follows from a plan of fishing, as a figure and a table of the report's kind.
import { total } from "@wham-ts/model/lists";
import { type Layer, lines, type Row } from "@wham-ts/plots/specs";
import { kobe, yardsticksOf } from "@wham-ts/reference-points";
import type { Item } from "@wham-ts/report";
import { medianNote, scenarioTable, stampOf } from "@wham-ts/report/browser";
import { formatted, inUnits, percent, wordingOf } from "@wham-ts/report/summary";
import type { AdviceFile, Assessment, Result } from "wham/browser";
import { scenarioOf } from "../results/plans.js";
import type { Plan, Rule } from "../types.js";

type Projected = NonNullable<Result["projections"]>[string];
type Series = Result["ssb"];

/** The last year, and the rules that this fit can follow, each with its name and a value to start from. */
export interface Recent {
  readonly year: number;
  readonly rules: Partial<Record<Rule["by"], { readonly name: string; readonly value: number }>>;
}

export interface Outlook {
  readonly figure: Item;
  readonly table: Item;
  /** Why the projection ends before the plan does, if it does. */
  readonly reason?: string;
}

/** What a risk is measured against. */
interface Threshold {
  readonly at: number | null;
  readonly text: string;
  /** The projected values divided by the threshold, by year. */
  readonly ratios: Series;
}

const PAST_YEARS = 20;

export function recent({ result, model }: Assessment): Recent {
  const { years, fullF, fbar, fleets, regions, referencePoints: points } = result;
  const rule = (name: string, value: number) => ({ name, value: Number(value.toPrecision(2)) });
  const summed = Object.keys(regions).length > 1 ? ", summed over regions" : "";
  const caught = total(Object.values(fleets).map(({ predictedCatch }) => predictedCatch.at(-1) ?? 0));
  const { biomass } = wordingOf(model);
  const taken = result.deadCatch ? "Landings" : "Catch";
  return {
    year: years[1],
    rules: {
      f: rule(`Full F${summed}`, fullF.value.at(-1) || 0.2),
      fbar: rule(`Fbar${summed}`, fbar.value.at(-1) || 0.2),
      catch: rule(biomass ? `${taken} (${biomass})` : taken, caught || 1),
      spr: rule(`Multiple of F${model.advice.settings.percentSpr}%`, 1),
      ...(points?.msy?.static?.f.value && { msy: rule("Multiple of FMSY", 1) }),
      ...(points?.given?.fbarTarget && points.given.ssbTrigger && { ices: rule("ICES's rule", 1) }),
    },
  };
}

const over = ({ value, logSe }: Series, by: number): Series => ({ value: value.map((x) => x && x / by), logSe });

/** A reference point that the model file gives is used before an estimated one, as on the advice sheet. */
function thresholdsOf(
  plan: Projected,
  points: Result["referencePoints"],
  unit: string,
): Partial<Record<"ssb" | "f", Threshold>> {
  const share = points?.overfishedBelow ?? 0.5;
  const { overfished, overfishing } = yardsticksOf(points?.given ?? {}, share);
  const [point, ratios, name] = [points?.spr.static, plan.status?.spr?.series, `${points?.percentSpr}%`];
  const given = (at: number, series: Series, text: string): Threshold => ({ at, text, ratios: over(series, at) });
  return {
    ssb: overfished
      ? given(overfished, plan.ssb, `an SSB below ${formatted(overfished)}${unit}, by the given points`)
      : point &&
        ratios && {
          at: point.ssb.value && share * point.ssb.value,
          text: `an SSB below ${formatted(point.ssb.value && share * point.ssb.value)}${unit}, which is ${percent(share)} of SSB${name}`,
          ratios: over(ratios.ssbRatio, share),
        },
    f: overfishing
      ? given(overfishing, plan.fbar, `an Fbar above the given ${formatted(overfishing)}`)
      : point &&
        ratios && {
          at: point.f.value,
          text: `a full F above F${name}, which is ${formatted(point.f.value)}`,
          ratios: ratios.fRatio,
        },
  };
}

function chanceIn(y: number, kind: "ssb" | "f", threshold: Threshold | undefined): string {
  const [value, logSe] = [threshold?.ratios.value[y], threshold?.ratios.logSe[y]];
  if (value === 0) return percent(kind === "ssb" ? 1 : 0);
  if (typeof value !== "number" || typeof logSe !== "number") return "–";
  const chances = kobe({ ssb: value, ssbLogSe: logSe, f: value, fLogSe: logSe, correlation: 0 }, { ssb: 1 });
  return percent(chances.both + (kind === "ssb" ? chances.overfishedOnly : chances.overfishingOnly));
}

const rowsOf = ({ years, ssb }: Pick<Result, "years" | "ssb">): Row[] =>
  ssb.value.map((value, y) => {
    const logSe = ssb.logSe[y];
    const end = (z: number) => (value === null || logSe === null ? null : value * Math.exp(z * logSe));
    return { year: years[0] + y, ssb: value, lower: end(-1.96), upper: end(1.96) };
  });

/** One year more than the plan is projected, to show the SSB that its last catch leaves. */
export function outlook(assessment: Assessment, rules: Plan): Outlook {
  const { result, model } = assessment;
  const { projections = {}, referencePoints } = assessment.advise({
    ...(result.referencePoints ? {} : { referencePoints: {} }),
    projections: { plan: scenarioOf([...rules, rules[rules.length - 1]]) },
  } as AdviceFile);
  const { plan } = projections;
  const [units, stamp] = [wordingOf(model), stampOf(result)];
  const { ssb, f } = thresholdsOf(plan, referencePoints, inUnits(units.biomass));
  const [columns, ...rows] = scenarioTable(plan, units);
  const layers: Layer[] = ssb?.at ? [{ mark: "horizontal", at: ssb.at, dashed: true, text: "overfished" }] : [];
  const figure = lines([...rowsOf(result).slice(-PAST_YEARS), ...rowsOf(plan)], {
    y: { field: "ssb", label: units.biomass ? `SSB (${units.biomass})` : "SSB", include: [0] },
    projectedFrom: plan.years[0],
    layers,
    stamp,
  });
  const caption = [
    "The path with no new random deviations, with 95% intervals. One more year is added, with the same rule as your last, to show the SSB that the plan leaves.",
    medianNote(plan),
    f && `Overfishing is ${f.text}.`,
    ssb && `Overfished is ${ssb.text}.`,
    rules.some(({ by }) => by !== "catch") &&
      "Where you give a year's F, that F is taken as exact. To see the risks of a quota, give the year a catch instead.",
  ];
  return {
    figure: { type: "figure", title: "Projected SSB", caption: "With its 95% interval.", figure },
    table: {
      type: "table",
      title: "Projected catches and risks",
      caption: caption.filter(Boolean).join(" "),
      columns: [...columns, "Overfishing", "Overfished"],
      rows: rows.map((row, y) => [...row, chanceIn(y, "f", f), chanceIn(y, "ssb", ssb)]),
      open: true,
      stamp,
    },
    reason: plan.reason,
  };
}
