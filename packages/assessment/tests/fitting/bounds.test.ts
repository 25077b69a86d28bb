import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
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
