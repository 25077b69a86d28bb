import type { Assessment } from "@wham-ts/assessment";
import { modelFunction } from "@wham-ts/assessment/population";
import { log, type Real } from "@wham-ts/autodiff";
import { InputError } from "@wham-ts/formats";
import { posteriorMeans, StartError } from "@wham-ts/laplace";
import { trendsOf } from "./summary.js";

const QUANTITIES = ["ssb", "fbar", "recruitment"] as const;

/** By year. `mean` is of the quantity over the random effects; `geometricMean` corrects its log, as R WHAM does. */
export type BiasCorrection = Record<
  (typeof QUANTITIES)[number],
  { mode: number[]; mean: number[]; geometricMean: number[] }
>;

/** The means of the quantities, and then of their logs. Nothing if the random effects have no mode to expand about. */
function meansOf({ model, options, fit }: Assessment): number[] | undefined {
  const population = modelFunction(model, options);
  try {
    return posteriorMeans(fit, (context) => {
      const trends = trendsOf(population(context));
      const all = QUANTITIES.flatMap((name) => trends[name] as Real[]);
      return [...all, ...all.map((x) => (x === 0 ? 0 : log(x)))];
    });
  } catch (error) {
    if (error instanceof StartError) return undefined;
    throw error;
  }
}

/** The epsilon method: means over the random effects, in place of values at their mode. Standard errors are unchanged. */
export function biasCorrection(assessment: Assessment): BiasCorrection {
  const modes = assessment.derive(trendsOf);
  const years = modes.ssb.length;
  const means = meansOf(assessment);
  if (!means?.slice(0, QUANTITIES.length * years).every((mean) => mean >= 0))
    throw new InputError({
      message: `The bias correction gives impossible means, so its approximation does not hold for this fit. ${assessment.fit.converged ? "Use wham sample instead." : "Get it to converge first."}`,
    });
  const entries = QUANTITIES.map((name, k) => {
    const mode = modes[name] as number[];
    const part = (block: number): number[] => means.slice(block * years, (block + 1) * years);
    return [
      name,
      {
        mode,
        mean: part(k),
        geometricMean: part(k + QUANTITIES.length).map((x, y) => (mode[y] === 0 ? 0 : Math.exp(x))),
      },
    ];
  });
  return Object.fromEntries(entries);
}
