// A model of two regions, with keys changed by their paths.
import { InputError } from "@wham-ts/formats";
import { filesIn, resolveModel } from "../src/index.js";

export const YEARS = [2001, 2002, 2003, 2004, 2005, 2006];
export const series = (level) => ({ value: YEARS.map((year) => level + year - 2000), cv: 0.2 });
export const rows = (shift = 0) => YEARS.map((year) => [20 + year - 2000, 35 - shift, 25 + 2 * shift, 12]);
export const ages = (shift) => ({ data: rows(shift), sampleSize: 80 });

const NAMES = { S: "stocks.cod", R: "stocks.cod.recruitment", F: "fleets.net", I: "indices.survey", T: "tags.t" };

export function modelWith(changes, files = {}) {
  const file = {
    format: 1,
    years: [2001, 2006],
    ages: 4,
    seasons: [1, 1],
    regions: ["north", "south", "east"],
    stocks: {
      cod: {
        region: "north",
        maturity: [0, 0.5, 1, 1],
        weight: [0.2, 0.6, 1.1, 1.7],
        presence: { south: [2, 3, 4] },
        recruitment: { model: "mean" },
        movement: { moves: { out: { from: "north", to: "south", seasons: [2], value: 0.3 } } },
      },
    },
    selectivity: { net: { value: [2, 0.6] } },
    fleets: {
      net: { region: "north", catch: series(900), selectivity: "net", ageComposition: ages() },
      line: { region: "south", seasons: [2], catch: series(300), selectivity: "net" },
    },
    indices: { survey: { region: "north", data: series(50), selectivity: "net", ageComposition: ages(5) } },
  };
  for (const [path, value] of Object.entries(structuredClone(changes))) {
    const keys = path.replace(/^[SRFIT](?=\.|$)/, (letter) => NAMES[letter]).split(".");
    keys.slice(0, -1).reduce((node, key) => (node[key] ??= {}), file)[keys.at(-1)] = value;
  }
  return resolveModel(file, { files: filesIn(files) });
}

const told = ({ file, line, key, message }) => `${file ? `${file}:${line} ` : ""}${key}: ${message}`;

/** All the faults, as text. */
export function faultsWith(changes, files) {
  try {
    modelWith(changes, files);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.faults.map(told);
  }
}

export const warningsWith = (changes, files) => modelWith(changes, files).warnings.map(told);
