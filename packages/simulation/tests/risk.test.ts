import { resolveModel } from "@wham-ts/model";
import { expect, test } from "vitest";
import { filesOf, textOf } from "../../assessment/tests/examples.js";
import { loadRiskStudy, riskAnalysis } from "../src/index.js";

test("in a tiny risk analysis, ignoring strong variation underestimates the growth rate", async () => {
  const name = "rockfish/rockfish.yaml";
  const operatingModels = {
    strong: { rho: 0.33, effects: { asymptoticLength: -0.3, rate: 0.3 }, indices: ["none", "exact"] },
  };
  const risk = loadRiskStudy(
    { format: 1, study: "growth-index", model: name, operatingModels },
    { model: () => resolveModel({ name, content: textOf(name) }, { files: filesOf(name) }) },
  );
  const [none, exact] = (await riskAnalysis(risk, { replicates: 1 })).scenarios.map(
    ({ errors }) => errors["stocks.rockfish.growth.rate"].median,
  );
  expect(none).toBeLessThan(-0.3);
  expect(Math.abs(exact)).toBeLessThan(0.15);
});
