import { currentValue } from "@wham-ts/autodiff";
import { type KeyPath, quote } from "@wham-ts/formats";
import { keyOf, toLinked, toNatural } from "@wham-ts/laplace";
import type { Reader } from "../file/reader.js";
import type { WrittenDeviations } from "../file/written.js";
import { total } from "../lists.js";
import type { Deviations, Element, Parameter } from "../model/idioms.js";

/** A parameter's elements, which are replaced in place when all who share them are known. */
interface Member {
  readonly path: KeyPath;
  readonly elements: Element[];
  /** Those of one variable, if it alone is shared. */
  readonly positions?: readonly number[];
}

/** Elements that are one parameter start at their mean on the link scale, and take the first's name and prior. */
export function unite(elements: readonly Element[]): Element {
  const [first] = elements;
  if (elements.length === 1) return first;
  const start = total(elements.map(({ link, value }) => toLinked(link, value))) / elements.length;
  return {
    ...first,
    value: currentValue(toNatural(first.link, start)),
    prior: elements.find(({ prior }) => prior)?.prior,
  };
}

/** Which elements are estimated and tied, with their links. Parameters can be shared only if these agree. */
function shapeOf({ elements }: Member): string {
  const keys = elements.map(({ variable }) => variable && keyOf(variable));
  return JSON.stringify(elements.map(({ link }, k) => [link, keys[k] && keys.indexOf(keys[k])]));
}

/** The settings of a prior or a parameter, without the names that tell it from its like elsewhere in the model. */
const priorOf = ({ prior }: Element): unknown => prior && [prior.mean, prior.sd, prior.penalized];
const settingsOf = (parameter: Parameter | undefined): unknown =>
  parameter?.elements.map((element) => [element.value, Boolean(element.variable), priorOf(element)]);
const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** By key of `deviations`, what the first field with a tag decides for the others. */
const TAKEN_FROM_FIRST = {
  sd: ({ sd }: Deviations) => settingsOf(sd),
  rho: ({ rho }: Deviations) => Object.values(rho).map(settingsOf),
  value: ({ values }: Deviations) => values,
};

/** The `shared` tags of one model file. */
export class Sharing {
  private readonly parameters = new Map<string, Member[]>();
  private readonly fields = new Map<string, { readonly first: Deviations; readonly paths: KeyPath[] }>();

  constructor(private readonly reader: Reader) {}

  /** Notes that a parameter has a tag. Nothing is shared until `settle` is called. */
  join(tag: string, member: Member): void {
    this.parameters.set(tag, [...(this.parameters.get(tag) ?? []), member]);
  }

  /** The first field with a tag gives its name, sd, correlations and starts to the others. */
  field(tag: string, path: KeyPath, own: Deviations, written: WrittenDeviations): Deviations {
    const { first, paths } = this.fields.get(tag) ?? { first: own, paths: [] };
    this.fields.set(tag, { first, paths: [...paths, path] });
    const shape = ({ year, across, cohort, columns, treatment }: Deviations): unknown => [
      year,
      across,
      cohort,
      columns.map(({ name }) => name),
      treatment,
    ];
    if (differ(shape(first), shape(own))) {
      this.reader.fault(
        [...path, "shared"],
        `shares ${quote(tag)} with ${first.name}, but the two differ in their axes, their "only" or their treatment. Make those the same.`,
      );
      return own;
    }
    for (const [key, of] of Object.entries(TAKEN_FROM_FIRST))
      if (key in written && differ(of(first), of(own)))
        this.reader.warn(
          [...path, key],
          `changes nothing, since deviations with the tag ${quote(tag)} all take the "${key}" of ${first.name}. Write it there, and remove it here.`,
          { name: "unused-key" },
        );
    return { ...first, columns: own.columns };
  }

  /** Makes one parameter of those with each tag, once the whole file has been read. */
  settle(): void {
    for (const [tag, { paths }] of this.fields)
      if (paths.length === 1) this.warnOfLoneTag(tag, paths[0], "no other deviations have");
    for (const [tag, members] of this.parameters) {
      if (new Set(members.map(({ path, positions }) => `${path} ${positions}`)).size === 1)
        this.warnOfLoneTag(tag, members[0].path, "no other parameter has");
      if (members.some(({ positions }) => positions)) this.uniteVariables(tag, members);
      else this.uniteParameters(tag, members);
    }
  }

  private warnOfLoneTag(tag: string, path: KeyPath, noneHas: string): void {
    this.reader.warn(
      [...path, "shared"],
      `shares nothing, since ${noneHas} the tag ${quote(tag)}. Check its spelling, or remove it.`,
      { name: "nothing-shared" },
    );
  }

  /** One parameter has one prior, so a later one that differs from the first is not used. */
  private united(tag: string, parts: readonly { path: KeyPath; element: Element }[]): Element {
    const [first, ...later] = parts.filter(({ element }) => element.prior);
    for (const { path, element } of later)
      if (differ(priorOf(element), priorOf(first.element)))
        this.reader.warn(
          [...path, "prior"],
          `changes nothing, since the parameters with the tag ${quote(tag)} are one, which has the prior of ${first.path.join(".")}. Keep just one of the two priors.`,
          { name: "unused-key" },
        );
    return unite(parts.map(({ element }) => element));
  }

  private uniteParameters(tag: string, members: readonly Member[]): undefined {
    const [first] = members;
    const unlike = members.find((member) => shapeOf(member) !== shapeOf(first));
    if (unlike)
      return this.reader.fault(
        [...unlike.path, "shared"],
        `shares ${quote(tag)} with ${first.path.join(".")}, but they differ in their elements, their bounds or in what is estimated. Make those the same.`,
      );
    first.elements.forEach(({ variable }, k) => {
      const united =
        variable &&
        this.united(
          tag,
          members.map(({ path, elements }) => ({ path, element: elements[k] })),
        );
      if (united) for (const { elements } of members) elements[k] = united;
    });
  }

  /** Single elements become one parameter. A whole parameter can join them if it is one variable. */
  private uniteVariables(tag: string, given: readonly Member[]): undefined {
    const members = given.map(
      ({ path, elements, positions = [...elements.keys()].filter((k) => elements[k].variable) }) => ({
        path,
        elements,
        positions,
        own: positions.map((k) => elements[k]),
      }),
    );
    const linkOf = ({ own }: (typeof members)[number]): string => JSON.stringify(own[0]?.link);
    const several = members.find(({ own }) => new Set(own.map(({ variable }) => variable)).size !== 1);
    const unlike = members.find((member) => linkOf(member) !== linkOf(members[0]));
    if (several)
      return this.reader.fault(
        [...several.path, "shared"],
        `gives the tag ${quote(tag)} to several estimated elements, while elsewhere that tag names a single one. Say which element is shared, as in shared: { ${tag}: [3] }.`,
      );
    if (unlike)
      return this.reader.fault(
        [...unlike.path, "shared"],
        `shares ${quote(tag)} with ${members[0].path.join(".")}, but their bounds differ. Give them the same bounds.`,
      );
    const united = this.united(
      tag,
      members.map(({ path, own }) => ({ path, element: own[0] })),
    );
    for (const { elements, positions } of members) for (const k of positions) elements[k] = united;
  }
}
