// What the terms of the likelihood are called in figures and tables.
import { COMPOSITION_KINDS, type Model } from "@wham-ts/model";

const KINDS: Readonly<Record<string, string>> = {
  catch: "total",
  index: "total",
  observations: "covariate",
  numbersAtAge: "numbers at age",
  ageComposition: "ages",
  lengthComposition: "lengths",
  ageAtLength: "ages at length",
  observedWeight: "weights",
};

/** Imported models call their one fleet "catch". */
export const fleetLabel = (name: string): string => (name === "catch" ? name : `${name} catch`);
export const indexLabel = (name: string): string => `${name} index`;

export interface TermName {
  /** Such as "trawl catch" or "spring index". */
  readonly source: string;
  /** Such as "total" or "ages". */
  readonly kind: string;
  /** Both, where the kind needs saying. */
  readonly whole: string;
}

export function termNames({ fleets, indices, covariates }: Model): (term: string) => TermName {
  const sources = new Map([
    ...fleets.map(({ name, path }) => [path, fleetLabel(name)] as const),
    ...indices.map(({ name, path }) => [path, indexLabel(name)] as const),
    ...covariates.map(({ name }) => [`covariates.${name}`, name] as const),
  ]);
  return (term) => {
    const dot = term.lastIndexOf(".");
    const [source, kind] = [sources.get(term.slice(0, dot)) ?? term, KINDS[term.slice(dot + 1)] ?? "total"];
    return { source, kind, whole: kind === "total" || kind === "covariate" ? source : `${source}: ${kind}` };
  };
}

/** The likelihood of each table of compositions, by its term. */
export const likelihoodsOf = ({ fleets, indices }: Model): Map<string, string | undefined> =>
  new Map(
    [...fleets, ...indices].flatMap((source) =>
      COMPOSITION_KINDS.map((kind) => [`${source.path}.${kind}`, source[kind]?.likelihood] as const),
    ),
  );
