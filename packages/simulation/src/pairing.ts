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
  for (const [term, [first]] of observationsOf(estimation)) {
    const [drawn] = produced.get(term) ?? [];
    if (!drawn)
      faults.push({
        message: `The estimation model fits ${term}, which the operating model does not produce. Give the series the same names in both.`,
      });
    else if ("sd" in first && "sd" in drawn && first.sd !== null && drawn.sd === null)
      faults.push({
        message: `The estimation model takes the sds of ${term} from the data, but the operating model has none. Give both an observationSd.`,
      });
  }
  return faults;
}
