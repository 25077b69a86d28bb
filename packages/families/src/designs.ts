// Which combinations of options each design makes, and which pairs of them show what an option does.
import { byName, total } from "@wham-ts/model/lists";
import { type Choice, isEmpty, type Option } from "./choices.js";
import type { Contrast, Design, Member } from "./family.js";

export interface Combination extends Pick<Member, "name" | "choices"> {
  /** In the order in which they are merged. */
  readonly options: readonly Option[];
}

interface Plan {
  readonly combinations: Combination[];
  readonly contrasts: Contrast[];
}

const BASE = "base";

/** The last choice varies fastest. */
function crossed(choices: readonly Choice[]): Plan {
  const all = choices.reduce<Option[][]>(
    (so, { options }) => so.flatMap((before) => options.map((option) => [...before, option])),
    [[]],
  );
  return {
    combinations: all.map((options) => ({
      name: options.map(({ name }) => name).join("-"),
      choices: byName(choices, (_, c) => options[c].name),
      options,
    })),
    contrasts: choices.flatMap(({ name: choice, options: [first, ...others] }, c) => {
      const having = (option: Option): number[] => [...all.keys()].filter((k) => all[k][c] === option);
      const from = having(first);
      return others.map((option) => ({
        choice,
        option: option.name,
        against: first.name,
        pairs: having(option).map((to, k) => [from[k], to] as const),
      }));
    }),
  };
}

/** The options that make a model of their own. One without changes only names what the base has. */
const stepsOf = (choices: readonly Choice[]): Option[] =>
  choices.flatMap(({ options }) => options.filter((option) => !isEmpty(option)));

function fromBase(choices: readonly Choice[], isCumulative: boolean): Plan {
  const steps = stepsOf(choices);
  const combination = (name: string, options: readonly Option[]): Combination => ({
    name,
    options,
    choices: byName(
      choices,
      (each) => (options.findLast(({ choice }) => choice === each.name) ?? each.options.find(isEmpty))?.name ?? BASE,
    ),
  });
  const combinations = [
    combination(BASE, []),
    ...steps.map((step, k) =>
      combination(
        choices.length > 1 ? `${step.choice}-${step.name}` : step.name,
        isCumulative ? steps.slice(0, k + 1) : [step],
      ),
    ),
  ];
  return {
    combinations,
    contrasts: steps.map(({ choice, name: option }, k) => {
      const from = isCumulative ? k : 0;
      return { choice, option, against: combinations[from].name, pairs: [[from, k + 1]] };
    }),
  };
}

export const sizeOf = (design: Design, choices: readonly Choice[]): number =>
  design === "crossed" ? choices.reduce((size, { options }) => size * options.length, 1) : 1 + stepsOf(choices).length;

export function planOf(design: Design, choices: readonly Choice[]): Plan {
  const { combinations, contrasts } =
    design === "crossed" ? crossed(choices) : fromBase(choices, design === "cumulative");
  const taken = new Set<string>();
  const distinct = (given: string): string => {
    let name = given;
    for (let copy = 2; taken.has(name); copy++) name = `${given}-${copy}`;
    taken.add(name);
    return name;
  };
  return { combinations: combinations.map((each) => ({ ...each, name: distinct(each.name) })), contrasts };
}

/** The other members, from the one that is most like this. Of two that are as near, the earlier comes first. */
export function neighboursOf(design: Design, members: readonly Pick<Member, "choices">[], own: number): number[] {
  const distances = members.map(({ choices }, k) =>
    design === "cumulative"
      ? Math.abs(k - own)
      : total(Object.keys(choices).map((choice) => Number(choices[choice] !== members[own].choices[choice]))),
  );
  return [...members.keys()].filter((k) => k !== own).sort((a, b) => distances[a] - distances[b]);
}
