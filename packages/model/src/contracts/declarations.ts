// What a plugin's form must declare. These need no model, so they are checked as soon as the plugin is given.
import type { MovementForm, SelectivityForm, StockRecruitCurve } from "@wham-ts/dynamics";
import { boundsOf, type ParameterDeclaration } from "@wham-ts/laplace";
import { isMap } from "../lists.js";

/** What is wrong with a form, to follow its name; or nothing. */
export type Breach = string | undefined;

const isLink = (link: unknown): boolean =>
  link === "identity" || link === "log" || (isMap(link) && Number(link.lower) < Number(link.upper));

export function breachOfParameters(parameters: unknown): Breach {
  if (!isMap(parameters)) return 'needs a map of "parameters" by name, as in { rate: { link: "log", start: 0.3 } }.';
  for (const [name, declared] of Object.entries(parameters as Record<string, ParameterDeclaration>)) {
    if (!isLink(declared?.link))
      return `gives its parameter "${name}" no valid link. Use "identity", "log", or bounds as in { lower: 0, upper: 1 }.`;
    const { lower, upper } = boundsOf(declared.link);
    if (declared.start !== undefined && !(declared.start >= lower && declared.start <= upper))
      return `starts its parameter "${name}" at ${declared.start}, which its link cannot reach. Start it between ${lower} and ${upper}.`;
  }
  return undefined;
}

function breachOfMovement({ timing, move, parameters }: MovementForm): Breach {
  if (timing !== "sequential" && timing !== "simultaneous")
    return 'needs a "timing": "sequential" if its matrix holds shares, or "simultaneous" if it holds rates.';
  return breachOfParameters(parameters) ?? (move && breachOfParameters({ move }));
}

function breachOfSelectivity({ over = "age", parameters }: SelectivityForm): Breach {
  if (over !== "age" && over !== "length") return 'must have "over" as "age" or "length".';
  return typeof parameters === "function"
    ? undefined
    : 'needs "parameters" as a function, from the grid to a map of them.';
}

function breachOfRecruitment({ parameters, effects = {} }: StockRecruitCurve): Breach {
  const stray = Object.values(effects)
    .flatMap((acted) => Object.keys(acted))
    .find((name) => !Object.hasOwn(parameters, name));
  return (
    breachOfParameters(parameters) ?? (stray && `lets an effect act on "${stray}", which is none of its parameters.`)
  );
}

const breachOfPlain = ({ parameters }: { readonly parameters: unknown }): Breach => breachOfParameters(parameters);

/** By kind of form: the function that makes a value one, and what else it must declare. */
export const DECLARED = {
  growth: [
    "grow",
    (form) =>
      breachOfPlain(form) ??
      (isMap(form.parameters) && form.parameters.asymptoticLength
        ? undefined
        : 'needs a parameter "asymptoticLength", which the plus group tends to.'),
  ],
  movement: ["matrix", (form) => breachOfMovement(form as MovementForm)],
  selectivity: ["curve", (form) => breachOfSelectivity(form as SelectivityForm)],
  recruitment: ["recruits", (form) => breachOfRecruitment(form as StockRecruitCurve)],
  likelihoods: ["logDensity", breachOfPlain],
} as const satisfies Record<string, readonly [string, (form: { readonly parameters: unknown }) => Breach]>;
