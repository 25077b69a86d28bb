import { normal, toLinked, toNatural } from "@wham-ts/laplace";
import { parametersOf } from "@wham-ts/model";
import { lines } from "@wham-ts/plots/specs";
import { figure, type Item } from "../document.js";
import { each, linkedError, parameterRows } from "../rows.js";
import { amount, type View } from "./view.js";

/** The densities of the parameters whose paths match, before and after the data. */
export function priorsAndPosteriors(view: View, title: string, matches: (path: string) => boolean): Item | undefined {
  const estimates = parameterRows(view);
  const rows = parametersOf(view.model)
    .filter(({ path }) => matches(path))
    .flatMap(({ path, elements, names }) =>
      elements.flatMap(({ prior, link }, k) => {
        const { value, se } = estimates.filter(({ parameter }) => parameter === path)[k] ?? {};
        if (!prior || typeof value !== "number") return [];
        const curves = {
          prior,
          ...(typeof se === "number" && se > 0
            ? { posterior: { mean: toLinked(link, value), sd: linkedError(link, value, se) } }
            : {}),
        };
        const parameter = `${path.replace(/^(stocks|indices)\.|movement\.moves\./g, "")}${names ? ` (${names[k]})` : ""}`;
        return each(curves, ({ mean, sd }, curve) =>
          Array.from({ length: 61 }, (_, i) => {
            const linked = mean + (sd * (i - 30)) / 10;
            const x = toNatural(link, linked) as number;
            return {
              parameter,
              curve,
              value: x,
              density: Math.exp(normal(mean, sd).logDensity(linked) as number) * linkedError(link, x, 1),
            };
          }),
        );
      }),
    );
  return figure(
    title,
    "Each parameter's prior, beside a normal approximation to its posterior on the scale that it is estimated on. Where the two look alike, the data have said little about it.",
    lines(rows, {
      x: { field: "value", label: "Value" },
      y: amount("Density", "density"),
      series: "curve",
      panel: "parameter",
      free: "both",
    }),
  );
}
