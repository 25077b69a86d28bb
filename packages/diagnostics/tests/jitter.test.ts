import { expect, test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { jitter } from "../src/index.js";

test("jitter finds the optimum again", async () => {
  expect(await jitter(fitOf("regions"), { replicates: 3 })).toMatchObject({ converged: 3, same: 3, better: 0 });
});
