// The parameters that can be profiled, and values to try for the usual ones.
import { parametersOf } from "@wham-ts/model";
import { rounded } from "@wham-ts/model/lists";
import type { Model } from "wham/browser";

export interface Profilable {
  readonly path: string;
  readonly label: string;
  /** Whether its elements differ, so that values can only multiply them. */
  readonly isMultiplier: boolean;
  readonly isEstimated: boolean;
  readonly suggested: readonly number[];
}

const MULTIPLES = [0.5, 0.75, 1, 1.25, 1.5];
/** A parameter with more estimated elements, such as F by year, is not offered: each element would need its own refits. */
const MOST_ESTIMATED = 6;

/** M and steepness come first, known or not. The others are those that are estimated. */
export function profilable(model: Model): Profilable[] {
  const all = parametersOf(model).flatMap(({ path, elements }): Profilable[] => {
    const [, stock, key] = /^stocks\.(.+?)\.(naturalMortality|recruitment\.steepness)$/.exec(path) ?? [];
    const count = elements.filter(({ variable }) => variable).length;
    const isMultiplier =
      elements.length > 1 && (count > 0 || elements.some(({ value }) => value !== elements[0].value));
    const own = { path, isMultiplier, isEstimated: count > 0 };
    const of = model.stocks.length > 1 ? ` of ${stock}` : "";
    if (key === "naturalMortality") {
      const suggested = isMultiplier ? MULTIPLES : MULTIPLES.map((each) => rounded(each * elements[0].value));
      return [{ ...own, label: `M${of}`, suggested }];
    }
    if (key) return [{ ...own, label: `Steepness${of}`, suggested: [0.4, 0.55, 0.7, 0.85, 0.95] }];
    return count > 0 && count <= MOST_ESTIMATED ? [{ ...own, label: path, suggested: [] }] : [];
  });
  return all.sort((a, b) => Number(a.label === a.path) - Number(b.label === b.path));
}
