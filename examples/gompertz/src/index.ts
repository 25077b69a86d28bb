import { div, exp, mul, pow } from "@wham-ts/autodiff";
import type { GrowthCurve } from "@wham-ts/growth";

/** L(t) = L∞ (L / L∞)^exp(−K t): the log of length approaches its limit at the rate K. */
const gompertz: GrowthCurve<"rate"> = {
  parameters: { rate: { link: "log", start: 0.4 }, asymptoticLength: { link: "log" } },
  grow: (length, years, { rate, asymptoticLength }) =>
    mul(asymptoticLength, pow(div(length, asymptoticLength), exp(mul(rate, -years)))),
};

export default { growth: { gompertz } };
