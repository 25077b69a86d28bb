import { add, exp, logistic, mul, type Real } from "@wham-ts/autodiff";

/** How a parameter follows from an unbounded number. Between two bounds the link is a logit. */
export type Link = "identity" | "log" | { readonly lower: number; readonly upper: number };

/** A parameter of a curve or a distribution. Without a start, its user must give a value. */
export interface ParameterDeclaration {
  /** What keeps it within its range while it is estimated. */
  readonly link: Link;
  /** The default starting value, on the natural scale. */
  readonly start?: number;
}

/** A parameter's own value, from its value on the link scale, where the search works. */
export function toNatural(link: Link, linked: Real): Real {
  if (link === "identity") return linked;
  return link === "log" ? exp(linked) : add(link.lower, mul(link.upper - link.lower, logistic(linked)));
}

/** A parameter's value on the link scale, from its own value. It is infinite on a bound, and NaN beyond one. */
export function toLinked(link: Link, natural: number): number {
  if (link === "identity") return natural;
  return link === "log" ? Math.log(natural) : Math.log((natural - link.lower) / (link.upper - natural));
}

/** The range that a link keeps a parameter within, on the natural scale. */
export function boundsOf(link: Link): { readonly lower: number; readonly upper: number } {
  return typeof link === "string" ? { lower: link === "log" ? 0 : -Infinity, upper: Infinity } : link;
}
