import { formsOf, type PluginOptions } from "../forms.js";
import { MODEL_FILE } from "../keys/model-file.js";
import { type Alias, fullDescription, type Key, keysOf, type Part, type Shape, wordsOf } from "../keys/shapes.js";
import { mapValues } from "../lists.js";

type Schema = Record<string, unknown>;

/** Any key may be null, which removes what an ASAP3 file filled in. */
const orNull = (schema: Schema): Schema => ({ anyOf: [schema, { type: "null" }] });

function annotations(key: Key): Schema {
  const markdownDescription = fullDescription(key);
  const written = key.start === undefined || key.known ? (key.start ?? key.default) : { value: key.start };
  return {
    description: markdownDescription.replaceAll("`", ""),
    markdownDescription,
    ...(written !== undefined && { default: written }),
  };
}

/** The JSON Schema of the model file, with which editors complete and check it. */
export function jsonSchema(options: PluginOptions = {}): Record<string, unknown> {
  const forms = formsOf(options);
  const definitions: Record<string, Schema> = {};
  const defined = (shape: Alias | Part): Schema => {
    const { description } = shape;
    if (shape.kind === "alias") return { description, ...of(shape.shape) };
    const properties = mapValues(keysOf(shape, forms), (key) => ({ ...annotations(key), ...orNull(of(key.shape)) }));
    return { description, type: "object", properties, additionalProperties: false };
  };
  const of = (shape: Shape): Schema => {
    switch (shape.kind) {
      case "number":
        return {
          type: shape.whole ? "integer" : "number",
          minimum: shape.least,
          exclusiveMinimum: shape.above,
          maximum: shape.most,
          exclusiveMaximum: shape.below,
        };
      case "text":
        return { type: "string" };
      case "flag":
        return { type: "boolean" };
      case "gap":
        return { type: "null" };
      case "range":
        return { type: "array", items: { type: "integer" }, minItems: 2, maxItems: 2 };
      case "words":
        return { type: typeof shape.words[0], enum: shape.words };
      case "form":
        return { type: "string", enum: wordsOf(shape, forms) };
      case "list":
        return { type: "array", items: of(shape.of) };
      case "named":
        return { type: "object", additionalProperties: orNull(of(shape.of)) };
      case "either":
        return { anyOf: shape.shapes.map(of) };
      default:
        definitions[shape.name] ??= defined(shape);
        return { $ref: `#/definitions/${shape.name}` };
    }
  };
  const root = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "WHAM model file",
    ...defined(MODEL_FILE),
    required: ["format"],
  };
  return JSON.parse(JSON.stringify({ ...root, definitions }));
}
