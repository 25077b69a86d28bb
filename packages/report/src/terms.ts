// What the terms of the likelihood, the parts of a catch and the sexes are called in figures and tables.
import { compositionsOf, hasMultiplier, hasRetention, type Model, type Source, totalsTerm } from "@wham-ts/model";

const KINDS: Readonly<Record<string, string>> = {
  numbersAtAge: "numbers at age",
  ageComposition: "ages",
  lengthComposition: "lengths",
  ageAtLength: "ages at length",
  observedWeight: "weights",
};
const PARTS = { landings: "landings", discards: "discards", unsorted: "unsorted catch" } as const;

/** Imported models call their one fleet "catch". */
export const fleetLabel = (name: string): string => (name === "catch" ? name : `${name} catch`);
export const indexLabel = (name: string): string => `${name} index`;
export const sourceLabel = ({ name, path }: Source): string =>
  (path.startsWith("fleets.") ? fleetLabel : indexLabel)(name);
/** Such as "trawl landings", for a fleet that discards. */
export const partLabel = (source: Source, part: keyof typeof PARTS): string =>
  source.retention ? `${source.name} ${PARTS[part]}` : sourceLabel(source);
/** Such as "spring index, females". */
export const ofSex = (label: string, sex: unknown): string => (sex ? `${label}, ${sex}s` : label);

/** What the `catch` of a result is. */
export function catchWord(isLanded: boolean, isReported: boolean): string {
  const word = isLanded ? "Landings" : "Catch";
  return isReported ? `Reported ${word.toLowerCase()}` : word;
}
export const catchWordOf = (model: Model): string => catchWord(hasRetention(model), hasMultiplier(model));
/** A catch that is not the landings. */
export const BASES = { dead: "dead catch", total: "landings and all discards" } as const;

export interface TermName {
  /** Such as "trawl catch", "trawl discards, males" or "spring index". */
  readonly source: string;
  /** The label of the whole fleet, index or covariate. */
  readonly owner: string;
  /** Such as "total" or "ages". */
  readonly kind: string;
  /** The source, with its kind where that needs saying. */
  readonly whole: string;
  /** Of a composition. */
  readonly likelihood?: string;
}

export function termNames({ fleets, indices, covariates }: Model): (term: string, sex?: unknown) => TermName {
  const names = new Map<string, Omit<TermName, "whole">>();
  for (const each of [...fleets, ...indices]) {
    const name = (term: string, part: keyof typeof PARTS, kind: string, likelihood?: string): void =>
      void names.set(term, {
        source: partLabel(each, part),
        owner: sourceLabel(each),
        kind: KINDS[kind] ?? kind,
        likelihood,
      });
    name(totalsTerm(each), "landings", "total");
    name(`${each.path}.discards`, "discards", "total");
    for (const kind of ["numbersAtAge", "observedWeight"]) name(`${each.path}.${kind}`, "landings", kind);
    for (const { term, part, kind, data } of compositionsOf(each)) name(term, part, kind, data.likelihood);
  }
  for (const { name } of covariates)
    names.set(`covariates.${name}.observations`, { source: name, owner: name, kind: "covariate" });
  return (term, sex) => {
    const found = names.get(term) ?? { source: term, owner: term, kind: "total" };
    const source = ofSex(found.source, sex);
    return {
      ...found,
      source,
      whole: found.kind === "total" || found.kind === "covariate" ? source : `${source}: ${found.kind}`,
    };
  };
}

/** Whether SSB counts the females alone. */
export const isFemaleSsb = ({ sexes, stocks }: Model): boolean =>
  sexes === 2 && stocks.every(({ spawners }) => !spawners);

export const DEAD_CATCH = "The dead catch is the landings and the discards that die.";
