// A source's compositions, by the part of the catch and the sex that they are of.
import type { CatchPart } from "@wham-ts/dynamics";
import { lengthOf, positions } from "../lists.js";
import { fishedBy } from "./at-age.js";
import type { Specification } from "./model.js";
import { gearOf } from "./sexes.js";
import {
  COMPOSITION_KINDS,
  type CompositionData,
  type CompositionKind,
  type CompositionObservation,
  SEXES,
  type Sex,
  type Source,
} from "./sources.js";

/** In the order in which they are observed. All that an index sees counts as landed. */
export const CATCH_PARTS = ["landings", "discards", "unsorted"] as const;

/** One table of compositions. */
export interface Sampled {
  /** The fleet or index that it belongs to. */
  readonly source: Source;
  /** The part of the catch that was sampled. An index's is always `landings`. */
  readonly part: CatchPart;
  /** Whether it is of ages, of lengths, or of ages at length. */
  readonly kind: CompositionKind;
  /** Its observations and its likelihood. */
  readonly data: CompositionData;
  /** Its path in the likelihood and in the model file. */
  readonly term: string;
}

/** Each table of compositions that a fleet or an index has, with its part of the catch and its term of the likelihood. */
export const compositionsOf = (source: Source): Sampled[] =>
  CATCH_PARTS.flatMap((part) =>
    COMPOSITION_KINDS.flatMap((kind) => {
      const data = (part === "landings" ? source : source[part])?.[kind];
      return data
        ? [{ source, part, kind, data, term: `${source.path}.${part === "landings" ? "" : `${part}.`}${kind}` }]
        : [];
    }),
  );

/** The fleet or index whose data a term of the likelihood is. */
export const sourceOfTerm = (
  { fleets, indices }: Pick<Specification, "fleets" | "indices">,
  term: string,
): Source | undefined =>
  [...fleets, ...indices]
    .filter(({ path }) => term.startsWith(`${path}.`))
    .sort((a, b) => b.path.length - a.path.length)[0];

type Fishery = Pick<Specification, "ages" | "fleets" | "selectivity">;

/** The positions of the ages of one sex that known values keep out of a part of a source's catch, in one year. */
export function omittedAges(model: Fishery, source: Source, part: CatchPart, sex: Sex, y: number): number[] {
  const gear = gearOf(source, sex);
  const [selectivity, retention] = [gear.selectivity, gear.retention].map((blocks) =>
    model.selectivity.find(({ name }) => name === blocks?.[y]),
  );
  const walk = model.fleets.find(({ path }) => path === source.path)?.walk;
  const unfished = walk ? positions(lengthOf(model.ages)).filter((a) => !fishedBy(walk).includes(a)) : [];
  const sortedOut = { landings: retention?.omitted, discards: retention?.alwaysLanded, unsorted: [] }[part];
  return [...(selectivity?.omitted ?? unfished), ...(sortedOut ?? [])];
}

/** The categories of a composition that take part in a year: those covered, less the omitted ages. `count` is that of one sex. */
export function keptIn(
  model: Fishery,
  { source, part, kind, data }: Sampled,
  y: number,
  sex: CompositionObservation["sex"],
  count: number,
): readonly number[] {
  const kept = (sexes: readonly Sex[]): readonly number[] => {
    if (kind === "lengthComposition") return data.covered;
    const omitted = sexes.map((each) => omittedAges(model, source, part, each, y));
    return data.covered.filter((a) => !omitted.every((ages) => ages.includes(a)));
  };
  if (sex === "joint") return [...kept(["female"]), ...kept(["male"]).map((k) => count + k)];
  return kept(sex ? [sex] : source.male ? SEXES : ["female"]);
}

/** An observation as the rows of a table: a joint one is that of its females, and that of its males. */
export function rowsOf({ sex, amounts }: CompositionObservation): { sex?: Sex; amounts: readonly number[] }[] {
  const count = amounts.length / 2;
  return sex === "joint"
    ? SEXES.map((each, k) => ({ sex: each, amounts: amounts.slice(k * count, (k + 1) * count) }))
    : [{ sex, amounts }];
}
