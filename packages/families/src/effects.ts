// How far each option moves SSB, status and the advised catch.

import type { Value } from "@wham-ts/assessment";
import { differences } from "@wham-ts/diagnostics";
import { total } from "@wham-ts/model/lists";
import type { Family } from "./family.js";
import { isConverged, type MemberFit } from "./fits.js";
import type { Effect, FamilyResult, Measure, Shift } from "./result.js";
import { adviceYearOf } from "./rules.js";

/** SSB is taken in the last year that all the models have. Status and advice are each model's own latest. */
function measuresOf(fits: readonly MemberFit[]): Measure[] {
  const ends = fits.map(({ model }) => model.years[1]);
  const last = new Set(ends).size === 1 ? ends[0] : undefined;
  const advised = new Set(fits.map(({ model }) => adviceYearOf(model)));
  const regions = new Set(fits.flatMap(({ model }) => (model.regions.length > 1 ? model.regions : [])));
  return [
    { quantity: "ssb", year: Math.min(...ends) },
    { quantity: "ssbRatio", year: last },
    ...(regions.size > 0
      ? [...regions].map((region): Measure => ({ quantity: "fbarRatio", region, year: last }))
      : [{ quantity: "fullFRatio", year: last } as const]),
    { quantity: "advisedCatch", year: advised.size === 1 ? [...advised][0] : undefined },
  ];
}

function measured(fit: MemberFit, { quantity, region = "", year = 0 }: Measure): Value {
  if (!isConverged(fit)) return null;
  const { ssb, years } = fit.assessment.result;
  const status = fit.advice?.status?.spr;
  const values = {
    ssb: ssb.value[year - years[0]],
    ssbRatio: status?.ssbRatio?.value,
    fbarRatio: status?.regions[region]?.fRatio?.value,
    fullFRatio: status?.fRatio?.value,
    advisedCatch: fit.advice?.catch,
  };
  return values[quantity] ?? null;
}

function shiftOf(pairs: readonly (readonly [Value, Value])[]): Shift | null {
  const ratios = pairs.flatMap(([from, to]) => (from && to ? [to / from] : []));
  if (ratios.length === 0) return null;
  const ratio = Math.exp(total(ratios.map(Math.log)) / ratios.length);
  return { pairs: ratios.length, ratio, least: Math.min(...ratios), most: Math.max(...ratios) };
}

export function effectsOf(
  { design, contrasts }: Family,
  fits: readonly MemberFit[],
): Pick<FamilyResult, "measures" | "effects" | "bridge"> {
  const measures = measuresOf(fits);
  const values = fits.map((fit) => measures.map((measure) => measured(fit, measure)));
  const sound = [...fits.keys()].filter((k) => isConverged(fits[k]));
  const [first, last] = [sound[0], sound[sound.length - 1]];
  const effects = contrasts.map(({ pairs, ...contrast }): Effect => {
    const [[before, own]] = pairs;
    const described = { ...contrast, differences: differences(fits[before].model, fits[own].model) };
    if (design !== "cumulative")
      return {
        ...described,
        shifts: measures.map((_, m) => shiftOf(pairs.map(([from, to]) => [values[from][m], values[to][m]]))),
      };
    // A step that failed has its part counted with the next one's, so the parts still add up.
    const shifts = measures.map((_, m) => {
      const known = sound.filter((k) => k < own && values[k][m]).map((k) => values[k][m] as number);
      const [from, value] = [known[known.length - 1], values[own][m] as number];
      const shift = shiftOf([[from, value]]);
      return shift && { ...shift, value, part: (value - from) / known[0] };
    });
    return { ...described, against: fits[sound.findLast((k) => k < own) ?? before].name, shifts };
  });
  const bridge =
    design === "cumulative" && sound.length > 1
      ? { from: fits[first].name, to: fits[last].name, first: values[first], last: values[last] }
      : undefined;
  return { measures, effects, bridge };
}
