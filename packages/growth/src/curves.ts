import { add, div, exp, mul, neg, pow, type Real, sub } from "@wham-ts/autodiff";
import type { ParameterDeclaration } from "@wham-ts/laplace";

/** How a fish grows from any length. One of its parameters is `asymptoticLength`, which the plus group tends to. */
export interface GrowthCurve<Name extends string = string> {
  /** Its parameters by name. Each has a link, and may have a start. */
  readonly parameters: Readonly<Record<Name | "asymptoticLength", ParameterDeclaration>>;
  /** The length, so many years later. */
  grow(length: Real, years: number, parameters: Readonly<Record<Name | "asymptoticLength", Real>>): Real;
}

const approach = (from: Real, to: Real, rate: Real, years: number): Real =>
  add(to, mul(sub(from, to), exp(neg(mul(rate, years)))));

const vonBertalanffy: GrowthCurve<"rate"> = {
  parameters: { rate: { link: "log" }, asymptoticLength: { link: "log" } },
  grow: (length, years, { rate, asymptoticLength }) => approach(length, asymptoticLength, rate, years),
};

const richards: GrowthCurve<"rate" | "shape"> = {
  parameters: { ...vonBertalanffy.parameters, shape: { link: "log", start: 1 } },
  grow: (length, years, { rate, asymptoticLength, shape }) =>
    pow(approach(pow(length, shape), pow(asymptoticLength, shape), rate, years), div(1, shape)),
};

/** The built-in growth curves, by their names in a model file. */
export const growthCurves: Readonly<Record<string, GrowthCurve>> = { "von-bertalanffy": vonBertalanffy, richards };
