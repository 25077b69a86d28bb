import { currentValue } from "@wham-ts/autodiff";
import type { KeyPath } from "@wham-ts/formats";
import { boundsOf, type Label, type Link, type ParameterDeclaration, toLinked, toNatural } from "@wham-ts/laplace";
import type { ParameterMap, Selection, WrittenVarying } from "../file/written.js";
import { PARAMETER_MAP } from "../keys/idioms.js";
import { isMap, mapValues } from "../lists.js";
import type { Element, Parameter } from "../model/idioms.js";
import { type Frame, isForSexes } from "./frame.js";
import { unite } from "./sharing.js";

export const PARAMETER_KEYS = Object.keys(PARAMETER_MAP.keys);
export const CORRELATION: Link = { lower: -1, upper: 1 };
/** An estimated parameter that is given on a bound starts this far out on the link scale. */
const NEAR_BOUND = 10;

export interface Elements {
  /** What they are: `age`, `year`, `parameter`… */
  readonly axis: string;
  readonly names: readonly (string | number)[];
}

export interface ParameterSpec {
  /** One for all elements, or one for each. */
  readonly link: Link | readonly Link[];
  readonly start?: number | readonly (number | undefined)[];
  /** By default it has one. */
  readonly elements?: Elements;
  /** It is one parameter for all elements unless `value` or `estimate` is a list. */
  readonly oneForAll?: boolean;
  /** So is its offset for males, even where it is by age itself. */
  readonly oneOffset?: boolean;
  /** It is known unless the file says otherwise. */
  readonly known?: boolean;
  readonly role?: Parameter["role"];
  /** Its path in the result, where that is not its path in the file. */
  readonly name?: string;
  /** Added to its variables' labels. */
  readonly at?: Readonly<Record<string, string>>;
  /** Elements that are not estimated after all, with their values if those change. In a table they change even if they were known. */
  readonly forced?: ReadonlyMap<number, number | undefined>;
  /** It may be a known 0, although its link is the log. */
  readonly mayBeZero?: boolean;
  /** Lowers a prior's mean by half its variance. */
  readonly biasCorrectedPrior?: boolean;
}

/** A bare number or list is a known value. */
export function asMap<T extends object>(written: number | readonly unknown[] | string | T | undefined): T {
  return (written === undefined ? {} : isMap(written) ? written : { value: written, estimate: false }) as T;
}

/** The groups of positions that a list like `[1, [2, 3]]` names. */
export function groupsOf(
  { reader }: Frame,
  path: KeyPath,
  selection: Selection,
  { axis, names }: Elements,
): number[][] {
  const one = `${/^[aeiou]/.test(axis) ? "an" : "a"} ${axis}`;
  const groups = selection.map((entry) =>
    [entry]
      .flat()
      .map((name) => reader.find(path, name, names, `${one} that can be named here`))
      .filter((position) => position >= 0),
  );
  if (new Set(groups.flat()).size < groups.flat().length) reader.fault(path, `names ${one} twice. Name each once.`);
  return groups.filter((group) => group.length > 0);
}

/** One number for each element. */
export function spread(
  { reader }: Frame,
  path: KeyPath,
  written: number | readonly number[] | undefined,
  { axis, names }: Elements,
): (number | undefined)[] {
  if (typeof written !== "object") return names.map(() => written);
  if (written.length === names.length) return [...written];
  const listed = names.length > 8 ? `${names[0]} to ${names[names.length - 1]}` : names.join(", ");
  reader.fault(
    path,
    names.length === 1
      ? `must be one number, not ${written.length}.`
      : `has ${written.length} values, but needs one number, or one for each ${axis}: ${listed}.`,
  );
  reader.spoiled.push(path);
  return names.map(() => undefined);
}

