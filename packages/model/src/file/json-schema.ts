import * as z from "zod/mini";
import { formsOf, type PluginOptions } from "../forms.js";
import { isMap } from "../lists.js";
import { DESCRIPTIONS } from "./descriptions.js";
import { modelFileSchema } from "./schema.js";

/** The JSON Schema of the model file, with which editors complete and check it. */
export function jsonSchema(options: PluginOptions = {}): Record<string, unknown> {
  const schema = z.toJSONSchema(modelFileSchema(formsOf(options)), { target: "draft-7", reused: "ref" });
  const annotate = (node: unknown): void => {
    if (Array.isArray(node)) node.forEach(annotate);
    if (!isMap(node)) return;
    Object.values(node).forEach(annotate);
    // Any key may be null, which removes what an ASAP3 file filled in.
    const nullable = (child: unknown): object => ({ anyOf: [child, { type: "null" }] });
    if (isMap(node.additionalProperties)) node.additionalProperties = nullable(node.additionalProperties);
    if (!isMap(node.properties)) return;
    node.properties = Object.fromEntries(
      Object.entries(node.properties).map(([key, child]) => [
        key,
        { description: DESCRIPTIONS[key], ...nullable(child) },
      ]),
    );
  };
  annotate(schema);
  return { ...schema, title: "WHAM model file", required: ["format"] };
}
