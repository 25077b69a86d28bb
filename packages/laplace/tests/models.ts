// Small models whose marginal likelihoods have closed forms.
import { add, mul } from "@wham-ts/autodiff";
import { determinant, inverse, Matrix } from "ml-matrix";
import { estimate, normal, Random } from "../src/index.js";

export function groupedData(groups, size, { between = 1, seed = 1 } = {}) {
  const random = new Random(seed);
  return Array.from({ length: groups }, () => {
    const effect = between * random.normal();
    return Array.from({ length: size }, () => 3 + effect + 0.5 * random.normal());
  });
}

/** y[g][i] ~ N(mean + effect[g], within²). An sd that is given is known. */
export const oneWay =
  (data, known = {}) =>
  (context) => {
    const mean = context.fixed("mean", { start: 0 });
    const between = known.between ?? context.fixed("between", { start: 1, link: "log", variance: true });
    const within = known.within ?? context.fixed("within", { start: 1, link: "log" });
    const levels = data.map((values, group) => {
      const level = add(mean, context.latent({ name: "effect", at: { group } }, normal(0, between)));
      values.forEach((y, i) => void context.observe({ name: "y", at: { group, i } }, y, normal(level, within)));
      return level;
    });
    return { mean: estimate(mean), between: estimate(between), within: estimate(within), levels: estimate(levels) };
  };

/** An AR1 state with unit innovations, seen with an error of sd 0.5. */
export const stateSpace = (data, rho) => (context) => {
  let state = 0;
  data.forEach((y, t) => {
    state = context.latent({ name: "state", at: { t } }, normal(mul(rho, state), 1));
    context.observe({ name: "y", at: { t } }, y, normal(state, 0.5));
  });
  return state;
};

export function multivariateNormalNll(residuals, covariance) {
  const matrix = new Matrix(covariance);
  const r = Matrix.columnVector(residuals);
  const form = r.transpose().mmul(inverse(matrix)).mmul(r).get(0, 0);
  return (residuals.length * Math.log(2 * Math.PI) + Math.log(determinant(matrix)) + form) / 2;
}
