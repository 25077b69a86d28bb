// Projects for the tests, and ways to change them as the controls do.
import { jsonSchema } from "wham/browser";
import { examples } from "wham/examples";
import { choicesIn, choose } from "../src/choices/all.js";

export const schema = jsonSchema();

export const EXAMPLES = ["stock", "sam", "regions", "growth", "flounder"];

export function example(name) {
  const { main, files } = examples[`example-${name}`];
  const { [main]: text, ...others } = files;
  return { main, text, files: others };
}

export const choicesOf = ({ text }) => choicesIn(text, schema).flatMap(({ choices }) => choices);
export const choiceOf = (project, id) => choicesOf(project).find((each) => each.id === id);

/** Answers are pairs of a choice's id and an option. */
export const answering = (project, ...answers) =>
  answers.reduce((own, [id, answer]) => choose(own, choiceOf(own, id), answer, schema), project);

/** Every option that the examples are offered. One that an earlier example or another fleet has had is passed over. */
export function everyOption() {
  const seen = new Set();
  return EXAMPLES.flatMap((name) => {
    const project = example(name);
    return choicesOf(project).flatMap((choice) =>
      (choice.options ?? []).flatMap((option) => {
        const kind = `${choice.path[0]} ${choice.label} ${choice.current} ${option}`;
        if (option === choice.current || seen.has(kind)) return [];
        seen.add(kind);
        return [{ name, project, choice, option }];
      }),
    );
  });
}

/** The groundfish over its last 15 years, with no process but recruitment, which is fitted in a moment. */
export function small() {
  const project = example("basic");
  const text = project.text
    .replace("[1985, 2024]", "[2010, 2024]\nacknowledge: [unused-years]")
    .replace(/ {4}survival: .*\n/, "");
  return { ...project, text: `${text}\nreferencePoints: { percentSpr: 40 }\n` };
}

/** The same with a selectivity that cannot be told from its catchability, so that no fit converges. */
export const confounded = () => ({
  ...small(),
  text: small().text.replace("spring: { value: [2, 1] }", "spring: { form: age-specific, value: 0.5 }"),
});
