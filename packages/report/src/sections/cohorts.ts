// Whether the age data follow year classes, and the total mortality that they imply.

import { groupBy, total } from "@wham-ts/model/lists";
import { AGE, points, type Row, tiles } from "@wham-ts/plots/specs";
import { figure, folded, type Items } from "../document.js";
import { partLabel } from "../terms.js";
import type { SourceView, View } from "./view.js";

/** The upper 10% points of Student's t on 1 to 10 degrees of freedom, for 80% intervals. Beyond those, 1.33 is near enough. */
const T80 = [3.078, 1.886, 1.638, 1.533, 1.476, 1.44, 1.415, 1.397, 1.383, 1.372];

type Point = { cohort: number; age: number; log: number };

/** The least-squares line through some pairs. */
export function regression(pairs: readonly (readonly [number, number])[]): {
  slope: number;
  se: number;
  correlation: number;
} {
  const [x, y] = [0, 1].map((k) => total(pairs.map((pair) => pair[k])) / pairs.length);
  const moment = (i: number, j: number): number => total(pairs.map(([a, b]) => (a - x) ** i * (b - y) ** j));
  const [xx, xy, yy] = [moment(2, 0), moment(1, 1), moment(0, 2)];
  return {
    slope: xy / xx,
    se: Math.sqrt(Math.max(0, yy - xy ** 2 / xx) / (pairs.length - 2) / xx),
    correlation: xy / Math.sqrt(xx * yy),
  };
}

/** Log numbers at age, as they are or from the proportions and the year's total, without the plus group. */
function logNumbers(
  view: View,
  { source, fitted }: SourceView,
  rows: readonly Row[],
  kind: "observed" | "predicted",
): Point[] {
  const { numbersAtAge } = source;
  if (numbersAtAge) {
    const pooled =
      view.model.ages[0] + (numbersAtAge.plusGroup ? numbersAtAge.ages[numbersAtAge.ages.length - 1] : Infinity);
    return rows
      .map((row) => ({
        cohort: Number(row.year) - Number(row.age),
        age: Number(row.age),
        log: Math.log(Number(row[kind])),
      }))
      .filter(({ age }) => age < Math.min(pooled, view.model.ages[1]));
  }
  const totals = [...view.fits(".catch"), ...view.fits(".index")].filter(
    (row) => row.source === partLabel(source, "landings"),
  );
  const inBiomass = "inBiomass" in source ? source.inBiomass : !("inNumbers" in source && source.inNumbers);
  return [...groupBy(rows, ({ year }) => Number(year))].flatMap(([year, own]) => {
    const weightOf = ({ age }: Row): number =>
      (source.weight ?? fitted.weight)?.[year - view.firstYear][Number(age) - view.model.ages[0]] ?? 1;
    const numbers = own.map((row) => Number(row[kind]) / (source.ageComposition?.inBiomass ? weightOf(row) : 1));
    const scale =
      Number(totals.find((row) => row.year === year)?.[kind]) /
      total(numbers.map((n, k) => n * (inBiomass ? weightOf(own[k]) : 1)));
    return own
      .map(({ age }, k) => ({ cohort: year - Number(age), age: Number(age), log: Math.log(numbers[k] * scale) }))
      .filter(({ age, log }) => Number.isFinite(log) && age < view.model.ages[1]);
  });
}

function consistency(found: readonly Point[], of: string): Row[] {
  const byAge = [...groupBy(found, ({ age }) => age)];
  return byAge.flatMap(([younger, first]) =>
    byAge
      .filter(([older]) => older > younger)
      .flatMap(([older, second]) => {
        const pairs = first.flatMap(({ cohort, log }) =>
          second.filter((point) => point.cohort === cohort).map((point) => [log, point.log] as const),
        );
        return pairs.length >= 4
          ? [{ of, age: younger, laterAge: older, correlation: regression(pairs).correlation }]
          : [];
      }),
  );
}

function catchCurves(found: readonly Point[], source: string, kind: string): Row[] {
  return [...groupBy(found, ({ cohort }) => cohort)]
    .sort(([a], [b]) => a - b)
    .flatMap(([cohort, own]) => {
      const peak = own.reduce((top, point) => (point.log > top.log ? point : top));
      const falling = own.filter(({ age }) => age >= peak.age);
      if (falling.length < 3) return [];
      const { slope, se } = regression(falling.map(({ age, log }) => [age, log]));
      const margin = se * (T80[falling.length - 3] ?? 1.33);
      return [{ source, kind, cohort, z: -slope, lower: -slope - margin, upper: -slope + margin }];
    });
}

export function cohorts(view: View): Items {
  // Samples of one sex have labels of their own, and so are left out. They would not add up to the year's total.
  const bySource = groupBy([...view.fits(".ageComposition"), ...view.fits(".numbersAtAge")], ({ source }) => source);
  const series = view.sources.flatMap((each) =>
    (["observed", "predicted"] as const).map((kind) => ({
      source: partLabel(each.source, "landings"),
      kind,
      found: logNumbers(view, each, bySource.get(partLabel(each.source, "landings")) ?? [], kind),
    })),
  );
  return [
    folded(
      figure(
        "Cohort consistency",
        "The correlation, over year classes, between the log numbers at one age and at a later age. Data that track year classes well are dark blue near the diagonal.",
        tiles(
          series.flatMap(({ source, kind, found }) => consistency(found, `${source}, ${kind}`)),
          {
            x: AGE,
            y: { ...AGE, field: "laterAge", label: "Later age" },
            value: "correlation",
            signed: true,
            panel: "of",
            panelWidth: 240,
          },
        ),
      ),
    ),
    folded(
      figure(
        "Catch curves",
        "Total mortality, Z, as the slope of each cohort's log numbers from its most numerous age onwards, with 80% intervals. The plus group is left out.",
        points(
          series.flatMap(({ source, kind, found }) => catchCurves(found, source, kind)),
          {
            x: { field: "cohort", label: "Cohort (year of birth)", type: "whole" },
            y: { field: "z", label: "Z (per year)", include: [0] },
            series: "kind",
            panel: "source",
            panelWidth: 400,
          },
        ),
      ),
    ),
  ];
}
