// The declarations of the keys, from their source, for the scripts that write types and tables from them.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { importSource } from "@wham-ts/tooling/source";

export const { MODEL_FILE, ADVICE_FILE, PARAMETER_KEYS, VARYING_KEYS, defaultText, fullDescription, wordsOf, formsOf } =
  await importSource(join(fileURLToPath(import.meta.url), "..", "..", "src"), [
    "keys/model-file.ts",
    "keys/advice.ts",
    "keys/idioms.ts",
    "keys/shapes.ts",
    "forms.ts",
  ]);

const childrenOf = (shape) =>
  shape.keys
    ? Object.values(shape.keys).map((key) => key.shape)
    : (shape.shapes ?? [shape.shape ?? shape.of].filter((each) => each?.kind));

const within = (shape) => [shape, ...childrenOf(shape).flatMap(within)];

/** The parts and aliases, each once. */
export const NAMED = [...new Set([MODEL_FILE, ADVICE_FILE].flatMap(within))].filter(({ name }) => name);

export const hasForms = (shape) => within(shape).some(({ kind }) => kind === "form");
