import type { LogEstimate, PointResult, ReferencePoints, Value } from "@wham-ts/assessment";
import { hasMultiplier } from "@wham-ts/model";
import { describeRuns, yearsOf } from "@wham-ts/model/lists";
import { histogram, lines, type Row } from "@wham-ts/plots/specs";
import { fbarsOf, fullFName, pointName, reasonsIn, rhoNote } from "../advice-tables.js";
import { type Benchmark, benchmarksOf, definitionOf, meaningOf, trackOf } from "../benchmarks.js";
import { figure, folded, headed, type Items, notice, table, under } from "../document.js";
import { estimateText } from "../numbers.js";
import { adjustedRows } from "../rho-adjusted.js";
import { each, estimateRows } from "../rows.js";
import { statusTable } from "../status.js";
import { BASES, sentences } from "../terms.js";
import { unitNote, withUnit } from "../units.js";
import { kobeFigure } from "./kobe.js";
import { sprLevels } from "./spr-levels.js";
import { amount, ONE, type View } from "./view.js";

const KINDS = ["spr", "msy", "f01", "fMax"] as const;

/** Each kind of catch at a reference point, with its name. */
function yieldsOf<T>({ yield: whole, reportedYield, discards, deadCatch }: PointResult<T>): [string, LogEstimate<T>][] {
  const word = discards ? "landings" : "yield";
  const named = {
    [reportedYield ? `True ${word}` : discards ? "Landings" : "Yield"]: whole,
    [`Reported ${word}`]: reportedYield,
    Discards: discards,
    "Dead catch": deadCatch,
  };
  return Object.entries(named).flatMap(([name, estimate]) =>
    estimate ? [[name, estimate] as [string, LogEstimate<T>]] : [],
  );
}

function standing({ model, result, units }: View, benchmark: Benchmark): Items {
  const { kind, name } = benchmark;
  const isRegional = model.regions.length > 1;
  const uncertainty =
    kind === "given"
      ? `A given point has no error, so the 95% intervals and the chances are those of SSB and Fbar alone.${isRegional ? " Fbar is summed over the regions." : ""}`
      : "The 95% intervals and the chances include the uncertainty of the reference points.";
  return [
    headed(
      `Status in ${result.years[1]} against ${name}`,
      statusTable(result, benchmark, units),
      sentences(
        kind !== "given" && meaningOf(result.referencePoints, kind),
        `The ratio is the estimate ÷ the ${kind === "given" ? "given" : "reference"} point.`,
        uncertainty,
        definitionOf(benchmark),
      ),
    ),
    kobeFigure(`Status against ${name}`, trackOf(result, result, kind), benchmark, {
      isRegional,
      adjusted: adjustedRows(result),
    }),
    Object.entries(result.projections ?? {}).map(([scenario, projection]) =>
      folded(
        kobeFigure(`Status against ${name} at the end of ${scenario}`, trackOf(result, projection, kind), benchmark, {
          isRegional,
          note: rhoNote(projection.mohnsRho),
        }),
      ),
    ),
  ];
}

function ofKind(view: View, kind: "spr" | "msy"): Items {
  const { result, firstYear, axes } = view;
  const name = pointName(result, kind);
  const [annual, status] = [result.referencePoints?.[kind]?.annual, result.status?.[kind]];
  const points = each(
    annual && {
      [axes.f.label]: annual.f,
      [axes.ssb.label]: annual.ssb,
      [axes.weighed(yieldsOf(annual)[0][0]).label]: annual.yield,
    },
    (series, quantity) => estimateRows(series, firstYear, { quantity }),
  );
  const ratios = each(
    status?.annual && { [`SSB ÷ SSB${name}`]: status.annual.ssbRatio, [`Full F ÷ F${name}`]: status.annual.fRatio },
    (series, ratio) => estimateRows(series, firstYear, { ratio }),
  );
  const benchmark = benchmarksOf(result).find((each) => each.kind === kind);
  return under(
    kind === "spr"
      ? `F${name}: the F that leaves ${name} of the unfished spawning biomass per recruit`
      : "Maximum sustainable yield",
    benchmark && standing(view, benchmark),
    figure(
      `Annual F${name}, its SSB and its yield`,
      "The reference points under each year's own biology and pattern of fishing, with 95% intervals where there are any. They show how much the reference points have moved.",
      lines(points, { y: amount(""), panel: "quantity", free: "y" }),
    ),
    folded(
      figure(
        `Annual status against F${name}`,
        "Each year's SSB and full F, divided by that year's own reference points. The dashed line is at 1.",
        lines(ratios, { y: amount("Ratio"), panel: "ratio", free: "y", layers: [ONE] }),
      ),
    ),
  );
}

