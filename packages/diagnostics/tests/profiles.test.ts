import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf, fitted } from "../../assessment/tests/examples.js";
import { fit, simulated, unfitted } from "../../assessment/tests/small-stock.js";
import { profile } from "../src/index.js";

test("at the end of a profile's interval, the nll has risen by 1.92", async () => {
  const path = "stocks.groundfish.survival.deviations.sd";
  const {
    [path]: { interval },
  } = await profile(fitOf("basic"), { parameters: [path] });
  for (const end of interval)
    expectClose(fitted("basic", { [path]: end }).result.nll - fitOf("basic").result.nll, 1.92, 0.02);
});

test.each([
  ["stocks.s.recruitment.men", /is not a parameter of this model. Did you mean "stocks.s.recruitment.mean"/],
  ["stocks.s.naturalMortality", /has a prior, and is integrated out/],
  ["indices.i.sdScale", /is known in this fit/],
])("%s cannot be profiled, and is told why", async (path, message) => {
  const assessment = fit(simulated(), { stocks: { s: { naturalMortality: { value: 0.25, prior: { sd: 0.1 } } } } });
  await expect(profile(assessment, { parameters: [path] })).rejects.toThrow(message);
});

test("a misspelt name is matched only against what is estimated, and a parameter stands for all its elements", async () => {
  const assessment = fit(simulated(), { stocks: { s: { naturalMortality: { value: 0.25, prior: { sd: 0.1 } } } } });
  const refusal = await profile(assessment, { parameters: ["stocks.s.naturalMortalty"] }).catch(
    ({ message }) => message,
  );
  expect(refusal).not.toMatch(/naturalMortality/);
  expect(Object.keys(await profile(assessment, { parameters: ["selectivity.f"] }))).toHaveLength(2);
});

test("a parameter of which only some elements are estimated is offered too", async () => {
  const assessment = unfitted(simulated(), { selectivity: { i: { estimate: ["width"] } } });
  await expect(profile(assessment, { parameters: ["selectivity.ii"] })).rejects.toThrow(/Did you mean "selectivity.i"/);
});
