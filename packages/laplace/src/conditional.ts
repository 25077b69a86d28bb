import { currentValue } from "@wham-ts/autodiff";
import { type Context, run } from "./context.js";
import type { Fit } from "./fit.js";

/** Runs `derive` inside another model, with the fixed effects as plain numbers at a fit's estimates. */
export function conditionalModel<R>(
  fit: Fit,
  derive: (context: Context) => R,
  context: Context,
  observe: Context["observe"] = context.observe,
): R {
  const known = new Set(fit.fixed.map(({ key }) => key));
  return run(derive, {
    fixed: ({ key, start }) => fit.values.get(key) ?? start,
    latent: ({ key, label, start }, distribution, options) => {
      if (known.has(key)) return fit.values.get(key) ?? start;
      return context.latent(label, distribution, {
        ...options,
        penalized: false,
        start: fit.values.get(key) ?? currentValue(distribution.mean),
      });
    },
    observe,
    penalize: context.penalize,
  });
}
