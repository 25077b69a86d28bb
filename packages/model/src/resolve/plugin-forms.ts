// A plugin's form is held to its contract where a model names it, so that its faults are not blamed on the model.
import type { KeyPath } from "@wham-ts/formats";
import type { Breach } from "../contracts/declarations.js";
import { isBuiltIn } from "../forms.js";
import { mapValues } from "../lists.js";
import type { Parameter } from "../model/idioms.js";
import type { Frame } from "./frame.js";

/** The first element's value of each. */
export const startsOf = (
  parameters: Readonly<Record<string, Parameter | { readonly parameter: Parameter }>>,
): Record<string, number> =>
  mapValues(parameters, (each) => ("parameter" in each ? each.parameter : each).elements[0].value);

/** `path` is the key that names the form. A form that throws has broken its contract too. */
export function keepsContract(
  { reader }: Frame,
  path: KeyPath,
  name: string,
  form: object,
  attempt: () => Breach,
): boolean {
  // The starts of a part that has faults of its own are only placeholders.
  const part = `${path.slice(0, -1).join(".")}.`;
  if (isBuiltIn(form) || reader.isSpoiled(path) || reader.faults.some(({ key }) => `${key}.`.startsWith(part)))
    return true;
  let breach: Breach;
  try {
    breach = attempt();
  } catch (error) {
    breach = `throws an error at the starting values: ${String(error instanceof Error ? error.message : error)
      .split("\n")[0]
      .replace(/\.$/, "")}.`;
  }
  if (!breach) return true;
  reader.fault(path, `is the plugin's ${name}, which ${breach} Mend the plugin.`);
  reader.spoiled.push(path.slice(0, -1));
  return false;
}
