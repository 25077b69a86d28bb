// The words that figures and tables share: for the terms of the likelihood, the parts of a catch and the sexes.
import { compositionsOf, hasMultiplier, hasRetention, type Model, type Source, totalsTerm } from "@wham-ts/model";
import { describeRuns } from "@wham-ts/model/lists";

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

/** What to call the `catch` of a result: landings if fleets discard, and reported if they have a catch multiplier. */
export function catchWord(isLanded: boolean, isReported: boolean): string {
  const word = isLanded ? "Landings" : "Catch";
  return isReported ? `Reported ${word.toLowerCase()}` : word;
}
export const catchWordOf = (model: Model): string => catchWord(hasRetention(model), hasMultiplier(model));
/** What to call a catch on a `basis` other than the landings. */
export const BASES = { dead: "dead catch", total: "landings and all discards" } as const;

export interface TermName {
  /** Such as "trawl catch", "trawl discards, males" or "spring index". */
  readonly source: string;
  /** The label of the whole fleet, index or covariate. */
  readonly owner: string;
  /** Such as "total" or "ages". */
  readonly kind: string;
  /** The source, followed by its kind unless that is a total or a covariate, as in "trawl catch: ages". */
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

export const DEAD_CATCH = "The dead catch is the landings plus the discards that die.";

/** What a projection leaves out. A deviation that is correlated over years may still carry on from its last estimate. */
export const NO_NEW_DEVIATIONS = "no new random deviations";

/** Such as "1 peel" or "3 peels". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Those of these sentences that there are, as one caption. */
export const sentences = (...all: (string | false | null | undefined)[]): string => all.filter(Boolean).join(" ");

/** Such as "ages 4–8". */
export const fbarAgesText = ({ fbarAges }: Pick<Model, "fbarAges">): string =>
  `${fbarAges.length > 1 ? "ages" : "age"} ${describeRuns(fbarAges)}`;
