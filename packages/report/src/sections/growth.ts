import { AGE, lines, tiles } from "@wham-ts/plots/specs";
import { livesOf } from "../by-sex.js";
import { figure, type Items } from "../document.js";
import { Z95 } from "../numbers.js";
import { ageRows, each } from "../rows.js";
import { amount, type View } from "./view.js";

/** For each bin, the lengths at which its tiles lie. All tiles have one size, so a wide bin takes several. */
function tilesOf(edges: readonly number[]): number[][] {
  const widths = edges.slice(1).map((edge, l) => edge - edges[l]);
  const step = Math.min(...widths);
  return edges.map((edge, l) =>
    Array.from({ length: Math.min(20, Math.floor((widths[l] ?? step) / step + 1e-6)) }, (_, k) => edge + k * step),
  );
}

export function growth(view: View): Items {
  const { model, result, axes, colors } = view;
  const lives = Object.fromEntries(livesOf(view).map(({ label, fitted }) => [label, fitted]));
  const last = result.years[1];
  const byAge = (key: "lengthAtAge" | "weight") => each(lives, (own, stock) => ageRows(own[key], model, { stock }));
  const curve = each(lives, ({ lengthAtAge, lengthSd }, stock) =>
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
  const tiled = tilesOf(result.lengths ?? []);
  const transition = each(lives, (own, stock) =>
    (own.transition?.[last] ?? []).flatMap((row, a) =>
      row.flatMap((share, l) => tiled[l].map((length) => ({ stock, age: model.ages[0] + a, length, share }))),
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
      "The mean length at each age on 1 January. The band holds 95% of the fish of that age.",
      lines(curve, { x: AGE, y: length, series: "stock", colors }),
    ),
    figure(
      `The age-length transition in ${last}`,
      "The share of the fish of each age that are in each length bin, at mid-year.",
      tiles(transition, { x: AGE, y: axes.length, value: "share", panel: "stock" }),
    ),
  ];
}
