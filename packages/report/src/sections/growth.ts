import { AGE, lines, tiles } from "@wham-ts/plots/specs";
import { figure, type Items } from "../document.js";
import { Z95 } from "../numbers.js";
import { ageRows, each } from "../rows.js";
import { amount, type View } from "./view.js";

export function growth({ model, result, axes, colors }: View): Items {
  const last = result.years[1];
  const byAge = (key: "lengthAtAge" | "weight") =>
    each(result.stocks, (own, stock) => ageRows(own[key], model, { stock }));
  const curve = each(result.stocks, ({ lengthAtAge, lengthSd }, stock) =>
    (lengthAtAge?.at(-1) ?? []).map((value, a) => {
      const margin = Z95 * (lengthSd?.at(-1)?.[a] ?? 0);
      return {
        stock,
        age: model.ages[0] + a,
        value,
        lower: Math.max(0, (value ?? 0) - margin),
        upper: (value ?? 0) + margin,
      };
    }),
  );
  const transition = each(result.stocks, (own, stock) =>
    (own.transition?.[last] ?? []).flatMap((row, a) =>
      row.map((share, l) => ({ stock, age: model.ages[0] + a, length: result.lengths?.[l], share })),
    ),
  );
  const length = amount(axes.length.label);
  return [
    figure(
      "Length at age over time",
      "The mean length on 1 January, with a line for each age.",
      lines(byAge("lengthAtAge"), { y: length, series: "age", panel: "stock" }),
    ),
    figure(
      "Modelled weight at age over time",
      "The mean weight at spawning, with a line for each age.",
      lines(byAge("weight"), { y: axes.weight, series: "age", panel: "stock" }),
    ),
    figure(
      `Growth in ${last}`,
      "The band holds 95% of the fish of each age.",
      lines(curve, { x: AGE, y: length, series: "stock", colors }),
    ),
    figure(
      `The age-length transition in ${last}`,
      "The share of each age that is in each length bin, at mid-year.",
      tiles(transition, { x: AGE, y: axes.length, value: "share", panel: "stock" }),
    ),
  ];
}
