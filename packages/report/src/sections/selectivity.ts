import type { BlockEstimates, Estimate, Value } from "@wham-ts/assessment";
import { NO_BLOCK } from "@wham-ts/model";
import { describeRuns, groupBy } from "@wham-ts/model/lists";
import { AGE, type Axis, type Figure, type Layer, lines, type Row, tiles } from "@wham-ts/plots/specs";
import { type Taker, takersOf } from "../by-sex.js";
import { figure, foldedIf, type Items, under } from "../document.js";
import { ageRows, bandNote, each, endsOn, estimateRows, hasBands, meanByColumn } from "../rows.js";
import { fleetLabel } from "../terms.js";
import { catchability } from "./catchability.js";
import { priorsAndPosteriors } from "./priors.js";
import { amount, panelsBySource, type View } from "./view.js";

export const SELECTIVITY = { field: "selectivity", label: "Selectivity", include: [0, 1] };
const BAND = { mark: "band", from: "lower", to: "upper" } as const;

type Role = "selectivity" | "retention";

/** The fleets and indices that have a selectivity to draw: a block, or the pattern at age of a random walk of F. */
const selective = (view: View): Taker[] =>
  takersOf(view).filter(({ gear, source }) => gear.selectivity[0] !== NO_BLOCK || "walk" in source);

/** The forms whose intervals are made on the logit scale, where they are about linear in their parameters. Others use the log. */
const BY_LOGIT = /^(length-)?(age-specific|(decreasing-|scaled-)?logistic)$/;

function endsOf(form: string, curve: Estimate<Value[]> | undefined, k: number): Row {
  const [value, se] = [curve?.value[k], curve?.se[k]];
  if (Number(value) > 1 + 1e-9) return endsOn("log", value, se);
  if (BY_LOGIT.test(form)) return endsOn({ lower: 0, upper: 1 }, value, se);
  const ends = endsOn("log", value, se);
  return typeof ends.upper === "number" ? { ...ends, upper: Math.min(1, ends.upper) } : ends;
}

/** Each source's curve, averaged over the years of each of its blocks. A retention has the selectivity of those years beside it. */
function meanCurves(view: View, role: Role, by: "age" | "length"): Row[] {
  const { model, result, firstYear } = view;
  const key =
    `block${role === "retention" ? "Retention" : "Selectivity"}${by === "age" ? "" : "AtLength"}` satisfies keyof BlockEstimates;
  return selective(view).flatMap(({ label, gear, fitted }) => {
    const blocks = gear[role] ?? [];
    return [...groupBy([...blocks.keys()], (y) => blocks[y] || "walk")].flatMap(([block, years], _, all) => {
      const meanOf = (of: Role): number[] | undefined => {
        const rows = years.map((y) => (by === "age" ? fitted[of]?.[y] : fitted[`${of}AtLength`]?.[firstYear + y]));
        return rows.every((row) => row !== undefined) ? meanByColumn(rows) : undefined;
      };
      const form = model.selectivity.find(({ name }) => name === block)?.form ?? "";
      const [curve = [], selected] = [meanOf(role), meanOf("selectivity")];
      // Where a source has several blocks, each has a panel that names its years.
      const of = all.length > 1 ? `${label}, ${describeRuns(years.map((y) => firstYear + y))}` : label;
      return curve.map((value, k) => ({
        source: label,
        of,
        block,
        [by]: by === "age" ? model.ages[0] + k : result.lengths?.[k],
        selectivity: selected?.[k],
        ...(selected?.[k] === 0 && role === "retention" && by === "age"
          ? {}
          : { [role]: value, ...endsOf(form, fitted[key]?.[block], k) }),
      }));
    });
  });
}

export const blockRows = (view: View): Row[] => meanCurves(view, "selectivity", "age");

export const selectivityCells = (view: View): Row[] =>
  selective(view).flatMap(({ label, fitted }) =>
    ageRows(fitted.selectivity, view.model, { source: label }, "selectivity"),
  );