function linksOf(
  frame: Frame,
  path: KeyPath,
  { lower, upper }: ParameterMap,
  spec: ParameterSpec,
  elements: Elements,
): Link[] {
  const [lowers, uppers] = [
    spread(frame, [...path, "lower"], lower, elements),
    spread(frame, [...path, "upper"], upper, elements),
  ];
  return elements.names.map((_, k) => {
    const link: Link = Array.isArray(spec.link) ? spec.link[k] : spec.link;
    if (lowers[k] === undefined && uppers[k] === undefined) return link;
    const bounds = { lower: lowers[k] ?? boundsOf(link).lower, upper: uppers[k] ?? boundsOf(link).upper };
    if (bounds.lower < bounds.upper && Number.isFinite(bounds.upper - bounds.lower)) return bounds;
    frame.reader.fault(
      [...path, lower === undefined ? "upper" : "lower"],
      `gives the bounds ${bounds.lower} and ${bounds.upper}. Give two finite ones, the lower below the upper.`,
    );
    frame.reader.spoiled.push(path);
    return link;
  });
}

function startsOf(
  frame: Frame,
  path: KeyPath,
  written: ParameterMap,
  spec: ParameterSpec,
  elements: Elements,
  links: readonly Link[],
): number[] {
  const { reader } = frame;
  return spread(frame, [...path, "value"], written.value, elements).map((given, k) => {
    const { lower, upper } = boundsOf(links[k]);
    const middle = currentValue(toNatural(links[k], 0));
    const fallback = typeof spec.start === "object" ? spec.start[k] : spec.start;
    if (given === undefined) {
      if (fallback === undefined)
        reader.need([...path, "value"], undefined, "Give a starting value in the units of your data.");
      return fallback !== undefined && fallback > lower && fallback < upper ? fallback : middle;
    }
    const mayTouch = typeof links[k] !== "string" && links[k] !== CORRELATION && spec.role !== "variance";
    if (
      (given > lower && given < upper) ||
      (mayTouch && (given === lower || given === upper)) ||
      spec.forced?.get(k) === given ||
      (spec.mayBeZero && given === 0 && written.estimate === false)
    )
      return given;
    const which =
      elements.names.length > 1 && typeof written.value === "object"
        ? ` for ${elements.axis} ${elements.names[k]}`
        : "";
    reader.fault(
      [...path, "value"],
      `is ${given}${which}, but must be ${links[k] === "log" ? "above 0" : `between ${lower} and ${upper}`}.`,
    );
    return middle;
  });
}

/** `described` is absent for a parameter of one element. */
function shareElements(
  frame: Frame,
  path: KeyPath,
  tags: Readonly<Record<string, Selection>>,
  elements: Element[],
  described: Elements | undefined,
): undefined {
  const { reader, sharing } = frame;
  if (!described)
    return reader.fault(
      [...path, "shared"],
      'is a map from tags to elements, but this parameter is one number. Give it one tag, as in shared: m, or list its elements under "estimate".',
    );
  const tagged = new Map<Label, string>();
  for (const [tag, names] of Object.entries(tags)) {
    const here = [...path, "shared", tag];
    for (const k of groupsOf(frame, here, names, described).flat()) {
      const { variable } = elements[k];
      const which = `${described.axis} ${described.names[k]}`;
      if (!variable) reader.fault(here, `names ${which}, which is known. Estimate it, or leave it out here.`);
      else if (!tagged.has(variable)) {
        tagged.set(variable, tag);
        const positions = [...elements.keys()].filter((each) => elements[each].variable === variable);
        sharing.join(tag, { path, elements, positions });
      } else if (tagged.get(variable) !== tag)
        reader.fault(
          here,
          `gives ${which} a second tag, directly or through an element that it is tied to. Give it just one.`,
        );
    }
  }
}

