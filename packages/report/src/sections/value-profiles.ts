// Refits with one parameter held at each of some values.
import { succeeded, type ValueProfile } from "@wham-ts/diagnostics";
import { lines, type Row } from "@wham-ts/plots/specs";
import { benchmarkOf, chanceText } from "../benchmarks.js";
import { figure, type Items, notice, table } from "../document.js";
import { intervalOf, pick } from "../numbers.js";
import { seriesRows } from "../rows.js";
import { sentences } from "../terms.js";
import { withUnit } from "../units.js";
import type { View } from "./view.js";

function valueProfile(
  { result, axes, firstYear, units }: View,
  name: string,
  { isMultiplier, fitted, points }: ValueProfile,
): Items {
  const shown = (value: number): string => `${isMultiplier ? "×" : ""}${value}`;
  const sound = points
    .filter(succeeded)
    .filter(({ converged }) => converged)
    .sort((a, b) => a.value - b.value);
  const kind = (["given", "spr", "msy"] as const).find((own) => sound.some(({ status }) => status[own]));
  const { ssb, f } = kind ? benchmarkOf(result.referencePoints, kind) : { ssb: undefined, f: undefined };
  const [ssbRatio, fRatio] = [ssb, f].map((side) => side && `${side.quantity} ÷ ${side.name}`);
  const year = result.years[1];
  const rows = sound.flatMap(({ value: held, nll, status, ...point }): Row[] => [
    { quantity: "Change in nll", held, value: nll - fitted.nll },
    { quantity: withUnit("SSB", units.biomass), held, ...intervalOf(pick(point.ssb, -1)) },
    { quantity: "Fbar", held, ...intervalOf(pick(point.fbar, -1)) },
    ...(kind && ssbRatio ? [{ quantity: ssbRatio, held, ...intervalOf(status[kind]?.ssbRatio) }] : []),
    ...(kind && fRatio ? [{ quantity: fRatio, held, ...intervalOf(status[kind]?.fRatio) }] : []),
  ]);
  const failed = points
    .filter(({ converged }) => !converged)
    .map((point) => `${shown(point.value)} ${succeeded(point) ? "did not converge." : `failed: ${point.failure}`}`);
  return [
    failed.length > 0 && notice("caution", `Some values of ${name} have no answer, and are left out`, failed),
    figure(
      `Results over values of ${name}`,
      `Each dot is a refit with this parameter held at one value. The first panel is its negative log-likelihood (nll) less the fit's, so lower is better. SSB and F are those of ${year}, with 95% intervals where there are any. The dashed line is the fit's own value.`,
      lines(rows, {
        x: { field: "held", label: isMultiplier ? "Multiple of the fit's value" : "Value" },
        y: { field: "value", label: "", include: [0] },
        panel: "quantity",
        free: "y",
        layers: [{ mark: "dot" }, { mark: "vertical", at: fitted.value, dashed: true }],
      }),
    ),
    figure(
      `SSB at each value of ${name}`,
      "A line for each refit.",
      lines(
        sound.flatMap((point) =>
          seriesRows(point.ssb.value, firstYear, { [isMultiplier ? "multiple" : "held at"]: point.value }),
        ),
        { y: axes.ssb, series: isMultiplier ? "multiple" : "held at" },
      ),
    ),
    table(
      `Profile over values of ${name}`,
      [
        "Value",
        "Change in nll",
        withUnit(`SSB ${year}`, units.biomass),
        `Fbar ${year}`,
        ...(kind ? [ssbRatio ?? "SSB ratio", fRatio ?? "F ratio", "Overfished", "Overfishing"] : []),
      ],
      sound.map(({ value, nll, ssb: biomass, fbar, status }) => {
        const own = kind && status[kind];
        return [
          shown(value),
          (Math.abs(nll - fitted.nll) < 0.005 ? 0 : nll - fitted.nll).toFixed(2),
          biomass.value.at(-1),
          fbar.value.at(-1),
          ...(kind
            ? [own?.ssbRatio?.value, own?.fRatio?.value, chanceText(own?.overfished), chanceText(own?.overfishing)]
            : []),
        ];
      }),
      sentences(
        "Each row is a refit with this parameter held at that value. The change in negative log-likelihood (nll) is from the fit's own, and lower is better.",
        kind && `Overfished and overfishing are chances in ${year}.`,
        kind && kind !== "given" && "Each refit is judged by reference points of its own.",
      ),
      3,
    ),
  ];
}

export const valueProfiles = (view: View): Items =>
  Object.entries(view.analyses?.valueProfiles ?? {}).map(([name, profile]) => valueProfile(view, name, profile));
