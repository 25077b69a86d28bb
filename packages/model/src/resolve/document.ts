// Opening and checking any file of keys: a model, a request for advice or a study.
import { type Content, InputError, readYaml, type YamlFile } from "@wham-ts/formats";
import { type Files, Reader } from "../file/reader.js";
import { validate } from "../file/validate.js";
import { isMap } from "../lists.js";

/** A file's bytes or text, and the name to call it by. */
export interface NamedContent {
  /** The file's text, or its bytes. */
  readonly content: Content;
  /** What faults and warnings call the file, such as `model.yaml`. */
  readonly name: string;
}

type Schema = Parameters<typeof validate>[0];

/** Whether a source is a file that is still to be parsed, and not a map of keys. */
export const isNamedContent = (source: object): source is NamedContent =>
  isMap(source) && "content" in source && "name" in source;

export interface Opened {
  reader: Reader;
  written: Record<string, unknown>;
  yaml?: YamlFile;
}

/** Parses a model or study file if need be, and gives a `Reader` for its faults. `example` is a first line to suggest. */
export function openDocument(source: object, files: Files | undefined, example: string): Opened {
  if (typeof source === "string")
    throw new InputError({
      message:
        'The input is a string, but must be a map of keys. For YAML or JSON text, pass { name: "input.yaml", content: text }.',
    });
  const yaml = isNamedContent(source) ? readYaml(source.content, source.name) : undefined;
  const written = yaml ? yaml.value : source;
  if (!isMap(written))
    throw new InputError({
      file: yaml?.file,
      line: 1,
      message: `must be a map of keys, starting with something like "${example}".`,
    });
  const reader = new Reader((path) => (yaml ? { file: yaml.file, line: yaml.locate(path).line } : {}), files);
  reader.warnings.push(...(yaml?.warnings ?? []));
  return { reader, written, yaml };
}

/** Gives the reader a fault for each place where a value departs from its schema. */
export function checkAgainst(reader: Reader, schema: Schema, value: Record<string, unknown>): void {
  const { complaints, removed } = validate(schema, value);
  for (const { path, message } of complaints) reader.fault(path, message);
  reader.spoiled.push(...removed);
}
