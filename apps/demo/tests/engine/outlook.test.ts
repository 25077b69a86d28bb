import { percent } from "@wham-ts/report/summary";
import { expect, test } from "vitest";
import { fitModel } from "wham/browser";
import { modelOf } from "../../src/engine/loading.js";
import { outlook, recent } from "../../src/engine/outlook.js";
import { small } from "../projects.js";

// Spawning on 1 January makes next year's SSB free of that year's fishing, which the two continue in different ways.
const fit = fitModel(modelOf({ ...small(), text: small().text.replace("spawningTime: 0.25", "spawningTime: 0") }));

test.each([
  [{}, "spr", /which is 50% of SSB40%/],
  [{ overfishedBelow: 0.9 }, "spr", /which is 90% of SSB40%/],
  [{ given: { ssbTarget: 180000, fbarTarget: 0.2 } }, "given", /Fbar above the given 0.2.*SSB below 90,000 t/],
])("with %j the risks of a catch are those of the catch options", (referencePoints, kind, caption) => {
  const assessment = fit.withAdvice({ referencePoints, catchOptions: { catch: [24000] } });
  const { overfishing, overfished } = assessment.result.catchOptions[0][kind];
  const { table } = outlook(assessment, [{ by: "catch", value: 24000 }]);
  expect([table.rows[0].at(-2), table.rows[1].at(-1)]).toEqual([percent(overfishing), percent(overfished)]);
  expect(overfishing).toBeGreaterThan(0.02);
  expect(table.caption).toMatch(caption);
});

test("a rule is offered only where the fit can follow it", () => {
  expect(Object.keys(recent(fit).rules)).toEqual(["f", "fbar", "catch", "spr"]);
  const agreed = fit.withAdvice({ referencePoints: { given: { ssbTrigger: 1000, fbarTarget: 0.25 } } });
  expect(recent(agreed).rules.ices).toBeDefined();
  expect(outlook(agreed, [{ by: "ices", value: 1 }]).table.rows[0].at(-3)).toMatch(/^0\.250/);
});
