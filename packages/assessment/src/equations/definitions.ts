import { currentValue } from "@wham-ts/autodiff";
import { alongYears, type Model, type Stock } from "@wham-ts/model";
import { mapValues } from "@wham-ts/model/lists";
import type { Population } from "./assess.js";
import { basisOf } from "./varying.js";

/**
 * Some parameters are defined by a run of years: steepness by their biology, and a polynomial by their covariates. This
 * fixes both as a population has them, so that the model is the same stock however soon it is cut short.
 */
export function withDefinitionsOf(model: Model, { biology, histories }: Population): Model {
  const stocks = model.stocks.map((stock, s): Stock => {
    const { recruitment } = stock;
    const base = histories[s].curve?.base;
    if (recruitment.model === "annual" || !base || !recruitment.curve?.parameters.steepness) return stock;
    const parameters = mapValues(base, (value, name) => ({
      path: `stocks.${stock.name}.recruitment.${name}`,
      elements: [{ value: currentValue(value), link: "log" as const }],
    }));
    return {
      ...stock,
      recruitment: { ...recruitment, curve: { ...recruitment.curve, parameters, withoutOffsets: true } },
    };
  });
  return alongYears(
    { ...model, stocks },
    {
      effect: (effect) =>
        effect.coefficients.elements.length > 1
          ? { ...effect, basis: basisOf(biology.scope, effect).map(currentValue) }
          : effect,
    },
  );
}
