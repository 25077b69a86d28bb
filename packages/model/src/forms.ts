import {
  type MovementForm,
  movementForms,
  type SelectivityForm,
  type StockRecruitCurve,
  selectivityForms,
  stockRecruitCurves,
} from "@wham-ts/dynamics";
import { InputError } from "@wham-ts/formats";
import { type GrowthCurve, growthCurves } from "@wham-ts/growth";
import { type CompositionLikelihood, compositionLikelihoods } from "@wham-ts/likelihoods";
import { DECLARED } from "./contracts/declarations.js";

/** The forms that a model file may name. The built-in ones are values like any others. */
export interface Forms {
  /** Curves of length, by the name that a stock's `growth.model` gives. */
  readonly growth: Readonly<Record<string, GrowthCurve>>;
  /** By the name that a stock's `movement.form` or `movement.timing` gives. */
  readonly movement: Readonly<Record<string, MovementForm>>;
  /** Curves of selectivity and retention, by the name that a block's `form` gives. */
  readonly selectivity: Readonly<Record<string, SelectivityForm>>;
  /** Stock–recruit curves, by the name that a stock's `recruitment.model` gives. */
  readonly recruitment: Readonly<Record<string, StockRecruitCurve>>;
  /** Likelihoods of compositions, by the name that `likelihood` gives. */
  readonly likelihoods: Readonly<Record<string, CompositionLikelihood>>;
}

/** More forms, by kind and name. Plugins are passed in, and never named by a model file. */
export type Plugin = Partial<Forms>;

/** The plugins whose forms a model may name. A fit must be opened with those that it was made with. */
export interface PluginOptions {
  /** By default there are none, and only the built-in forms can be named. */
  readonly plugins?: readonly Plugin[];
}

/** Options whose plugins keep their own types, so that the names of their forms are known. */
export type WithPlugins<Options, Plugins extends readonly Plugin[]> = Omit<Options, "plugins"> & {
  readonly plugins?: Plugins;
};

const BUILT_IN: Forms = {
  growth: growthCurves,
  movement: movementForms,
  selectivity: selectivityForms,
  recruitment: stockRecruitCurves,
  likelihoods: compositionLikelihoods,
};
export const isBuiltIn = (form: object): boolean =>
  Object.values(BUILT_IN).some((forms) => Object.values(forms).includes(form));

/** Built-in forms that came after release 0.1.0. A plugin that already had such a name keeps it. */
const REPLACEABLE: readonly object[] = [stockRecruitCurves["hockey-stick"]];
/** Words that `model` takes beside the names of forms. */
const RESERVED = ["by-age", "annual", "random-walk"];

function merged(kind: keyof Forms, plugins: readonly Plugin[]): object {
  const forms: Record<string, object> = { ...BUILT_IN[kind] };
  for (const [name, form] of plugins.flatMap((plugin) => Object.entries(plugin[kind] ?? {}))) {
    const fault = (message: string): InputError => new InputError({ key: `plugin ${kind}.${name}`, message });
    if (
      RESERVED.includes(name) ||
      (Object.hasOwn(forms, name) && forms[name] !== form && !REPLACEABLE.includes(forms[name]))
    )
      throw fault("has a name that is already taken. Give it another.");
    const [essential, breachOf] = DECLARED[kind];
    if (typeof form?.[essential] !== "function" || !form.parameters)
      throw fault(`needs "parameters" and a function "${essential}".`);
    const breach = breachOf(form);
    if (breach) throw fault(breach);
    forms[name] = form;
  }
  return forms;
}

/** The built-in forms together with those of the plugins, by kind and name. */
export function formsOf({ plugins = [] }: PluginOptions): Forms {
  if (plugins.length === 0) return BUILT_IN;
  return Object.fromEntries(
    (Object.keys(BUILT_IN) as (keyof Forms)[]).map((kind) => [kind, merged(kind, plugins)]),
  ) as unknown as Forms;
}

/** A stored model may name a form whose plugin has not been given again. */
export function formNamed<Kind extends keyof Forms>(forms: Forms, kind: Kind, name: string): Forms[Kind][string] {
  if (Object.hasOwn(forms[kind], name)) return forms[kind][name] as Forms[Kind][string];
  throw new InputError({
    message: `The model uses the ${kind} form "${name}", which comes from a plugin. Load that plugin, as with --plugin.`,
  });
}
