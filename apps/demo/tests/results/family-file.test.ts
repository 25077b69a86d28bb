import { expect, test } from "vitest";
import { loadFamily } from "wham/browser";
import { modelOf } from "../../src/engine/loading.js";
import { filesOf } from "../../src/files/references.js";
import { treeOf } from "../../src/model/tree.js";
import { firstFamily, withChoice } from "../../src/results/family-file.js";
import { answering, choiceOf, example } from "../projects.js";

const substance = ({ warnings, origin, name, ...rest }) => rest;

test.each([
  ["stock", "Stock groundfish: M", "0.3"],
  ["stock", "Stock groundfish: M deviations", "independent years"],
  ["stock", "Stock groundfish: Recruitment", "annual"],
  ["stock", "Selectivity spring: Form", "age-specific"],
  ["stock", "Fleet trawl: F at age", "a random walk at each age"],
  ["regions", "Movement of north: Move southward is", "known"],
  ["flounder", "Stock flounder: M", "0.3"],
  ["flounder", "Selectivity sorting: Form", "age-specific"],
])("in a family of %s, %s as %s is the model that the control makes", (name, id, answer) => {
  const project = example(name);
  const content = withChoice(firstFamily(project), treeOf(project.text), choiceOf(project, id), [answer]);
  const { members } = loadFamily({ name: "family.yaml", content }, { files: filesOf(project) });
  expect(members.map(({ model }) => substance(model))).toEqual(
    [project, answering(project, [id, answer])].map((each) => substance(modelOf(each))),
  );
});
