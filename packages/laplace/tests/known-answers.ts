import { average } from "@wham-ts/tooling/testing";
import { fit } from "../src/index.js";
import { groupedData, oneWay } from "./models.js";

export const series = [0.3, 1.2, 2.4, -0.7, 0.1, 3];
export function kalman(data, rho) {
  let [mean, spread] = [0, 0];
  const residuals = data.map((y) => {
    [mean, spread] = [rho * mean, rho ** 2 * spread + 1];
    const residual = (y - mean) / Math.sqrt(spread + 0.25);
    [mean, spread] = [mean + (spread / (spread + 0.25)) * (y - mean), (spread * 0.25) / (spread + 0.25)];
    return residual;
  });
  return { residuals, mean, spread };
}

export const data = groupedData(8, 4);
export const linear = fit(oneWay(data, { between: 1, within: 0.5 }));
export const [centre, sd] = [average(data.flat()), Math.sqrt((1 + 0.25 / 4) / 8)];
