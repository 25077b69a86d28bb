import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { fit, simulated, unfitted } from "../../assessment/tests/small-stock.js";
import { stochasticProjections } from "../src/index.js";

test("the futures of a projection start about its estimate, and spread", async () => {
  const { ssb } = (await stochasticProjections(fitOf("stock"), { replicates: 60 })).scenarios.f40;
  expectClose(ssb[0].median, fitOf("stock").result.projections.f40.ssb.value[0], 0.03);
  expect(ssb[4].p95 / ssb[4].p05).toBeGreaterThan(ssb[0].p95 / ssb[0].p05);
});

test("futures that cannot give their catch count in the quantiles", async () => {
  const assessment = fit(simulated(), { projections: { c: { years: 15, fishing: { catch: 21000 } } } });
  const { c } = (await stochasticProjections(assessment, { replicates: 60 })).scenarios;
  expect(c.stopped).toBeGreaterThan(30);
  expectClose(c.catch[0].median, 21000);
  expect(c.catch.at(-1).median).toBeLessThan(20000);
});

test("each region has its own F, and the years are those projected", async () => {
  const assessment = fitOf("regions").withAdvice({ projections: { held: { years: 2, fishing: "last" } } });
  const { years, regions } = (await stochasticProjections(assessment, { replicates: 3 })).scenarios.held;
  expect(years).toEqual([1, 2].map((k) => assessment.model.years[1] + k));
  for (const [name, { fbar }] of Object.entries(assessment.result.regions))
    expectClose(regions[name].fbar[1].median, fbar.value.at(-1));
});

test("such a future fishes as hard as it may, and one whose rule has no answer fishes as it did the year before", async () => {
  const projections = { c: { years: 1, fishing: { catch: 1e6 } }, spr: { years: 1, fishing: "spr" } };
  // Fish that spawn before they are caught leave more than 1% at any F.
  const change = {
    projections,
    fbarAges: [6],
    referencePoints: { percentSpr: 1 },
    stocks: { s: { maturity: 1, spawningTime: 0 } },
  };
  const assessment = fit(simulated(), change);
  const { c, spr } = (await stochasticProjections(assessment, { replicates: 2 })).scenarios;
  expectClose([c.fbar[0].median, spr.fbar[0].median], [10, assessment.result.fbar.value.at(-1)]);
});

test("a model without estimates has its own years drawn too, and one region has no table of its own", async () => {
  const { model, values } = unfitted(simulated(), { projections: { p: { years: 1, fishing: "last" } } });
  const [kept, drawn] = await Promise.all(
    [{ model, values }, { model }].map(
      async (truth) => (await stochasticProjections(truth, { replicates: 5 })).scenarios.p,
    ),
  );
  expect([kept.ssb[0].p95 === kept.ssb[0].p05, drawn.ssb[0].p95 > 1.05 * drawn.ssb[0].p05]).toEqual([true, true]);
  expect([kept.regions, kept.risks]).toEqual([undefined, undefined]);
});

test.each([
  [{}, {}, /projections: is missing/],
  [{ projections: { p: {} } }, { estimates: true }, /only from a fit with standard errors/],
  [
    { projections: { p: { fishing: { pStar: 0.4 } } } },
    {},
    /projections.p: cannot be simulated, since the rule needs standard errors/,
  ],
  [{ projections: { p: { fishing: { rebuildBy: 2030 } } } }, {}, /projections.p: cannot be simulated/],
])("what cannot be simulated is refused (%#)", async (change, options, message) => {
  await expect(stochasticProjections(unfitted(simulated(), change), options)).rejects.toThrow(message);
});

test("nor are the estimates drawn from a fit that has errors, but has not converged", async () => {
  const confounded = fit(simulated(), {
    selectivity: { i: { form: "age-specific", value: 0.5 } },
    projections: { p: {} },
  });
  expect(confounded.toJSON().estimates).toMatchObject({ converged: false, uncertainty: {} });
  await expect(stochasticProjections(confounded, { estimates: true })).rejects.toThrow(/until it converges/);
});
