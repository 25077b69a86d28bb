// Reading the model file's JSON Schema.

export interface Schema {
  readonly $ref?: string;
  readonly definitions?: Readonly<Record<string, Schema>>;
  readonly description?: string;
  readonly anyOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly items?: Schema | readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly enum?: readonly string[];
  readonly type?: string;
  readonly default?: unknown;
}

/** Every shape that a node allows. A list counts as its items. */
function shapes(root: Schema, node: Schema | undefined): Schema[] {
  if (!node) return [];
  const referred = node.$ref ? root.definitions?.[node.$ref.replace(/.*\//, "")] : undefined;
  const inner = [referred, node.anyOf, node.allOf, node.items].flat();
  return [node, ...inner.flatMap((each) => shapes(root, each))];
}

function shapesAt(root: Schema, path: readonly string[]): Schema[] {
  const child = ({ properties, additionalProperties: other }: Schema, key: string): Schema | undefined =>
    properties?.[key] ?? (typeof other === "object" ? other : undefined);
  return path.reduce((found, key) => found.flatMap((node) => shapes(root, child(node, key))), shapes(root, root));
}

/** The keys that may stand under a path, with what each means. */
export const keysAt = (root: Schema, path: readonly string[]): Map<string, string | undefined> =>
  new Map(
    shapesAt(root, path).flatMap(({ properties = {} }) =>
      Object.entries(properties).map(([key, { description }]) => [key, description]),
    ),
  );

/** The words that may stand at a path. */
export const wordsAt = (root: Schema, path: readonly string[]): string[] => [
  ...new Set(shapesAt(root, path).flatMap((node) => node.enum ?? (node.type === "boolean" ? ["true", "false"] : []))),
];

/** What the key at a path means. A name of the user's has the meaning of the key above it. */
export const helpAt = (root: Schema, path: readonly string[]): string | undefined =>
  path.length === 0
    ? undefined
    : (keysAt(root, path.slice(0, -1)).get(path[path.length - 1]) ?? helpAt(root, path.slice(0, -1)));

export const defaultAt = (root: Schema, path: readonly string[]): unknown =>
  shapesAt(root, path).find((node) => node.default !== undefined)?.default;
