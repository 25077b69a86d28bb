// The units that figures and tables are labelled with. Nothing is ever converted.
import type { Model } from "@wham-ts/model";

export type Units = Model["units"];

const GRAMS: readonly (readonly [RegExp, number])[] = [
  [/^(g|grams?)$/i, 1],
  [/^(kg|kilograms?)$/i, 1e3],
  [/^(t|mt|[Tt]onnes?|[Mm]etric tons?)$/, 1e6],
  [/^(kt|1,?000 m?t|thousand tonnes)$/i, 1e9],
];
const COUNTS: Readonly<Record<number, string>> = {
  1: "fish",
  1000: "thousands",
  1000000: "millions",
  1000000000: "billions",
};

/** Numbers are biomass over weight, so their unit follows from those two: tonnes and kg make thousands. */
export function namedUnits({ units }: Pick<Model, "units">): Units {
  const { biomass, weight, numbers } = units;
  if (numbers || !biomass || !weight) return units;
  const [whole, one] = [biomass, weight].map((unit) => GRAMS.find(([names]) => names.test(unit))?.[1] ?? Number.NaN);
  return { ...units, numbers: biomass === weight ? "fish" : (COUNTS[whole / one] ?? `${biomass} ÷ ${weight}`) };
}

/** The units for the labels of axes. One that the model file does not name is described instead. */
export function unitLabels(units: Units = {}): Required<Units> {
  const { biomass, weight, length, numbers } = namedUnits({ units });
  return {
    biomass: biomass ?? "units of the catch",
    weight: weight ?? "units of the weights",
    length: length ?? "units of the bins",
    numbers: numbers ?? `${biomass ?? "catch units"} ÷ ${weight ?? "weight units"}`,
  };
}

/** For a column, such as "SSB (t)". */
export const withUnit = (heading: string, unit: string | undefined): string =>
  unit ? `${heading} (${unit})` : heading;
/** After a number. */
export const inUnits = (unit: string | undefined): string => (unit ? ` ${unit}` : "");

/** For the caption of a table with these kinds of column, if the model file does not name their units. */
export function unitNote(units: Units, ...kinds: ("biomass" | "numbers")[]): string | undefined {
  const notes = {
    biomass: "Biomass and catch are in the units of the catch data.",
    numbers:
      "Numbers of fish are in the units of the catch ÷ those of the weights, so with tonnes and kg they are in thousands.",
  };
  return kinds.flatMap((kind) => (units[kind] ? [] : [notes[kind]])).join(" ") || undefined;
}
