import { resolveModel } from "@wham-ts/model";
import { merge } from "@wham-ts/model/documents";

export const survey = { data: { value: [45, 44, 40, 37, 39], cv: 0.1 }, selectivity: "all" };
const BASE = {
  format: 1,
  years: [2001, 2005],
  ages: 3,
  stocks: {
    cod: { maturity: [0, 1, 1], weight: [0.2, 0.6, 1], naturalMortality: 0.4, recruitment: { model: "mean" } },
  },
  selectivity: { all: [1.5, 0.5] },
  fleets: { trawl: { catch: { value: [200, 260, 310, 280, 220], cv: 0.05 }, selectivity: "all" } },
  indices: { survey, larvae: { ...survey, data: { value: [5, 4, 6, 7, 3], cv: 0.3 } } },
};
export const model = (changes = {}) => resolveModel(merge(BASE, changes));
export const heat = { data: { value: [1, 3, 2, 4, 3], sd: 0.1 } };
