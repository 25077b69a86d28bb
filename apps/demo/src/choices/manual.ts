// Where the manual explains each key.
import type { Path } from "../model/tree.js";

/** By a key, the page and the heading. The innermost key of a path that is listed decides. */
export const PLACES: Readonly<Record<string, string>> = {
  stocks: "model-file.html#stocks",
  naturalMortality: "model-file.html#natural-mortality",
  recruitment: "model-file.html#recruitment",
  survival: "model-file.html#survival",
  initialNumbers: "model-file.html#initial-numbers",
  effects: "model-file.html#effects",
  prior: "model-file.html#parameters",
  selectivity: "model-file.html#selectivity",
  indices: "model-file.html#fleets-and-indices",
  fleets: "model-file.html#fleets-and-indices",
  ageComposition: "model-file.html#compositions",
  lengthComposition: "model-file.html#compositions",
  ageAtLength: "model-file.html#compositions",
  growth: "growth.html#keys",
  movement: "regions.html#movement",
  fishingMortality: "at-age.html#fishing-mortality",
  numbersAtAge: "at-age.html#numbers-at-age",
  scannedTags: "at-age.html#scanned-tags",
  discards: "structure.html#discards",
  sexes: "structure.html#two-sexes",
  male: "structure.html#two-sexes",
  maleOffset: "structure.html#two-sexes",
  spawners: "structure.html#two-sexes",
  femaleShare: "structure.html#two-sexes",
  shares: "structure.html#shared-recruitment",
  tags: "structure.html#tags",
  referencePoints: "advice.html#reference-points",
  given: "advice.html#given-reference-points",
  catchOptions: "advice.html#catch-options",
  mohnsRho: "advice.html#adjusting-for-a-retrospective-pattern",
};

/** The second key of a path is a name of the user's, unless it is of the advice. */
export function placeOf([first, ...rest]: Path): string {
  if (first === "scannedTags") return PLACES.scannedTags;
  const keys = [first, ...(first === "referencePoints" || first === "catchOptions" ? rest : rest.slice(1))];
  return PLACES[keys.findLast((key) => Object.hasOwn(PLACES, key)) ?? ""] ?? "model-file.html#top-level";
}
