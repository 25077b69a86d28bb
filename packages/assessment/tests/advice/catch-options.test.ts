import { expectClose } from "@wham-ts/tooling/testing";
import { expect, test } from "vitest";
import { fitOf } from "../examples.js";
import { fit, simulated } from "../small-stock.js";

test("a catch option is the projection that it stands for", () => {
  const {
    catchOptions: [option],
    projections,
  } = fitOf("stock").advise({ catchOptions: { f: [0.3] }, projections: { same: { years: 2, fishing: { f: 0.3 } } } });
  expectClose([option.catch.value, option.ssb.value], [projections.same.catch.value[0], projections.same.ssb.value[1]]);
  const { fRatio } = fitOf("stock").advise({
    projections: { taken: { years: 1, fishing: { catch: option.catch.value } } },
  }).projections.taken.status.spr;
  expectClose([option.spr.fRatio.value, option.spr.fRatio.logSe], [fRatio.value, fRatio.logSe], 1e-7);
});

test("an option's risks are those of taking its catch, whichever rule gave that", () => {
  const assessment = fit(simulated({ referencePoints: {}, catchOptions: { spr: [1] } }));
  const [byRule] = assessment.result.catchOptions;
  const [byCatch] = assessment.advise({ catchOptions: { catch: [byRule.catch.value] } }).catchOptions;
  expectClose([byRule.spr.overfishing, byRule.spr.overfished], [byCatch.spr.overfishing, byCatch.spr.overfished], 1e-6);
  // The catch of F40% itself is as likely to be too much as too little.
  expectClose([byRule.spr.fRatio.value, byRule.spr.overfishing], [1, 0.5], 1e-4);
  expect(byRule.spr.fRatio.logSe).toBeGreaterThan(0.05);
});
