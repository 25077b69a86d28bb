// A stock that fits in a moment, and families of it.
import { filesIn } from "@wham-ts/model";
import { loadFamily } from "../src/index.js";

export const BASE = `format: 1
years: [2001, 2008]
ages: 3
stocks:
  cod:
    maturity: [0, 1, 1]
    weight: [0.2, 0.6, 1]
    naturalMortality: 0.4
    initialNumbers: [900, 600, 800]
    recruitment: { model: mean, mean: { value: 900 }, deviations: { year: iid, sd: 0.3 } }
selectivity:
  all: [1.5, 0.5]
fleets:
  trawl: { catch: { value: [200, 260, 310, 280, 220, 190, 180, 200], cv: 0.05 }, selectivity: all }
indices:
  survey: { data: { value: [45, 44, 40, 37, 39, 40, 43, 42], cv: 0.1 }, selectivity: all }
  larvae: { data: { value: [9, 8, 8.5, 6, 7, 8, 7.5, 9], cv: 0.3 }, selectivity: all }
`;

export const cod = (keys) => ({ stocks: { cod: keys } });
export const MORTALITY = { low: cod({ naturalMortality: 0.3 }), high: cod({ naturalMortality: 0.5 }) };
const scatter = (sd) => cod({ recruitment: { deviations: { sd } } });
export const SCATTER = { calm: scatter(0.2), wild: scatter(0.4) };
export const NO_LARVAE = { indices: { larvae: null } };
/** Nothing can tell the catchability from its one free deviation for each year. */
export const HOPELESS = { indices: { larvae: { catchability: { deviations: { year: "iid", treatment: "free" } } } } };

/** From the keys of a family file, or from its lines after the first two. */
export function family(keys, { files, ...options } = {}) {
  const source =
    typeof keys === "string"
      ? { name: "family.yaml", content: `format: 1\nmodel: base.yaml\n${keys}` }
      : { format: 1, model: "base.yaml", ...keys };
  return loadFamily(source, { files: filesIn({ "base.yaml": BASE, ...files }), ...options });
}

/** Half the discards die, and catch options are on this basis. */
export const discarding = (basis, more) => ({
  selectivity: { kept: { form: "scaled-logistic", value: [2, 0.5, 0.9], estimate: false } },
  fleets: { trawl: { retention: "kept", discards: { mortality: 0.5 } } },
  catchOptions: { basis, ...more },
});
