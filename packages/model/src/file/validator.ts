// The declared shapes as zod schemas.
import * as z from "zod/mini";
import { type Forms, formsOf } from "../forms.js";
import { keysOf, type NumberShape, type Shape, wordsOf } from "../keys/shapes.js";
import { mapValues } from "../lists.js";

type Schemas = Record<string, z.ZodMiniType>;
type Keys<S extends Schemas> = z.ZodMiniObject<{ [Key in keyof S]: z.ZodMiniOptional<S[Key]> }, z.core.$strict>;

/** A map of these keys and no others. For an unknown key, the message lists the real ones. */
export function keys<S extends Schemas>(shape: S): Keys<S> {
  const error = ({ code }: { code?: string }): string | undefined =>
    code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined;
  return z.strictObject(
    mapValues(shape, (schema) => z.optional(schema)),
    { error },
  ) as unknown as Keys<S>;
}

function numberSchema({ whole, least, above, most, below }: NumberShape): z.ZodMiniType {
  const bounds = [
    [least, z.gte],
    [above, z.gt],
    [most, z.lte],
    [below, z.lt],
  ] as const;
  return (whole ? z.int() : z.number()).check(
    ...bounds.flatMap(([bound, check]) => (bound === undefined ? [] : [check(bound)])),
  );
}

export function validatorOf(root: Shape, forms: Forms = formsOf({})): z.ZodMiniType {
  const made = new Map<Shape, z.ZodMiniType>();
  const of = (shape: Shape): z.ZodMiniType => {
    const schema = made.get(shape) ?? make(shape);
    made.set(shape, schema);
    return schema;
  };
  const make = (shape: Shape): z.ZodMiniType => {
    switch (shape.kind) {
      case "number":
        return numberSchema(shape);
      case "text":
        return z.string();
      case "flag":
        return z.boolean();
      case "gap":
        return z.null();
      case "range":
        return z.tuple([z.int(), z.int()]);
      case "words":
        return z.literal(shape.words);
      case "form":
        return z.literal(wordsOf(shape, forms));
      case "list":
        return z.array(of(shape.of));
      case "named":
        return z.record(z.string(), of(shape.of));
      case "either":
        return shape.shapes[1].kind === "gap" ? z.nullable(of(shape.shapes[0])) : z.union(shape.shapes.map(of));
      case "alias":
        return of(shape.shape);
      case "part":
        // A file uses few of the parts, and each takes time to make.
        return z.lazy(() => keys(mapValues(keysOf(shape, forms), (key) => of(key.shape))));
    }
  };
  return of(root);
}
