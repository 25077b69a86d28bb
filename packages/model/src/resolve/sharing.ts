import { currentValue } from "@wham-ts/autodiff";
import { type KeyPath, quote } from "@wham-ts/formats";
import { keyOf, toLinked, toNatural } from "@wham-ts/laplace";
import type { Reader } from "../file/reader.js";
import { total } from "../lists.js";
import type { Deviations, Element } from "../model/idioms.js";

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

/** The `shared` tags of one model file. */
export class Sharing {
  private readonly parameters = new Map<string, Member[]>();
  private readonly fields = new Map<string, Deviations>();

  constructor(private readonly reader: Reader) {}

  join(tag: string, member: Member): void {
    this.parameters.set(tag, [...(this.parameters.get(tag) ?? []), member]);
  }

  /** The first field with a tag gives its name, sd and correlations to the others. */
  field(tag: string, path: KeyPath, own: Deviations): Deviations {
    const first = this.fields.get(tag) ?? own;
    this.fields.set(tag, first);
    const shape = ({ year, across, cohort, columns, treatment }: Deviations): string =>
      JSON.stringify([year, across, cohort, columns.map(({ name }) => name), treatment]);
    if (shape(first) === shape(own)) return { ...first, columns: own.columns };
    this.reader.fault(
      [...path, "shared"],
      `shares ${quote(tag)} with ${first.name}, but their axes, columns or treatment differ. Make them alike.`,
    );
    return own;
  }

  settle(): void {
    for (const [tag, members] of this.parameters) {
      if (new Set(members.map(({ path, positions }) => `${path} ${positions}`)).size === 1)
        this.reader.warn(
          [...members[0].path, "shared"],
          `nothing else has the tag ${quote(tag)}, so nothing is shared.`,
          { name: "nothing-shared" },
        );
      if (members.some(({ positions }) => positions)) this.uniteVariables(tag, members);
      else this.uniteParameters(tag, members);
    }
  }

  private uniteParameters(tag: string, members: readonly Member[]): undefined {
    const [first] = members;
    const unlike = members.find((member) => shapeOf(member) !== shapeOf(first));
    if (unlike)
      return this.reader.fault(
        [...unlike.path, "shared"],
        `shares ${quote(tag)} with ${first.path.join(".")}, but they differ in their elements, their bounds or in what is estimated. Make them alike.`,
      );
    first.elements.forEach(({ variable }, k) => {
      const united = variable && unite(members.map(({ elements }) => elements[k]));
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
        `has the tag ${quote(tag)} of single elements, but is not one parameter. Say which elements, as in shared: { ${tag}: [3] }.`,
      );
    if (unlike)
      return this.reader.fault(
        [...unlike.path, "shared"],
        `shares ${quote(tag)} with ${members[0].path.join(".")}, but their bounds differ. Make them alike.`,
      );
    const united = unite(members.map(({ own }) => own[0]));
    for (const { elements, positions } of members) for (const k of positions) elements[k] = united;
  }
}
