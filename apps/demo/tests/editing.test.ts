import { expect, test } from "vitest";
import { filesIn, jsonSchema, loadModel } from "wham/browser";
import { examples } from "wham/examples";
import { choicesIn } from "../src/model/choices.js";
import { placeAtEnd } from "../src/model/completion.js";

test.each([
  ["stocks:\n  cod:\n    weight: 1\n    ", ["stocks", "cod"], false],
  ["stocks:\n  cod:\n    weight: 1\n", [], false],
  ["a:\n  b: { c: [1, 2], d: { e: 1 }, ", ["a", "b"], false],
  ["a:\n  b: { c: [1, 2], model: ", ["a", "b", "model"], true],
  ["a:\n  effects:\n    - { lag: 1, ", ["a", "effects"], false],
])("the end of %j is placed", (text, path, isValue) => {
  expect(placeAtEnd(text)).toEqual({ path, isValue });
});

test.each(["stock", "regions", "growth", "sam"])(
  "each option of each choice in %s is read back, and gives a valid model",
  (name) => {
    const { files } = examples[`example-${name}`];
    const schema = jsonSchema();
    const choices = (text) =>
      new Map(
        choicesIn(text, schema).flatMap(({ title, choices: own }) =>
          own.map((choice) => [`${title} ${choice.label}`, choice]),
        ),
      );
    for (const [label, { options, choose }] of choices(files["model.yaml"]))
      for (const option of options) {
        const content = choose(option);
        expect(choices(content).get(label).current, label).toBe(option);
        expect(
          () => loadModel({ name: "model.yaml", content }, { files: filesIn(files) }),
          `${label}: ${option}`,
        ).not.toThrow();
      }
  },
);
