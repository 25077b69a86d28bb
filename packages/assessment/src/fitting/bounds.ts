// Catchability has units. Its default upper bound suits most, and must not decide the size of the stock in the others.
import { boundsOf, keyOf, type Values } from "@wham-ts/laplace";
import type { Index, Model } from "@wham-ts/model";
import { isMap } from "@wham-ts/model/lists";

const DEFAULT_UPPER = 1000;
const WIDENING = 1e6;
const WIDEST = DEFAULT_UPPER * WIDENING ** 3;
/** On the link scale: within 1% of the bound. */
const NEAR_BOUND = 4.6;

const keysOf = ({ catchability }: Index): string[] =>
  catchability.parameter.elements.flatMap(({ variable }) => (variable ? [keyOf(variable)] : []));

/** The model with the default bounds that these estimates press on moved far up, and the keys of those parameters. */
export function widened(model: Model, values: Values): { model: Model; keys: string[] } | undefined {
  const isPressed = (key: string): boolean => (values.get(key) ?? 0) > NEAR_BOUND;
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
      const value = element.variable && isPressed(keyOf(element.variable)) ? upper : element.value;
      return { ...element, value, link: { lower, upper: upper * WIDENING } };
    });
    return { ...index, catchability: { ...index.catchability, parameter: { ...parameter, elements } } };
  });
  return { model: { ...model, indices }, keys: [...moved] };
}
