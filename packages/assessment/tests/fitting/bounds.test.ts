import { Problem } from "@wham-ts/laplace";
import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test, vi } from "vitest";
import { fit, simulated } from "../small-stock.js";

const file = simulated();
const inMillionths = (catchability) =>
  fit(file, { indices: { i: { catchability, data: { value: file.indices.i.data.value.map((each) => 1e6 * each) } } } })
    .result;

test("the default bound of catchability does not decide the size of the stock", () => {
  const { ssb, remedies } = inMillionths({});
  expectClose(ssb.value, fit(file).result.ssb.value, 1e-4);
  expect(remedies).toContain("widened a bound");
});

test("a bound that is written is kept", () => {
  expect(inMillionths({ upper: 1000 }).indices.i.catchability[0]).toBeLessThanOrEqual(1000);
});

test.each([1e6, 1e13])("with an index %d times as large, no search is made against the bound", (k) => {
  const spy = vi.spyOn(Problem.prototype, "fit");
  const { result } = fit(file, {
    indices: { i: { data: { value: file.indices.i.data.value.map((each) => k * each) } } },
  });
  const searches = spy.mock.calls.length;
  spy.mockRestore();
  expect(searches).toBe(1);
  expectClose(result.ssb.value, fit(file).result.ssb.value, 1e-4);
});

test("a bound that only the start would press on stays as it is", () => {
  const { model, result } = fit(file, {
    stocks: { s: { initialNumbers: { value: 400 }, recruitment: { mean: { value: 400 } } } },
    indices: { i: { data: { value: file.indices.i.data.value.map((each) => 1000 * each) } } },
  });
  expect(model.indices[0].catchability.parameter.elements[0].link.upper).toBe(1000);
  expectClose(result.ssb.value, fit(file).result.ssb.value, 1e-4);
});
