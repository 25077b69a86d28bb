// Catchability has units. Its default upper bound suits most, and must not decide the size of the stock in the others.
import { currentValue } from "@wham-ts/autodiff";
import { boundsOf, keyOf, toNatural, type Values } from "@wham-ts/laplace";
import type { Index, Model } from "@wham-ts/model";
import { isMap } from "@wham-ts/model/lists";

const DEFAULT_UPPER = 1000;
const WIDENING = 1e6;
const WIDEST = DEFAULT_UPPER * WIDENING ** 3;
/** On the link scale: within 1% of the bound. */
const NEAR_BOUND = 4.6;

const keysOf = ({ catchability }: Index): string[] =>
  catchability.parameter.elements.flatMap(({ variable }) => (variable ? [keyOf(variable)] : []));

export interface Widened {
  readonly model: Model;
  /** Of the parameters whose bounds have moved. */
  readonly keys: readonly string[];
}

/** The keys of the estimates that are at their upper bounds. */
export const pressedIn = (values: Values): Map<string, number> =>
  new Map([...values].filter(([, value]) => value > NEAR_BOUND).map(([key]) => [key, 0]));

/** Whether the fit of a widened model has a catchability that would press on the bound that it had in `narrow`. */
export const usesRoom = (narrow: Model, { model, values }: { model: Model; values: Values }): boolean =>
  model.indices.some(({ catchability }, i) =>
    catchability.parameter.elements.some(({ variable, link }, k) => {
      const before = narrow.indices[i].catchability.parameter.elements[k].link;
      const q = variable ? currentValue(toNatural(link, values.get(keyOf(variable)) ?? 0)) : 0;
      return q > currentValue(toNatural(before, NEAR_BOUND));
    }),
  );

/** The model with the default bounds that are `pressed` on moved far up. Each starts at the value given, or else at its old bound. */
export function widened(model: Model, pressed: ReadonlyMap<string, number>): Widened | undefined {
  const isPressed = (key: string): boolean => pressed.has(key);
  const mayWiden = ({ name, catchability }: Index): boolean => {
    const { elements } = catchability.parameter;
    const written = model.origin.settings.indices?.[name]?.catchability;
    const { upper } = boundsOf(elements[0].link);
    const widenings = Math.log(upper / DEFAULT_UPPER) / Math.log(WIDENING);
    const isDefault =
      !(isMap(written) && "upper" in written) && Math.abs(widenings - Math.round(widenings)) < 1e-9 && widenings >= 0;
    return isDefault && upper < WIDEST && !elements.some(({ prior }) => prior);
  };
  const moved = new Set(
    model.indices.filter((index) => mayWiden(index) && keysOf(index).some(isPressed)).flatMap(keysOf),
  );
  if (moved.size === 0) return undefined;
  // All the ages of an index have one bound, and so have the indices that share any of them.
  const isMoved = (index: Index): boolean => keysOf(index).some((key) => moved.has(key));
  for (const _pass of model.indices) for (const key of model.indices.filter(isMoved).flatMap(keysOf)) moved.add(key);
  const indices = model.indices.map((index): Index => {
    if (!isMoved(index)) return index;
    const { parameter } = index.catchability;
    const elements = parameter.elements.map((element) => {
      const { lower, upper } = boundsOf(element.link);
      const wanted = element.variable ? pressed.get(keyOf(element.variable)) : undefined;
      const value = wanted === undefined ? element.value : Math.min(Math.max(wanted, upper), 0.9 * upper * WIDENING);
      return { ...element, value, link: { lower, upper: upper * WIDENING } };
    });
    return { ...index, catchability: { ...index.catchability, parameter: { ...parameter, elements } } };
  });
  return { model: { ...model, indices }, keys: [...moved] };
}
