import type { Standing, Status } from "@wham-ts/assessment";
import { kobePlot, type Row } from "@wham-ts/plots/specs";
import { figure, type Item } from "../document.js";
import type { Benchmark } from "../status.js";

/** The 95% point of chi-squared on two degrees of freedom. */
const REGION = 5.991;
/** A ratio that is off any figure, and that a browser can still draw towards. */
const FAR = 1000;

/** The outline of the 95% region of a year's two ratios. */
function regionRows({ ssbRatio, fRatio, correlation }: Standing, at: Row = {}): Row[] {
  const [ssb, f, a, b] = [ssbRatio?.value, fRatio?.value, ssbRatio?.logSe, fRatio?.logSe];
  if (!ssb || !f || typeof a !== "number" || typeof b !== "number" || typeof correlation !== "number") return [];
  return Array.from({ length: 121 }, (_, k) => {
    const angle = (2 * Math.PI * k) / 120;
    const [across, up] = [a * Math.cos(angle), b * Math.cos(angle - Math.acos(correlation))];
    return {
      ...at,
      part: "region",
      ssbRatio: Math.min(FAR, ssb * Math.exp(Math.sqrt(REGION) * across)),
      fRatio: Math.min(FAR, f * Math.exp(Math.sqrt(REGION) * up)),
    };
  });
}

export function kobeRows(status: Status, firstYear: number, at: Row = {}): Row[] {
  const path = status.series.ssbRatio.value.map((ssbRatio, y) => ({
    ...at,
    part: "path",
    year: firstYear + y,
    ssbRatio,
    fRatio: status.series.fRatio.value[y],
  }));
  return [
    ...path,
    ...regionRows(status, at),
    ...path
      .filter(({ year }, y) => year !== status.year && (y === 0 || year % 10 === 0))
      .map((row) => ({ ...row, part: "waypoint" })),
    ...path.filter(({ year }) => year === status.year).map((row) => ({ ...row, part: "last" })),
  ];
}

export function kobeFigure(title: string, status: Status, firstYear: number, benchmark: Benchmark): Item | undefined {
  const { fName, ssbName, overfishedBelow } = benchmark;
  const rows = kobeRows(status, firstYear);
  const summed = Object.keys(status.regions).length > 1 ? ", summed over regions," : "";
  const ring = rows.some(({ part }) => part === "region")
    ? ` The dashed ring holds ${status.year} with 95% confidence, and each corner gives its chance.`
    : "";
  const plot = kobePlot(rows, { chances: status.kobe, overfishedBelow });
  return figure(
    title,
    `The arrows follow the years to ${status.year}. Left of ${overfishedBelow} is overfished, and above 1 is overfishing.${ring}`,
    { ...plot, x: { ...plot.x, label: `SSB ÷ ${ssbName}` }, y: { ...plot.y, label: `Full F${summed} ÷ ${fName}` } },
  );
}
