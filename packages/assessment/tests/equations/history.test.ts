import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fit, simulated } from "../small-stock.js";

test("fish of age 0 are born of the spawners that their own year's fishing leaves, and count in its catch", () => {
  const recruitment = { model: "beverton-holt", mean: null, alpha: 1.2, beta: 1e-5, deviations: { sd: 0.2 } };
  const assessment = fit(
    simulated({
      ages: [0, 5],
      stocks: { s: { spawningTime: 0.9, recruitment } },
      selectivity: { f: { value: [0.5, 1] } },
    }),
  );
  const amount = assessment.result.ssb.value.at(-1);
  const project = (rule) => assessment.advise({ projections: { p: { years: 1, fishing: rule } } }).projections.p;
  for (const rule of [{ catch: amount }, "average"]) {
    const { ssb, stocks, catch: taken } = project(rule);
    const [spawners] = ssb.value;
    expectClose(stocks.s.recruitment.value, [(1.2 * spawners) / (1 + 1e-5 * spawners)], 1e-10);
    if (rule.catch) expectClose([taken.value[0] / amount, taken.logSe[0]], [1, 0], 1e-8);
    expect(ssb.logSe[0]).toBeGreaterThan(0);
  }
});
