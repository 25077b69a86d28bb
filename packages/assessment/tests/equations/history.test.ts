import { withFleetFactors } from "@wham-ts/reference-points";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { aManagedYearOn, History } from "../../src/equations/history.js";
import { fit, simulated } from "../small-stock.js";
import { cod, RESIDENT, run } from "../two-regions.js";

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

test("without a curve, the recruits expected are the year's own if they are annual, and else the last year's", () => {
  const historyOf = (recruitment) =>
    run(1, cod({ recruitment: { mean: null, ...recruitment } })).population.histories[0];
  const [annual, walk] = ["annual", "random-walk"].map((model) => historyOf({ model }));
  expectClose(
    [annual.expectedRecruitment(3), walk.expectedRecruitment(3)],
    [annual.recruitment(3), walk.recruitment(2)],
  );
});

test("fish of age 0 and the fishing on their parents agree within a few passes, and others need one", () => {
  const passes = (first) => {
    const recruitment = { model: "beverton-holt", mean: null, alpha: 1.2, beta: 1e-5 };
    const { population } = run(0, { ages: [first, first + 3] }, RESIDENT, cod({ recruitment, spawningTime: 0.9 }));
    const before = population.histories.map(({ life, states }) => new History(life, states.slice(0, -1)));
    const usual = population.conditions.at(-1);
    let count = 0;
    aManagedYearOn(before, usual, () => ++count && withFleetFactors(usual, [2]));
    return count;
  };
  expect([passes(0), passes(1)]).toEqual([4, 1]);
});
