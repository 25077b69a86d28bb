import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { catchesOf, takingCatch } from "../src/index.js";
import { growing } from "./stocks.js";

test("a catch that is asked for is taken", () => {
  const numbers = [[[900], [400], [200], [90], [70]]];
  expectClose(catchesOf(takingCatch(growing(), numbers, 300), numbers), [300], 1e-9);
  expect(takingCatch(growing(), numbers, 1e5).reason).toMatch(/more than the stock can give/);
});
