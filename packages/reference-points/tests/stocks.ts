import { simpleConditions } from "../src/index.js";

export const growing = (m = 0.2) =>
  simpleConditions({
    naturalMortality: m,
    selectivity: [0.3, 1, 1, 1, 1],
    maturity: [0, 0.2, 0.8, 1, 1],
    weight: [0.1, 0.6, 1.5, 3, 6],
  });
