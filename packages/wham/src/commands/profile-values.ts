import { succeeded, type ValueProfile, valueProfile } from "@wham-ts/diagnostics";
import { InputError } from "@wham-ts/formats";
import { aligned, formatted } from "@wham-ts/report/summary";
import { addTo, checkTables, withAnalyses } from "./adding.js";
import { type Flags, running } from "./shared.js";

function linesOf(
  name: string,
  { isMultiplier, fitted, points }: ValueProfile,
  lastYear: number,
  percentSpr: number,
): string[] {
  const labels = {
    given: "the given targets (or, where you gave no target, to the given trigger or limit)",
    spr: `F${percentSpr}% and its SSB`,
    msy: "FMSY and its SSB",
  };
  const refits = points.filter(succeeded);
  const kind = (["given", "spr", "msy"] as const).find((each) => refits.some(({ status }) => status[each])) ?? "spr";
  const shown = (value: number): string => `${isMultiplier ? "×" : ""}${value}`;
  const rows = points.map((point) => {
    if (!succeeded(point)) return [shown(point.value), "–", "–", "–", "–", "–", `failed: ${point.failure}`];
    const { value, nll, ssb, fbar, status, converged } = point;
    const numbers = [ssb.value.at(-1), fbar.value.at(-1), status[kind]?.ssbRatio?.value, status[kind]?.fRatio?.value];
    return [
      shown(value),
      (Math.abs(nll - fitted.nll) < 0.005 ? 0 : nll - fitted.nll).toFixed(2),
      ...numbers.map((each) => formatted(each)),
      converged ? "" : "not converged",
    ];
  });
  return [
    `Refits with ${name} ${isMultiplier ? "multiplied by each value" : `held at each value (it is ${formatted(fitted.value)} in the fit)`}. SSB and F are of ${lastYear}, and the ratios are to ${labels[kind]}.`,
    ...aligned([["Value", "Change in nll", "SSB", "Fbar", "SSB ratio", "F ratio", ""], ...rows]),
  ];
}

export function profileValues(
  folder: string,
  parameters: readonly string[],
  held: { values: number[]; isMultiplier: boolean },
  flags: Flags,
): Promise<void> {
  return addTo(folder, flags, async (saved, output) => {
    checkTables(output, flags, "value-profiles.csv");
    const { years, advice } = saved.model;
    const valueProfiles = { ...saved.analyses?.valueProfiles };
    const lines: string[] = [];
    for (const parameter of parameters) {
      valueProfiles[parameter] = await valueProfile(saved.assessment, {
        ...(await running(flags, "Refits")),
        parameter,
        ...held,
      });
      const { points, failed } = valueProfiles[parameter];
      if (failed.length === points.length)
        throw new InputError({
          key: parameter,
          message: `gave no fit that converged, so nothing is stored. ${succeeded(points[0]) ? "" : `${points[0].failure} `}Try values nearer to the fit's own, ${formatted(valueProfiles[parameter].fitted.value)}.`,
        });
      lines.push(...linesOf(parameter, valueProfiles[parameter], years[1], advice.settings.percentSpr));
    }
    return { saved: withAnalyses(saved, { valueProfiles }), lines };
  });
}
