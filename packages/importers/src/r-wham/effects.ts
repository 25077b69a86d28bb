// The covariates' effects on recruitment, M, catchability and movement.
import type { KeyPath } from "@wham-ts/formats";
import { distinctNames } from "@wham-ts/model/documents";
import { groupBy, membersOf, positions } from "@wham-ts/model/lists";
import { atLeast, type Cell, identityOf } from "./cells.js";
import { covariatesOf } from "./covariates.js";
import type { Draft, Written } from "./draft.js";
import { pointed, refusal } from "./input.js";
import { parameter } from "./parameters.js";

/** What one covariate adds to one thing. */
export interface Term {
  readonly covariate: string;
  readonly lag: number;
  /** By degree. */
  readonly cells: readonly Cell[];
  /** R's code for the way that it acts. */
  readonly code: number;
  readonly how?: string;
}

const MOST_DEGREES = 10;

/** `extents` and `at` are the subscripts of the thing acted on, as R's switches have them after the covariate. */
export function termsOn(
  draft: Draft,
  kind: "R" | "M" | "q" | "mu",
  extents: readonly number[],
  at: readonly number[],
): Term[] {
  const { input, years } = draft;
  const { count, active, first } = covariatesOf(draft);
  return active.flatMap(({ e, name }) => {
    const own = (entry: string): number => input.data(`${entry}_${kind}`, count, ...extents)(e, ...at);
    const code = own("Ecov_how");
    if (code === 0) return [];
    if (kind !== "R") pointed(`Ecov_how_${kind}`, code, 1);
    const degree = pointed(`n_poly_Ecov_${kind}`, own("n_poly_Ecov"), MOST_DEGREES) + 1;
    const coefficients = input.par(`Ecov_beta_${kind}`, ...extents, count, atLeast(degree));
    const lag = years[0] - (first + own("ind_Ecov_out_start"));
    if (!(lag >= 0 && Number.isInteger(lag) && years[0] - lag >= first))
      refusal(
        `data$ind_Ecov_out_start${input.isFirst ? "" : `_${kind}`}`,
        `makes ${name} act with a negative lag, or from a year before its first. A model file's lag must be 0 or more. Change the lag in R.`,
      );
    return [{ covariate: name, lag, code, cells: positions(degree).map((d) => coefficients(...at, e, d)) }];
  });
}

export const isNothing = ({ cells }: Term): boolean => cells.every(({ label, value }) => !label && value === 0);

/** Equal for terms that are one effect. */
export const signatureOf = ({ covariate, lag, cells }: Term): string =>
  JSON.stringify([covariate, lag, cells.map(identityOf)]);

/** The key `effects` of what is at `path`. `terms` has one list, or one for each age. */
export function effectsOf(draft: Draft, path: KeyPath, terms: readonly (readonly Term[])[]): Written[] | undefined {
  const all = terms.flatMap((own, a) =>
    own.filter((term) => term.how || !isNothing(term)).map((term) => ({ term, age: a + 1 })),
  );
  const groups = [...groupBy(all, ({ term }) => signatureOf(term)).values()];
  const names = distinctNames(
    groups.map(([{ term }]) => term.covariate),
    () => "effect",
  );
  const effects = groups.map((group, k) => {
    const { covariate, lag, cells, how } = group[0].term;
    const spec = {
      link: "identity",
      names: membersOf([1, cells.length]),
      name: [...path, "effects", names[k]].join("."),
    } as const;
    return {
      covariate,
      name: names[k] === covariate ? undefined : names[k],
      lag,
      degree: cells.length > 1 ? cells.length : undefined,
      how,
      ages: group.length < terms.length ? group.map(({ age }) => age) : undefined,
      ...parameter(draft, [...path, "effects", k], cells, spec),
    };
  });
  return effects.length > 0 ? effects : undefined;
}
