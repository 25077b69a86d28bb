import { div, logistic, mul, type Real, scale, sub, times, type Vector } from "@wham-ts/autodiff";
import type { ParameterDeclaration } from "@wham-ts/laplace";
import { doubleNormal } from "./double-normal.js";
import type { Grid, SelectivityForm } from "./selectivity-form.js";

function rising({ points }: Grid, midpoint: Real, width: Real, sign = 1): Vector {
  const slope = div(sign, width);
  return points.map((x) => logistic(mul(sub(x, midpoint), slope)));
}

const falling = (grid: Grid, midpoint: Real, width: Real): Vector => rising(grid, midpoint, width, -1);
const relativeTo = (curve: Vector, k: number): Vector =>
  scale(curve, div(1, curve[k])).map((value, i) => (i === k ? 1 : value));

/** By age, both start in the middle of their bounds. Lengths have units, and so no default. */
function limb(
  over: SelectivityForm["over"],
  { points, lower, upper }: Grid,
): [midpoint: ParameterDeclaration, width: ParameterDeclaration] {
  if (over === "length") return [{ link: { lower, upper } }, { link: { lower: 0, upper } }];
  return [
    { link: { lower, upper }, start: (lower + upper) / 2 },
    { link: { lower: 0, upper: points.length }, start: points.length / 2 },
  ];
}

function logisticForm(
  over: SelectivityForm["over"],
  direction: "rising" | "falling",
): SelectivityForm<"midpoint" | "width"> {
  return {
    over,
    rescaled: true,
    parameters(grid) {
      const [midpoint, width] = limb(over, grid);
      return { midpoint, width };
    },
    curve: (grid, { midpoint, width }) =>
      direction === "rising"
        ? relativeTo(rising(grid, midpoint, width), grid.points.length - 1)
        : relativeTo(falling(grid, midpoint, width), 0),
  };
}

/** Rises towards a `maximum` that may be below 1, as the share of the fish that are kept does. */
function scaledLogistic(over: SelectivityForm["over"]): SelectivityForm<"midpoint" | "width" | "maximum"> {
  return {
    over,
    parameters(grid) {
      const [midpoint, width] = limb(over, grid);
      return { midpoint, width, maximum: { link: { lower: 0, upper: 1 }, start: 0.9 } };
    },
    curve: (grid, { midpoint, width, maximum }) => scale(rising(grid, midpoint, width), maximum),
  };
}

const doubleLogistic: SelectivityForm<
  "ascendingMidpoint" | "ascendingWidth" | "descendingMidpoint" | "descendingWidth"
> = {
  over: "age",
  parameters(grid) {
    const [midpoint, width] = limb("age", grid);
    return { ascendingMidpoint: midpoint, ascendingWidth: width, descendingMidpoint: midpoint, descendingWidth: width };
  },
  curve: (grid, p) =>
    times(rising(grid, p.ascendingMidpoint, p.ascendingWidth), falling(grid, p.descendingMidpoint, p.descendingWidth)),
};

const ageSpecific: SelectivityForm = {
  over: "age",
  pointwise: true,
  parameters: ({ points }) =>
    Object.fromEntries(points.map((age) => [age, { link: { lower: 0, upper: 1 }, start: 0.5 }])),
  curve: ({ points }, values) => points.map((age) => values[age]),
};

/** The built-in forms of selectivity, by their names in a model file. */
export const selectivityForms: Readonly<Record<string, SelectivityForm>> = {
  "age-specific": ageSpecific,
  logistic: logisticForm("age", "rising"),
  "decreasing-logistic": logisticForm("age", "falling"),
  "double-logistic": doubleLogistic,
  "double-normal": doubleNormal("age"),
  "scaled-logistic": scaledLogistic("age"),
  "length-logistic": logisticForm("length", "rising"),
  "length-decreasing-logistic": logisticForm("length", "falling"),
  "length-double-normal": doubleNormal("length"),
  "length-scaled-logistic": scaledLogistic("length"),
};
