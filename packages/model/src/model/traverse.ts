// Walks over a whole Model, so that what uses them need not know each option.
import type { Label } from "@wham-ts/laplace";
import { isMap, mapValues } from "../lists.js";
import type { Deviations, Effect, Parameter, Varying } from "./idioms.js";
import { alongYears, type Observed } from "./layout.js";
import type { Specification } from "./model.js";
import type { RandomRecruitment } from "./stock.js";

/** Keys that hold only data. A walk does not enter them, which saves most of its time. */
const DATA_KEYS = new Set([
  "observations",
  "totals",
  "observedWeight",
  "table",
  "elements",
  "pattern",
  "starts",
  "values",
  "gaps",
  "releases",
]);

type Parts = Pick<
  Specification,
  "stocks" | "selectivity" | "fleets" | "indices" | "covariates" | "extraMortality" | "tags" | "scannedTags"
>;

/** Every map within a part that has this key. Each kind of thing is known by a key that nothing else has. */
function collectIn<T>(part: unknown, key: keyof T & string): T[] {
  const found: T[] = [];
  const visit = (x: unknown): void => {
    if (Array.isArray(x)) {
      if (typeof x[0] !== "number") x.forEach(visit);
    } else if (isMap(x)) {
      if (key in x) found.push(x as T);
      for (const name in x) if (!DATA_KEYS.has(name)) visit(x[name]);
    }
  };
  visit(part);
  return found;
}

const collect = <T>(model: Parts, key: keyof T & string): T[] =>
  collectIn(
    [
      model.stocks,
      model.extraMortality,
      model.selectivity,
      model.fleets,
      model.indices,
      model.tags,
      model.scannedTags,
      model.covariates,
    ],
    key,
  );

/** The effects in any part of a model, or in a list of parts. */
export const effectsIn = (part: unknown): Effect[] => collectIn<Effect>(part, "coefficients");
/** Every parameter in a model or in any part of one, however deep it lies. */
export const parametersIn = (part: unknown): Parameter[] => collectIn<Parameter>(part, "elements");
export const deviationsIn = (part: unknown): Deviations[] => collectIn<Deviations>(part, "treatment");

/** Every parameter of a model. Each is given once, although several regions may use it. */
export const parametersOf = (model: Parts): Parameter[] => [
  ...new Map(collect<Parameter>(model, "elements").map((each) => [each.path, each])).values(),
];
/** Every effect of a covariate in a model, whatever it acts on. */
export const effectsOf = (model: Parts): Effect[] => collect<Effect>(model, "coefficients");
/** Every field of deviations in a model, whatever it acts on. */
export const deviationsOf = (model: Parts): Deviations[] => collect<Deviations>(model, "treatment");
export const varyingOf = (model: Parts): Varying[] => collect<Varying>(model, "parameter");

/** The same model with each parameter replaced. */
export function withParameters<M extends Specification>(model: M, change: (parameter: Parameter) => Parameter): M {
  const visit = (x: unknown): unknown => {
    if (Array.isArray(x)) return typeof x[0] === "number" ? x : x.map(visit);
    if (!isMap(x)) return x;
    const own = "elements" in x ? change(x as unknown as Parameter) : x;
    return mapValues(own as Record<string, unknown>, (inner, name) => (DATA_KEYS.has(name) ? inner : visit(inner)));
  };
  const { stocks, selectivity, fleets, indices, covariates, extraMortality, tags, scannedTags } = model;
  return {
    ...model,
    ...(visit({ stocks, selectivity, fleets, indices, covariates, extraMortality, tags, scannedTags }) as Parts),
  };
}

/** The stock–recruit curves of the stocks that have one. A `mean` counts as a curve. */
export const recruitmentCurves = ({
  stocks,
}: Pick<Specification, "stocks">): NonNullable<RandomRecruitment["curve"]>[] =>
  stocks.flatMap(({ recruitment }) => (recruitment.model === "random" && recruitment.curve) || []);

/** What tells one observation from the others of its list. */
interface Identity {
  year: number;
  age?: number;
  length?: number;
  sex?: string;
  recaptureYear?: number;
  batch?: number;
  release?: string;
  season?: number;
  place?: string;
}

/** The label under which an observation enters the likelihood. */
export function labelOf(term: string, observation: Identity): Label {
  const { year, age, length, sex, recaptureYear, batch, release, season, place } = observation;
  if (release !== undefined && place !== undefined)
    return { name: term, at: { year, release, ...(season && { season }), place } };
  if (age !== undefined && recaptureYear !== undefined)
    return { name: term, at: { year, age, recaptureYear, ...(batch && { batch }) } };
  const at: Label["at"] = age !== undefined ? { year, age } : length !== undefined ? { year, length } : { year };
  return { name: term, at: sex ? { ...at, sex } : at };
}

/** From the path of a list of observations in a Model to its term: `fleets.trawl.totals` is `fleets.trawl.catch`. */
function termAt([group, name, ...keys]: readonly string[]): string {
  if (group === "scannedTags") return `${group}.${name}`;
  if (group === "tags") return `${group}.${name}.recaptures`;
  if (keys.join() === "discards,totals") return `${group}.${name}.discards`;
  const own = keys[0] === "totals" ? [group === "fleets" ? "catch" : "index"] : keys;
  return [group, name, ...(own.length > 1 && own.at(-1) === "observations" ? own.slice(0, -1) : own)].join(".");
}

/** The same model with each list of observations replaced. `term` is the list's path in the likelihood. */
export function withObservations<M extends Specification>(
  model: M,
  change: <T extends Observed>(observations: readonly T[], term: string) => readonly T[],
): M {
  const isInput = ([group, name]: readonly string[]): boolean =>
    group === "covariates" && model.covariates.some((each) => each.name === name && each.process.kind === "known");
  return alongYears(model, { observations: (list, path) => (isInput(path) ? list : change(list, termAt(path))) });
}

/** The lists of observations that are not empty, by their terms. */
export function observationsOf(model: Specification): Map<string, readonly Observed[]> {
  const lists = new Map<string, readonly Observed[]>();
  withObservations(model, (observations, term) => {
    if (observations.length > 0) lists.set(term, observations);
    return observations;
  });
  return lists;
}

/** The year by whose end an observation has been made. Tags are seen when they are recaptured. */
export const yearSeen = (observation: Observed): number =>
  "recaptureYear" in observation ? Number(observation.recaptureYear) : observation.year;

/** Whether a random effect is one of the first year's states that have no density. */
export const isDiffuse = ({ stocks, fleets, years }: Specification, { name, at }: Label): boolean =>
  stocks.some((stock) => stock.initialNumbers.model === "diffuse" && name === `stocks.${stock.name}.initialNumbers`) ||
  (at?.year === years[0] && fleets.some(({ walk }) => walk?.path === name));
