import { add, type Real } from "@wham-ts/autodiff";
import { type Context, type FixedOptions, normal, toLinked, toNatural } from "@wham-ts/laplace";
import { elementOf, type Parameter } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import type { Scope } from "./scope.js";

/** What the search should know of a parameter. See `FixedOptions`. */
export type Hints = Pick<FixedOptions, "scale" | "ridge">;

/** An element on the link scale. It is declared by being used, so one that nothing uses is never estimated or counted. */
export function linkedValue(context: Context, parameter: Parameter, position = 0, hints?: Hints): Real {
  const { value, link, variable, prior } = elementOf(parameter, position);
  if (!variable) return toLinked(link, value);
  if (!prior)
    return context.linked(variable, { ...hints, start: value, link, variance: parameter.role === "variance" });
  return context.latent(variable, normal(prior.mean, prior.sd), {
    start: toLinked(link, value),
    link,
    penalized: prior.penalized,
    term: prior.term,
    scale: hints?.scale,
  });
}

export function naturalValue(context: Context, parameter: Parameter, position = 0, hints?: Hints): Real {
  const { value, link, variable } = elementOf(parameter, position);
  return variable ? toNatural(link, linkedValue(context, parameter, position, hints)) : value;
}

export const naturalVector = (context: Context, parameter: Parameter, hints?: Hints): Real[] =>
  parameter.elements.map((_, k) => naturalValue(context, parameter, k, hints));

export const naturalValues = (
  context: Context,
  parameters: Readonly<Record<string, Parameter>>,
  hints?: Hints,
): Record<string, Real> => mapValues(parameters, (parameter) => naturalValue(context, parameter, 0, hints));

/** Each element on both scales, for the sex of a scope. Males have their offset added, unless the element lies on a bound. */
export function elementsFor({ context, sex }: Scope, parameter: Parameter): { linked: Real; natural: Real }[] {
  const offset = sex === "male" ? parameter.maleOffset : undefined;
  const { elements } = offset && offset.elements.length > parameter.elements.length ? offset : parameter;
  return elements.map((_, k) => {
    const own = linkedValue(context, parameter, k);
    if (!offset || own === Infinity || own === -Infinity)
      return { linked: own, natural: naturalValue(context, parameter, k) };
    const linked = add(own, linkedValue(context, offset, k));
    return { linked, natural: toNatural(elementOf(parameter, k).link, linked) };
  });
}