function perRecruit(view: View, { perRecruit: curve, spr, basis }: ReferencePoints): Items {
  const { axes } = view;
  const rows = curve?.f.map((f, k) => ({ f, spr: curve.spr[k], yield: curve.yield[k] })) ?? [];
  const x = { ...axes.f, field: "f" };
  const target = spr.static?.f.value
    ? [{ mark: "vertical", at: spr.static.f.value, dashed: true, text: `F${pointName(view.result, "spr")}` } as const]
    : [];
  const { prevailing = [], annual = [] } = sprLevels(view) ?? {};
  const labels = { f: axes.f.label, yield: axes.yieldPerRecruit.label };
  const long = (wide: readonly Row[]): Row[] =>
    each(labels, (quantity, field) =>
      wide.map((row) => ({
        quantity,
        year: row.year,
        percent: row.percent,
        level: `${row.percent}%`,
        value: row[field],
      })),
    );
  const byQuantity = { y: amount(""), panel: "quantity", free: "y" } as const;
  return under(
    "Per recruit",
    figure(
      "Yield per recruit",
      `The ${hasMultiplier(view.model) ? "true " : ""}${basis ? BASES[basis] : view.result.discards ? "landings" : "catch"} from one recruit over its life, at each F, under the prevailing conditions.`,
      lines(rows, { x, y: { ...axes.yieldPerRecruit, field: "yield" }, layers: target }),
    ),
    figure(
      "Spawning per recruit",
      "SPR: the spawning biomass per recruit at each F, as a share of that without fishing, under the prevailing conditions.",
      lines(rows, { x, y: { field: "spr", label: "SPR", type: "percent", include: [0, 1] }, layers: target }),
    ),
    folded(
      figure(
        "F and yield at each level of SPR",
        "The F that leaves each percentage of the unfished spawning biomass per recruit (SPR), and its yield per recruit, under the prevailing conditions.",
        lines(long(prevailing), {
          ...byQuantity,
          x: { field: "percent", label: "SPR (%)" },
          layers: [{ mark: "dot" }],
        }),
      ),
    ),
    folded(
      figure(
        "Annual F and yield at four levels of SPR",
        "The F that leaves 20%, 30%, 40% or 50% of the unfished spawning biomass per recruit, and its yield per recruit, under each year's own conditions.",
        lines(long(annual), { ...byQuantity, series: "level" }),
      ),
    ),
    folded(
      figure(
        "Spread of the annual F and yield",
        "Histograms of those yearly values. A count is a number of years.",
        histogram(
          long(annual).map((row) => ({
            ...row,
            of: `${row.quantity === labels.f ? "F" : "Yield per recruit"} at ${row.level}`,
          })),
          { value: "value", label: "Value", panel: "of", panelWidth: 230 },
        ),
      ),
    ),
    folded(
      table(
        "Levels of SPR",
        ["SPR (%)", "Full F", labels.yield],
        prevailing.map((row) => [String(row.percent), row.f, row.yield]),
        "The full F that leaves each percentage of the unfished spawning biomass per recruit, under the prevailing conditions.",
      ),
    ),
    folded(
      table(
        "Per recruit, by F",
        ["Full F", "SPR", labels.yield],
        rows.map((row) => [row.f, row.spr, row.yield]),
        "SPR is the spawning biomass per recruit as a share of that without fishing, under the prevailing conditions.",
      ),
    ),
  );
}

const RECRUITMENTS: Readonly<Record<string, string>> = {
  estimated: "estimated recruitment",
  predicted: "recruitment that the model predicts before its deviations",
  expected: "recruitment that the model predicts before its deviations, less the lognormal correction",
};

/** The sentences that say what the prevailing reference points rest on. */
function conditionsNote({ averageYears, recruitment: { use, years }, basis, msy }: ReferencePoints): string {
  const periods = new Set(Object.values(averageYears).map((period) => describeRuns(yearsOf(period))));
  const recruits =
    years === "annual"
      ? `the last year's ${RECRUITMENTS[use]}`
      : `the mean over ${describeRuns(yearsOf(years))} of the ${RECRUITMENTS[use]}`;
  return sentences(
    `The prevailing conditions are the biology and the pattern of fishing, averaged over ${[...periods].join(" or ")}${periods.size > 1 ? ", depending on the input" : ""}.`,
    `SSB and yield are at equilibrium, with ${recruits}${msy ? "; at FMSY, recruitment follows the stock–recruit curve instead" : ""}.`,
    "Fmax gives the greatest yield per recruit, and at F0.1 the slope of that curve is a tenth of its slope at 0.",
    basis && `The yield that defines FMSY, Fmax and F0.1 is the ${BASES[basis]}.`,
  );
}

export function referencePoints(view: View): Items {
  const { result } = view;
  const points = result.referencePoints;
  if (!points) return [];
  const weighed = (heading: string): string => withUnit(heading, view.units.biomass);
  const columnsOf = (point: PointResult<Value>) => {
    const [fbars, full] = [fbarsOf(point), [fullFName(result), point.f] as const];
    const yields = yieldsOf(point).map(([name, estimate]) => [weighed(name), estimate] as const);
    return [
      ...(fbars.length > 1 ? [...fbars, full] : [full, ...fbars]),
      [weighed("SSB"), point.ssb] as const,
      ...yields,
    ];
  };
  const found = KINDS.flatMap((kind) =>
    points[kind]?.static ? [{ kind, columns: columnsOf(points[kind].static) }] : [],
  );
  const rows = found.map(({ kind, columns }) => [
    `F${pointName(result, kind)}`,
    ...columns.map(([, each]) => estimateText(each)),
  ]);
  const reasons = reasonsIn({ referencePoints: points }, KINDS);
  return [
    table(
      "Under the prevailing conditions",
      ["", ...(found[0]?.columns.map(([heading]) => heading) ?? [])],
      rows,
      sentences(conditionsNote(points), "The brackets hold 95% intervals.", unitNote(view.units, "biomass")),
    ),
    reasons.length > 0 && notice("plain", "Reference points that could not be computed", reasons),
    under(
      "The given points",
      benchmarksOf(result).map((benchmark) => benchmark.kind === "given" && standing(view, benchmark)),
    ),
    ofKind(view, "spr"),
    ofKind(view, "msy"),
    perRecruit(view, points),
  ];
}
