import type { Real } from "@wham-ts/autodiff";
import type { Distribution, ScalarDistribution } from "./distribution.js";
import { keyOf, type Label, toLabel } from "./label.js";
import { type Link, toLinked, toNatural } from "./links.js";
import { unitFor } from "./units.js";

/** How a fixed effect is declared: its start and link, and hints for the search. */
export interface FixedOptions {
  /** The starting value, on the natural scale. */
  readonly start: number;
  /** What keeps it within its range. By default `"identity"`, which leaves it unbounded. */
  readonly link?: Link;
  /** Marks an sd or a correlation of random effects, whose curvature the optimiser must measure with more care. */
  readonly variance?: boolean;
  /** How large a change in it matters, if that is far from 1. The search works in this unit, so it is the same in any. */
  readonly scale?: number;
  /** Names a set of effects that may run to infinity together, with only their differences determined. That counts as a limit. */
  readonly ridge?: string;
}

/** How a random effect is declared. */
export interface LatentOptions {
  /** The starting value. By default 0. */
  readonly start?: number;
  /** Makes it a fixed effect whose density is a penalty, instead of integrating it out. */
  readonly penalized?: boolean;
  /** The term of the objective that its density belongs to. By default its own name. */
  readonly term?: string;
  /** The link of a parameter that this is the linked value of. It only helps to describe a fit. */
  readonly link?: Link;
  /** How large a change in it matters, if that is far from 1. The search works in this unit. */
  readonly scale?: number;
}

/** What a model declares its parts to. The same model text is traced, evaluated or simulated by different contexts. */
export interface Context {
  /** A fixed effect, on the natural scale. A label that is declared again gives the same effect. */
  fixed(label: Label | string, options: FixedOptions): Real;
  /** The same on the link scale, so that deviations can be added to it. */
  linked(label: Label | string, options: FixedOptions): Real;
  /** A random effect, with its distribution given all that was declared before it. */
  latent(label: Label | string, distribution: ScalarDistribution, options?: LatentOptions): Real;
  /** Data with their distribution. Returns the data, or their replacement when they are simulated. */
  observe<T>(label: Label | string, value: T, distribution: Distribution<T>): T;
  /** Adds to the joint negative log-likelihood directly. Nothing is drawn for it. */
  penalize(label: Label | string, amount: Real): void;
}

/** A latent-variable model. It may return anything; see `Fit.report`. */
export type ModelFunction<R = unknown> = (context: Context) => R;

/** A fixed or random effect, as it was declared. */
export interface Variable {
  /** Its label as text, by `keyOf`. Its value is stored under this key. */
  readonly key: string;
  /** The label that it was declared with. */
  readonly label: Label;
  /** How its natural value follows from the value that is estimated. */
  readonly link: Link;
  /** The starting value, on the link scale. */
  readonly start: number;
  /** Whether it was declared as an sd or a correlation of random effects. */
  readonly variance: boolean;
  /** The unit that the engine measures it in: a power of 2, so that nothing is rounded. By default 1. */
  readonly scale?: number;
  /** The set of effects that it may run to infinity with, if it was declared with one. See `FixedOptions.ridge`. */
  readonly ridge?: string;
}

/** What a context does with each declaration. Without the last two, data and penalties are passed over. */
export interface Handlers {
  fixed(variable: Variable): Real;
  latent(variable: Variable, distribution: ScalarDistribution, options: LatentOptions): Real;
  /** `latent` is called at every declaration, so that several futures can each give one effect its own distribution. */
  readonly branches?: boolean;
  observe?<T>(label: Label, value: T, distribution: Distribution<T>): T;
  penalize?(label: Label, amount: Real): void;
}

/** Runs a model, calling a handler once for each effect however often it is declared. */
export function run<R>(model: ModelFunction<R>, handlers: Handlers): R {
  const declared = new Map<string, Real>();
  const once = (name: Label | string, create: (key: string, label: Label) => Real): Real => {
    const label = toLabel(name);
    const key = keyOf(label);
    let value = declared.get(key);
    if (value === undefined) {
      value = create(key, label);
      declared.set(key, value);
    }
    return value;
  };
  const linked: Context["linked"] = (name, { start, link = "identity", variance = false, scale, ridge }) =>
    once(name, (key, label) =>
      handlers.fixed({ key, label, link, start: toLinked(link, start), variance, scale: unitFor(scale), ridge }),
    );
  return model({
    linked,
    fixed: (name, options) => toNatural(options.link ?? "identity", linked(name, options)),
    latent(name, distribution, options = {}) {
      const { link = "identity", start = 0 } = options;
      const create = (key: string, label: Label): Real =>
        handlers.latent(
          { key, label, link, start, variance: false, scale: unitFor(options.scale) },
          distribution,
          options,
        );
      return handlers.branches ? create(keyOf(toLabel(name)), toLabel(name)) : once(name, create);
    },
    observe: (name, value, distribution) =>
      handlers.observe ? handlers.observe(toLabel(name), value, distribution) : value,
    penalize: (name, amount) => handlers.penalize?.(toLabel(name), amount),
  });
}
