import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { Assessment } from "../../src/index.js";
import { fit, simulated } from "../small-stock.js";

/** As release 0.1.0 would have stored it: with no revision, and with this change to its result. */
function storedEarlier(assessment, spoil = () => {}) {
  const result = structuredClone({ ...assessment.result, revision: undefined });
  spoil(result);
  return Assessment.restore({ ...JSON.parse(JSON.stringify(assessment)), result }).result;
}

test("advice that is now known to be wrong is worked out again, and says so", () => {
  const assessment = fit(simulated({ referencePoints: {}, catchOptions: { spr: [1] } }));
  const { catchOptions, warnings } = storedEarlier(assessment, (result) =>
    Object.assign(result.catchOptions[0].spr, { overfishing: 0 }),
  );
  expectClose(catchOptions[0].spr.overfishing, 0.5, 1e-4);
  expect(warnings).toMatchObject([
    { name: "earlier-release", message: expect.stringMatching(/risks of catch options/) },
  ]);
});

test("advice that was right is left as it was stored", () => {
  const assessment = fit(simulated({ referencePoints: {} }));
  const { referencePoints, warnings } = storedEarlier(assessment, (result) =>
    Object.assign(result.referencePoints.spr.static.f, { value: 9 }),
  );
  expect([referencePoints.spr.static.f.value, warnings]).toEqual([9, undefined]);
});