function curves(view: View): Items {
  const { result, axes } = view;
  const panels = panelsBySource(view);
  const byBlock = (title: string, role: Role, x: Axis) => {
    const rows = meanCurves(view, role, x === AGE ? "age" : "length");
    const own: Layer[] =
      role === "retention"
        ? [
            { mark: "line", label: "retention" },
            { mark: "line", y: "selectivity", ink: true, dashed: true, opacity: 0.6, label: "selectivity" },
          ]
        : [{ mark: "line" }];
    const drawn: Figure = {
      ...panels,
      panel: "of",
      rows,
      x,
      y: role === "retention" ? { ...SELECTIVITY, field: role, label: "Share" } : SELECTIVITY,
      layers: [...(hasBands(rows) ? [BAND] : []), ...own, ...(x === AGE ? [{ mark: "dot" } as const] : [])],
    };
    const about =
      role === "retention"
        ? "Retention is the share of the fish caught that are landed. The dashed line is the selectivity of all that is caught, landed or not. "
        : "";
    return figure(title, `${about}Each curve is the mean over the years of its block.${bandNote(rows)}`, drawn);
  };
  const atLength = selective(view).flatMap(({ label, fitted }) =>
    Object.entries(fitted.selectivityAtLength ?? {})
      .filter(([, curve], k, all) => curve.join() !== all[k - 1]?.[1].join())
      .flatMap(([year, curve]) =>
        curve.map((value, l) => ({
          source: label,
          from: Number(year),
          length: result.lengths?.[l],
          selectivity: value,
        })),
      ),
  );
  const varies = (role: Role, of: (fitted: Taker["fitted"]) => readonly unknown[] | undefined): boolean =>
    selective(view).some(({ gear, fitted }) => new Set(of(fitted)?.map(String)).size > new Set(gear[role]).size);
  const landed = selective(view).flatMap(({ label, fitted }) =>
    ageRows(fitted.retention, view.model, { source: label }, "retention"),
  );
  const asTiles = (rows: Row[], value: Role) => tiles(rows, { y: AGE, value, panel: "source", panelWidth: 250 });
  return [
    byBlock("Selectivity at age", "selectivity", AGE),
    foldedIf(
      !varies("selectivity", ({ selectivity: cells }) => cells),
      figure(
        "Selectivity by year and age",
        "The colour is the selectivity. It can change between years through blocks, deviations, growth or a random walk of F.",
        asTiles(selectivityCells(view), "selectivity"),
      ),
    ),
    byBlock("Mean selectivity at length", "selectivity", axes.length),
    foldedIf(
      !varies("selectivity", ({ selectivityAtLength = {} }) => Object.values(selectivityAtLength)),
      figure("Selectivity at length", "A line for each year in which the curve changes.", {
        ...panels,
        rows: atLength,
        x: axes.length,
        y: SELECTIVITY,
        layers: [{ mark: "line", by: "from", opacity: 0.55 }],
      }),
    ),
    under(
      "Retention",
      byBlock("Retention at age", "retention", AGE),
      byBlock("Retention at length", "retention", axes.length),
      foldedIf(
        !varies("retention", ({ retention }) => retention),
        figure(
          "Retention by year and age",
          "The share of the fish caught that are landed.",
          asTiles(landed, "retention"),
        ),
      ),
    ),
  ];
}

export function selectivity(view: View): Items {
  const { result, firstYear, colors } = view;
  return [
    curves(view),
    under(
      "Catchability",
      catchability(view),
      figure(
        "Catch multipliers",
        "The true catch divided by the reported catch.",
        lines(
          each(result.fleets, ({ catchMultiplier }, name) =>
            estimateRows(catchMultiplier, firstYear, { source: fleetLabel(name) }),
          ),
          { series: "source", colors, y: amount("Multiplier") },
        ),
      ),
    ),
    under(
      "Priors",
      priorsAndPosteriors(view, "Priors and posteriors", (path) => !path.includes(".movement.")),
    ),
  ];
}
