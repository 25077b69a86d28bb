import { expect, test } from "vitest";
import { fitModel, fitReport, savedFit } from "wham/browser";
import { modelOf } from "../../src/engine/loading.js";
import { inThePagesWords } from "../../src/results/wording.js";
import { small } from "../projects.js";

const noticesOf = (assessment) =>
  inThePagesWords(fitReport(savedFit(assessment)))
    .sections[0].items.flatMap(({ lines = [] }) => lines)
    .join("\n");

test("the overview names the page's controls, not a command, for the advice that a fit lacks", () => {
  const fit = fitModel(modelOf({ ...small(), text: small().text.replace(/referencePoints.*/, "") }));
  const [bare, judged] = [fit, fit.withAdvice({ referencePoints: {} })].map(noticesOf);
  expect(bare).toContain("set Reference points to yes");
  expect(judged).toContain("set Catch options to yes");
  expect(bare + judged).not.toContain("wham project");
});
