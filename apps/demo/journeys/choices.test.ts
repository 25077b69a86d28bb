import { expect, test } from "vitest";
import { fitModel } from "wham/browser";
import { check, modelOf } from "../src/engine/loading.js";
import { answering, everyOption } from "../tests/projects.js";

const offered = everyOption().map(({ name, project, choice, option }) => [
  name,
  choice.id,
  option,
  answering(project, [choice.id, option]),
]);

// The page takes back a choice that leaves a fault, and the quick tests say which those are.
test.each(offered.filter(([, , , project]) => check(project).faults.length === 0))(
  "%s converges with %s as %s",
  (_name, _id, _option, project) => {
    const model = modelOf(project);
    const { result } = fitModel({
      ...model,
      advice: { ...model.advice, referencePoints: false, projections: [], catchOptions: [] },
    });
    expect(result.converged, JSON.stringify(result.explanations)).toBe(true);
  },
);
