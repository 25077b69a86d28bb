import type { ReferencePoints, Status } from "@wham-ts/assessment";
import { describeRuns, yearsOf } from "@wham-ts/model/lists";
import { histogram, lines, type Row } from "@wham-ts/plots/specs";
import { figure, type Items, notice, table, under } from "../document.js";
import { estimateText, percent } from "../numbers.js";
import { each, estimateRows } from "../rows.js";
import { chanceOverfished, chanceOverfishing, pointName, reasonsIn } from "../summary.js";
import { kobeFigure } from "./overview.js";
import { sprLevels } from "./spr-levels.js";
import { amount, ONE, type View } from "./view.js";

const KINDS = ["spr", "msy", "f01", "fMax"] as const;

function statusTable(name: string, status: Status): Items {
  const several = (parts: Status["stocks"], what: string) =>
    Object.keys(parts).length > 1
      ? Object.entries(parts).map(([part, standing]) => [`${what} ${part}`, standing] as const)
      : [];
  const rows = [["All", status] as const, ...several(status.stocks, "Stock"), ...several(status.regions, "Region")].map(
    ([label, standing]) => [
      label,
      estimateText(standing.ssbRatio),
      estimateText(standing.fRatio),
      percent(chanceOverfished(standing)),
      percent(chanceOverfishing(standing)),
      percent(standing.kobe?.both),
    ],
  );
  return table(
    `Status in ${status.year} against F${name}`,
    ["", "SSB ratio", "F ratio", "Overfished", "Overfishing", "Both"],
    rows,
    "The intervals and chances include the uncertainty of the reference points.",
  );
}

function ofKind(view: View, kind: "spr" | "msy"): Items {
  const { result, firstYear, axes } = view;
  const name = pointName(result, kind);
  const [annual, status] = [result.referencePoints?.[kind]?.annual, result.status?.[kind]];
  const points = each(
    annual && {
      [axes.f.label]: annual.f,
      [axes.ssb.label]: annual.ssb,
      [axes.catch.label.replace("Catch", "Yield")]: annual.yield,
    },
    (series, quantity) => estimateRows(series, firstYear, { quantity }),
  );
  const ratios = each(
    status?.annual && { [`SSB ÷ SSB${name}`]: status.annual.ssbRatio, [`F ÷ F${name}`]: status.annual.fRatio },
    (series, ratio) => estimateRows(series, firstYear, { ratio }),
  );
  return under(
    kind === "spr" ? `F at ${name} of unfished spawning per recruit` : "Maximum sustainable yield",
    figure(
      `Annual F${name}, its SSB and its yield`,
      "Under each year's own biology and pattern of fishing.",
      lines(points, { y: amount(""), panel: "quantity", free: "y" }),
    ),
    figure(
      `Annual status against F${name}`,
      "Each year over its own reference points. The dashed line is 1.",
      lines(ratios, { y: amount("Ratio"), panel: "ratio", free: "y", layers: [ONE] }),
    ),
    kind === "msy" && kobeFigure(`Status against F${name}`, status, firstYear),
    Object.entries(result.projections ?? {}).map(([scenario, projection]) =>
      kobeFigure(`Status against F${name} at the end of ${scenario}`, projection.status?.[kind], projection.years[0]),
    ),
    status && statusTable(name, status),
  );
}

function perRecruit(view: View, { perRecruit: curve, spr }: ReferencePoints): Items {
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
      "Under the prevailing conditions. Beyond the peak, more fishing gives less.",
      lines(rows, { x, y: { ...axes.yieldPerRecruit, field: "yield" }, layers: target }),
    ),
    figure(
      "Spawning per recruit",
      "As a share of that without fishing.",
      lines(rows, { x, y: { field: "spr", label: "SPR", type: "percent", include: [0, 1] }, layers: target }),
    ),
    figure(
      "F and yield at each level of SPR",
      "Under the prevailing conditions.",
      lines(long(prevailing), { ...byQuantity, x: { field: "percent", label: "SPR (%)" }, layers: [{ mark: "dot" }] }),
    ),
    figure(
      "Annual F and yield at four levels of SPR",
      "Under each year's own conditions.",
      lines(long(annual), { ...byQuantity, series: "level" }),
    ),
    figure(
      "Spread of the annual F and yield",
      "How much each level has varied among the years.",
      histogram(
        long(annual).map((row) => ({
          ...row,
          of: `${row.quantity === labels.f ? "F" : "Yield per recruit"} at ${row.level}`,
        })),
        { value: "value", label: "Value", panel: "of", panelWidth: 230 },
      ),
    ),
    table(
      "Levels of SPR",
      ["SPR (%)", "Full F", "Yield per recruit"],
      prevailing.map((row) => [String(row.percent), row.f, row.yield]),
    ),
    table(
      "Per recruit, by F",
      ["Full F", "SPR", "Yield per recruit"],
      rows.map((row) => [row.f, row.spr, row.yield]),
    ),
  );
}

export function referencePoints(view: View): Items {
  const { result } = view;
  const points = result.referencePoints;
  if (!points) return [];
  const rows = KINDS.flatMap((kind) => {
    const point = points[kind]?.static;
    return point
      ? [[`F${pointName(result, kind)}`, ...[point.f, point.fbar, point.ssb, point.yield].map(estimateText)]]
      : [];
  });
  const averaged = [...new Set(Object.values(points.averageYears).map((period) => describeRuns(yearsOf(period))))].join(
    " and ",
  );
  const recruitment =
    points.recruitment.years === "annual"
      ? "each year's own"
      : `the mean of ${describeRuns(yearsOf(points.recruitment.years))}`;
  const reasons = reasonsIn({ referencePoints: points }, KINDS);
  return [
    table(
      "Under the prevailing conditions",
      ["", "Full F", "Fbar", "SSB", "Yield"],
      rows,
      `Biology and fishing are averaged over ${averaged}. Except for MSY, recruitment is ${recruitment}, as ${points.recruitment.use}.`,
    ),
    reasons.length > 0 && notice("plain", "Where there is no answer", reasons),
    ofKind(view, "spr"),
    ofKind(view, "msy"),
    perRecruit(view, points),
  ];
}
