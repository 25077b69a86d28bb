import { expectClose } from "@wham-ts/tooling/testing";
import { test } from "vitest";
import { atStart, rowsOf } from "../examples.js";

test("a known covariate is used as it is given", () => {
  const { indices } = atStart("stock", {
    projections: undefined,
    "covariates.temperature": { data: "temperature.csv", process: "known" },
    "indices.spring.catchability": { value: 500, effects: [{ covariate: "temperature", value: 2 }] },
  });
  expectClose(
    indices.spring.catchability,
    rowsOf("stock", "temperature.csv")
      .slice(1)
      .map(([, x]) => 1000 / (1 + Math.exp(-2 * x))),
  );
});