export function resolveParameter(
  frame: Frame,
  path: KeyPath,
  given: WrittenVarying | undefined,
  spec: ParameterSpec,
): Parameter {
  const { reader } = frame;
  const written = asMap<ParameterMap>(given);
  const { value, prior, shared } = written;
  const estimate =
    written.estimate ?? (value !== undefined || prior !== undefined || shared !== undefined || !spec.known);
  const isSingle = !spec.elements || (spec.oneForAll && typeof value !== "object" && typeof estimate !== "object");
  const described = isSingle || !spec.elements ? { axis: "element", names: [1] } : spec.elements;
  const links = linksOf(frame, path, written, spec, described);
  const elements: Element[] = startsOf(frame, path, written, spec, described, links).map((start, k) => ({
    value: start,
    link: links[k],
  }));

  const name = spec.name ?? path.join(".");
  const named =
    typeof estimate === "object"
      ? groupsOf(frame, [...path, "estimate"], estimate, described)
      : estimate
        ? elements.map((_, k) => [k])
        : [];
  for (const [k, forced] of spec.forced ?? [])
    if (spec.role === "table" || named.flat().includes(k))
      elements[k] = { ...elements[k], value: forced ?? elements[k].value };
  for (const group of named.map((each) => each.filter((k) => !spec.forced?.has(k))).filter((each) => each.length > 0)) {
    if (group.some((k) => JSON.stringify(links[k]) !== JSON.stringify(links[group[0]])))
      reader.fault([...path, "estimate"], "ties elements whose bounds differ. Give them the same bounds.");
    const place = isSingle
      ? {}
      : {
          [described.axis]:
            group.length === 1 ? described.names[group[0]] : group.map((k) => described.names[k]).join("+"),
        };
    const variable = isSingle && !spec.at ? { name } : { name, at: { ...spec.at, ...place } };
    const inside = ({ link, value: start }: Element): Element => {
      const linked = toLinked(link, start);
      return {
        link,
        variable,
        value: Number.isFinite(linked) ? start : currentValue(toNatural(link, Math.sign(linked) * NEAR_BOUND)),
      };
    };
    const united = unite(group.map((k) => inside(elements[k])));
    const sd =
      prior && (reader.need([...path, "prior", "sd"], prior.sd, "Give the prior's sd on the link scale.") ?? 1);
    const mean = toLinked(united.link, united.value) - (sd && spec.biasCorrectedPrior ? sd ** 2 / 2 : 0);
    for (const k of group)
      elements[k] = sd
        ? { ...united, prior: { mean, sd, penalized: prior?.treatment === "penalized", term: `${name}.prior` } }
        : united;
  }
  for (const key of ["prior", "shared"] as const) {
    if (written[key] !== undefined && named.length === 0)
      reader.fault(
        [...path, key],
        "is only for a parameter that is estimated, but this one is known. Remove this key, or estimate the parameter.",
      );
  }
  if (typeof shared === "string") frame.sharing.join(shared, { path, elements });
  else if (shared) shareElements(frame, path, shared, elements, isSingle ? undefined : described);
  const parameter: Parameter = { path: name, elements, names: isSingle ? undefined : described.names, role: spec.role };
  const here = [...path, "maleOffset"];
  return isForSexes(frame, here, written.maleOffset)
    ? { ...parameter, maleOffset: resolveOffset(frame, here, written.maleOffset, parameter, spec) }
    : parameter;
}

function resolveOffset(
  frame: Frame,
  path: KeyPath,
  written: WrittenVarying,
  parameter: Parameter,
  spec: ParameterSpec,
): Parameter {
  const onBound = [...parameter.elements.entries()].filter(
    ([, { link, value }]) => !Number.isFinite(toLinked(link, value)),
  );
  if (onBound.length === parameter.elements.length)
    frame.reader.fault(
      path,
      "has no effect on a parameter that is fixed on one of its bounds. Give that parameter a value inside its bounds, or remove the offset.",
    );
  const oneForAll = spec.oneOffset || parameter.elements.length === 1;
  const { value, estimate } = asMap<ParameterMap>(written);
  const isSingle = oneForAll && typeof value !== "object" && typeof estimate !== "object";
  return resolveParameter(frame, path, written, {
    link: "identity",
    start: 0,
    elements: spec.elements,
    oneForAll,
    forced: isSingle ? undefined : new Map(onBound.map(([k]) => [k, 0])),
  });
}

/** A parameter for each that a form declares, from the keys of their names. */
export function resolveDeclared<T>(
  declared: Readonly<Record<string, ParameterDeclaration>>,
  written: object,
  resolve: (name: string, given: WrittenVarying | undefined, declaration: ParameterDeclaration) => T,
): Record<string, T> {
  return mapValues(declared, (declaration, name) =>
    resolve(name, (written as Record<string, WrittenVarying | undefined>)[name], declaration),
  );
}
