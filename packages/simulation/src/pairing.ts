import type { Fault } from "@wham-ts/formats";
import type { Model } from "@wham-ts/model";
import { observationsOf } from "@wham-ts/model";

/** Why an estimation model cannot be fitted to what an operating model produces. It may use less, but no more. */
export function mismatches(operating: Model, estimation: Model): Fault[] {
  const faults: Fault[] = [];
  for (const key of ["years", "ages"] as const) {
    if (operating[key].join() !== estimation[key].join())
      faults.push({
        message: `The estimation model has the ${key} ${estimation[key].join("–")}, and the operating model ${operating[key].join("–")}. Make them the same.`,
      });
  }
  if (estimation.lengths && JSON.stringify(estimation.lengths) !== JSON.stringify(operating.lengths))
    faults.push({ message: "The two models have different length bins. Make them the same." });
  const produced = observationsOf(operating);
  for (const term of observationsOf(estimation).keys()) {
    if (!produced.has(term))
      faults.push({
        message: `The estimation model fits ${term}, which the operating model does not produce. Give the series the same names in both.`,
      });
  }
  return faults;
}
