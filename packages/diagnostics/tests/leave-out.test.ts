import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fitOf, fitted } from "../../assessment/tests/examples.js";
import { leaveOut } from "../src/index.js";

test("leaving an index out is fitting without it", async () => {
  const { without } = await leaveOut(fitOf("basic"));
  expectClose(without.autumn.ssb, fitted("basic", { "indices.autumn": undefined }).result.ssb.value, 1e-5);
});
