import { Problem } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";
import { fit, simulated, WARMING, YEARS } from "../small-stock.js";

test("a polynomial of a latent covariate is fitted from a start whose misfit would make its states collapse", () => {
  const effects = [{ covariate: "t", degree: 2, value: [0.3, -0.3] }];
  const file = simulated({
    covariates: { t: { data: { year: YEARS, value: WARMING, sd: 0.3 } } },
    stocks: { s: { naturalMortality: { value: 0.25, estimate: false, effects } } },
  });
  const smaller = fit(file, { fleets: { f: { catch: { value: file.fleets.f.catch.value.map((x) => x / 50) } } } });
  expect(smaller.fit.converged).toBe(true);
  expectClose(smaller.fit.nll, fit(file).fit.nll, 1e-8);
});

test("a search that gets nowhere is tried again near the data, and still reports the model's own start", () => {
  const file = simulated();
  const usual = fit(file).result;
  const search = Problem.prototype.fit;
  const spy = vi.spyOn(Problem.prototype, "fit").mockImplementationOnce(function (options) {
    return search.call(this, { ...options, iterations: 1, retry: false });
  });
  const { converged, remedies, start, ssb } = fit(file).result;
  spy.mockRestore();
  expect([converged, remedies]).toEqual([true, ["restarted near the data"]]);
  expectClose([start.nll, ssb.value, ssb.logSe], [usual.start.nll, usual.ssb.value, usual.ssb.logSe], 1e-4);
});
