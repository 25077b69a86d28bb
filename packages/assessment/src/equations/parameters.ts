import type { Real } from "@wham-ts/autodiff";
import { type Context, normal, toLinked, toNatural } from "@wham-ts/laplace";
import { elementOf, type Parameter } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";

/** An element on the link scale. It is declared by being used, so one that nothing uses is never estimated or counted. */
export function linkedValue(context: Context, parameter: Parameter, position = 0): Real {
  const { value, link, variable, prior } = elementOf(parameter, position);
  if (!variable) return toLinked(link, value);
  if (!prior) return context.linked(variable, { start: value, link, variance: parameter.role === "variance" });
  return context.latent(variable, normal(prior.mean, prior.sd), {
    start: toLinked(link, value),
    link,
    penalized: prior.penalized,
    term: prior.term,
  });
}

export function naturalValue(context: Context, parameter: Parameter, position = 0): Real {
  const { value, link, variable } = elementOf(parameter, position);
  return variable ? toNatural(link, linkedValue(context, parameter, position)) : value;
}

export const naturalVector = (context: Context, parameter: Parameter): Real[] =>
  parameter.elements.map((_, k) => naturalValue(context, parameter, k));

export const naturalValues = (
  context: Context,
  parameters: Readonly<Record<string, Parameter>>,
): Record<string, Real> => mapValues(parameters, (parameter) => naturalValue(context, parameter));
