import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "@wham-ts/tooling/command";
import { forAll } from "@wham-ts/tooling/testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { borrowing, optionsOf } from "../../src/choices/all.js";
import { valuesIn } from "../../src/choices/chooser.js";
import { PLACES, placeOf } from "../../src/choices/manual.js";
import { check, modelOf } from "../../src/engine/loading.js";
import { helpAt } from "../../src/model/schema.js";
import { at, treeOf } from "../../src/model/tree.js";
import { answering, choiceOf, choicesOf, EXAMPLES, everyOption, example, schema, small } from "../projects.js";

const written = (project, path) => at(treeOf(project.text), path.split("."));

// The flounder's tags are found where only a move within the season can have brought them. The page takes that choice back.
const TAKEN_BACK = ["flounder", "Movement of flounder: Timing", "sequential"].join();

test.each(everyOption().map(({ name, project, choice, option }) => [name, choice.id, option, choice.current, project]))(
  "in %s, %s as %s is read back and gives a sound model, and going back gives the model as it was",
  (name, id, option, current, project) => {
    const changed = answering(project, [id, option]);
    expect(choiceOf(changed, id).current).toBe(option);
    expect(optionsOf(choiceOf(changed, id), changed)).toContain(current);
    expect(answering(changed, [id, current]).text).toBe(project.text);
    const noted = { ...changed, text: `${changed.text}# a note\n` };
    expect(treeOf(answering(noted, [id, current]).text)).toEqual(treeOf(project.text));
    const { faults, warnings } = check(changed);
    const isSound = faults.length === 0 && warnings.every((each) => each.name !== "confounded");
    expect(isSound).toBe([name, id, option].join() !== TAKEN_BACK);
  },
);

test("any few options, one after another, leave a sound model", () => {
  const start = example("stock");
  forAll(
    fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 6, maxLength: 6 }),
    (picks) => {
      const taken = [];
      const project = picks.reduce((own, [k, j]) => {
        const choices = choicesOf(own).filter(({ options, path }) => options && (k % 3 === 0 || path[0] === "stocks"));
        const choice = choices[k % choices.length];
        const options = optionsOf(choice, own);
        taken.push([choice.id, options[j % options.length]]);
        return answering(own, taken.at(-1));
      }, start);
      expect(check(project).faults, taken.join("; ")).toEqual([]);
    },
    25,
  );
});

test("a form comes back with its values after other forms, and other changes stay", () => {
  const own = "{ form: age-specific, value: [0.1, 0.5, 1, 1, 1, 1, 1, 1], estimate: [1, 2] }";
  const project = { ...small(), text: small().text.replace("spring: { value: [2, 1] }", `spring: ${own}`) };
  const id = "Selectivity spring: Form";
  const back = answering(
    project,
    [id, "logistic"],
    ["Stock groundfish: M", "0.3"],
    [id, "double-logistic"],
    [id, "age-specific"],
  );
  expect(back.text).toBe(project.text.replace("naturalMortality: 0.2", "naturalMortality: 0.3"));
});

test("a known M stays known through deviations, and a typed value outlasts a change of mind", () => {
  const [value, way, deviations] = ["M", "M is", "M deviations"].map((label) => `Stock groundfish: ${label}`);
  const path = "stocks.groundfish.naturalMortality";
  const varying = answering(small(), [deviations, "independent years"], [value, "0.3"]);
  expect(written(varying, path)).toEqual({ value: 0.3, estimate: false, deviations: { year: "iid" } });
  expect(written(answering(varying, [deviations, "none"]), path)).toBe(0.3);
  const known = answering(
    small(),
    [way, "estimated"],
    [deviations, "correlated years"],
    [value, "0.25"],
    [way, "known"],
  );
  expect(written(known, path)).toEqual({ value: 0.25, estimate: false, deviations: { year: "ar1" } });
});

test("a walk of F gives back a block of any name, and leaves no other", () => {
  const text = small()
    .text.replace("trawl: { value", "block-1: { value")
    .replace("selectivity: trawl", "selectivity: block-1");
  const id = "Fleet trawl: F at age";
  const back = answering(
    { ...small(), text },
    [id, "a random walk at each age"],
    ["Status: Percent SPR", "30"],
    [id, "a yearly F times a selectivity"],
  );
  expect(treeOf(back.text)).toEqual({ ...treeOf(text), referencePoints: { percentSpr: 30 } });
});

test("deviations keep their sd when only their correlation changes", () => {
  const project = { ...small(), text: small().text.replace("model: mean", "model: mean, deviations: { sd: 0.4 }") };
  const id = "Stock groundfish: Recruitment deviations";
  expect(choiceOf(project, id).current).toBe("independent years");
  const changed = answering(project, [id, "correlated years"]);
  expect(written(changed, "stocks.groundfish.recruitment.deviations")).toEqual({ year: "ar1", sd: 0.4 });
});

test("given points, a rule and an interim catch reach the model", () => {
  const given = [
    ["Status: Given SSB trigger", "30000"],
    ["Status: Given Fbar target", "0.25"],
  ];
  const asked = [
    ["Advice: Catch options", "yes"],
    ["Advice: ICES's rule", "yes"],
    ["Advice: Interim catch", "15000"],
    ["Advice: P*", "0.4"],
  ];
  const project = answering(small(), ...given, ...asked);
  expect(written(project, "catchOptions")).toEqual({ ices: true, interim: { catch: 15000 }, pStar: [0.4] });
  expect(modelOf(project).advice.settings.given).toEqual({ ssbTrigger: 30000, fbarTarget: 0.25 });
  expect(written(answering(project, ["Advice: Interim catch", ""]), "catchOptions.interim")).toBeUndefined();
});

test.each([
  ["0.4, 0.3 0.2", [0.4, 0.3, 0.2]],
  ["[0.4,0.3]", [0.4, 0.3]],
  ["4,5,6", [4, 5, 6]],
  ["0,0.1", [0, 0.1]],
  ["1e3; 2", [1000, 2]],
  // Neither is taken for a list, or for a number that was perhaps not meant.
  ["0,2", ["0,2"]],
  ["15,000", ["15,000"]],
])("%s is typed for %j", (answer, values) => expect(valuesIn(answer)).toEqual(values));

test("a file that takes keys from elsewhere gets no controls", () => {
  for (const text of [
    "extends: base.yaml\nstocks: { cod: {} }",
    "asap3: cod.dat\nstocks: { cod: {} }",
    "stocks: { a: &x { weight: 1 }, b: *x }",
  ]) {
    expect(borrowing(text)).toBeDefined();
    expect(choicesOf({ text })).toEqual([]);
  }
});

test("each choice has its own line of help, and leads to a heading that the manual has", () => {
  for (const { id, path, about = path } of EXAMPLES.flatMap((name) => choicesOf(example(name))))
    expect(helpAt(schema, about), id).toMatch(/\w/);
  expect(helpAt(schema, ["referencePoints", "given", "ssbLimit"])).toMatch(/Blim/);
  expect(placeOf(["stocks", "tags", "recruitment", "shares", "north"])).toBe("structure.html#shared-recruitment");
  for (const place of [...Object.values(PLACES), placeOf(["peels"]), "workbench.html#a-new-model-from-pasted-tables"]) {
    const [page, anchor] = place.split(".html#");
    const headings = readFileSync(join(root, "docs", `${page}.md`), "utf8").match(/(?<=^#+ ).*/gm);
    expect(
      headings.map((text) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      ),
      place,
    ).toContain(anchor);
  }
});
