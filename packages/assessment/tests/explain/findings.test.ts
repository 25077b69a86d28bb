import { describe, expect, test } from "vitest";
import { fitted } from "../examples.js";

describe("a fit says what went wrong", () => {
  test("when every age of a survey is free along with its catchability", () => {
    const { converged, explanations } = fitted("basic", { "selectivity.spring": { form: "age-specific" } }).result;
    const found = explanations.find(({ kind }) => kind === "confounded");
    expect(converged).toBe(false);
    expect(found.message).toMatch(/indices.spring.catchability/);
    expect(found.message).toMatch(/selectivity.spring/);
  });

  test("when a Dirichlet-multinomial meets multinomial data, and keeps every other error", () => {
    const { converged, explanations, ssb } = fitted("basic", {
      "fleets.trawl.ageComposition": { data: "trawl-ages.csv", sampleSize: 20, likelihood: "dir-mult" },
    }).result;
    expect(converged).toBe(true);
    expect(explanations).toMatchObject([
      { kind: "limit", failure: false, parameters: ["fleets.trawl.ageComposition.concentration"] },
    ]);
    expect(ssb.logSe.every((se) => se > 0)).toBe(true);
  });

  test("when an sd runs to 0", () => {
    const { converged, explanations } = fitted("basic", {
      "indices.autumn.catchability": { deviations: { year: "iid" } },
      "indices.autumn.sdScale": 3,
    }).result;
    expect(converged).toBe(true);
    expect(explanations).toMatchObject([{ kind: "limit", parameters: ["indices.autumn.catchability.deviations.sd"] }]);
  });
});
