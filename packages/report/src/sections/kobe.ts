import type { Standing } from "@wham-ts/assessment";
import { kobePlot, type Row } from "@wham-ts/plots/specs";
import type { Benchmark, Track } from "../benchmarks.js";
import { figure, type Item } from "../document.js";
import { ADJUSTED, type AdjustedRow } from "../rho-adjusted.js";

/** The 95% point of chi-squared on two degrees of freedom. */
const REGION = 5.991;
/** The cap on a ratio in the outline: beyond any axis, but not so large that a browser fails to draw the line. */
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

export function kobeRows(status: Track, at: Row = {}): Row[] {
  const path = status.ratios.ssb.map((ssbRatio, y) => ({
    ...at,
    part: "path",
    year: status.firstYear + y,
    ssbRatio,
    fRatio: status.ratios.f[y],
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

interface Extras {
  readonly isRegional: boolean;
  readonly adjusted?: readonly AdjustedRow[];
  readonly note?: string;
}

/** The last year's ratios, each moved as Mohn's ρ moves its total. */
function adjustedPoint({ ssbRatio, fRatio }: Track, rows: readonly AdjustedRow[] = []): Row[] {
  const [ssb, f] = (["ssb", "fbar"] as const).map((of) => {
    const { adjusted, estimate } = rows.find(({ quantity, level }) => quantity === of && level === "total") ?? {};
    return (Number((of === "ssb" ? ssbRatio : fRatio)?.value) * Number(adjusted)) / Number(estimate);
  });
  return Number.isFinite(ssb * f) ? [{ part: "adjusted", ssbRatio: ssb, fRatio: f }] : [];
}

/** Nothing unless both SSB and F have a threshold. */
export function kobeFigure(
  title: string,
  status: Track | undefined,
  { ssb, f }: Benchmark,
  { isRegional, adjusted, note }: Extras,
): Item | undefined {
  if (!status || !ssb?.threshold || !f?.threshold) return undefined;
  const moved = adjustedPoint(status, adjusted);
  const rows = [...kobeRows(status), ...moved];
  const [overfishedBelow, overfishingAbove] = [ssb.threshold.ratio, f.threshold.ratio];
  const [left, above] = [overfishedBelow, overfishingAbove].map((ratio) => Number(ratio.toPrecision(3)));
  const notes = [
    `Each year's SSB and F, divided by their reference points. The arrows follow the years to ${status.year}. Left of ${left} the stock is overfished, and above ${above} there is overfishing.`,
    rows.some(({ part }) => part === "region") &&
      `The dashed ring is the 95% confidence region of ${status.year}, and the number in each corner is the chance that ${status.year} lies in that zone.`,
    moved.length > 0 &&
      `The purple dot is ${status.year} with each ratio divided by 1 + Mohn's ρ, that of SSB or that of Fbar.`,
    note,
  ];
  const plot = kobePlot(rows, {
    chances: status.kobe,
    overfishedBelow,
    overfishingAbove,
    layers: moved.length > 0 ? [{ ...ADJUSTED, where: ["part", "adjusted"] }] : [],
  });
  return figure(title, notes.filter(Boolean).join(" "), {
    ...plot,
    x: { ...plot.x, label: `SSB ÷ ${ssb.name}` },
    y: { ...plot.y, label: `${f.quantity}${isRegional ? ", summed over regions," : ""} ÷ ${f.name}` },
  });
}
