import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { composition, compositionLikelihoods } from "../src/index.js";
import { N, P } from "./sample.js";

test("the Dirichlet-multinomial tends to the multinomial, without a step or a loss of digits on the way", () => {
  const density = (name, parameters) =>
    composition(compositionLikelihoods[name], P, parameters).logDensity({ n: N, amounts: [3, 15, 14, 8] });
  const excess = (concentration) =>
    concentration * (density("dir-mult", { concentration }) - density("multinomial", {}));
  // To first order in 1/α it is Σ x(x − 1)/2p − n(n − 1)/2.
  const limit = 3 / 0.1 + 105 / 0.3 + 91 / 0.4 + 28 / 0.2 - 780;
  for (const concentration of [9e3, 2e4, 6e4, 2e5]) expectClose(excess(concentration), limit, 50 / concentration);
  expectClose(excess(1e9), limit, 1e-4);
});
