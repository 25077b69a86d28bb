// Catchability has units. Its default upper bound suits most, and must not decide the size of the stock in the others.
import { boundsOf, keyOf, type Values } from "@wham-ts/laplace";
import type { Index, Model } from "@wham-ts/model";
import { isMap } from "@wham-ts/model/lists";

const DEFAULT_UPPER = 1000;
const WIDENING = 1e6;
const WIDEST = DEFAULT_UPPER * WIDENING ** 3;
/** On the link scale: within 1% of the bound. */
const NEAR_BOUND = 4.6;

/** The model with the default bounds that these estimates press on moved far up, and the keys of those parameters. */
export function widened(model: Model, values: Values): { model: Model; keys: string[] } | undefined {
  const pressedKey = ({ name, catchability }: Index): string[] => {
    const [{ link, variable, prior }] = catchability.parameter.elements;
    const written = model.origin.settings.indices?.[name]?.catchability;
    const { upper } = boundsOf(link);
    const widenings = Math.log(upper / DEFAULT_UPPER) / Math.log(WIDENING);
    const isDefault =
      !(isMap(written) && "upper" in written) && Math.abs(widenings - Math.round(widenings)) < 1e-9 && widenings >= 0;
    return variable && !prior && isDefault && upper < WIDEST && (values.get(keyOf(variable)) ?? 0) > NEAR_BOUND
      ? [keyOf(variable)]
      : [];
  };
  const keys = model.indices.flatMap(pressedKey);
  if (keys.length === 0) return undefined;
  const indices = model.indices.map((index): Index => {
    const { parameter } = index.catchability;
    const [element] = parameter.elements;
    if (!element.variable || !keys.includes(keyOf(element.variable))) return index;
    const { lower, upper } = boundsOf(element.link);
    const elements = [{ ...element, value: upper, link: { lower, upper: upper * WIDENING } }];
    return { ...index, catchability: { ...index.catchability, parameter: { ...parameter, elements } } };
  });
  return { model: { ...model, indices }, keys };
}
