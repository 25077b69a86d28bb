import { exportModel } from "@wham-ts/model";
import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { fitOf } from "../../assessment/tests/examples.js";
import { opened, startOf } from "./importing.js";

test.each(["stock", "regions", "growth"])("%s, written out and read again, is the same model", (name) => {
  const { model, result } = fitOf(name);
  expectClose(startOf(opened(exportModel(model, "A copy"))).jointNll, result.start.jointNll);
});
