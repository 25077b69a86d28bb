import { MODEL_FILE } from "./model-file.js";
import type { Shape } from "./shapes.js";

/** The paths of the maps of a model file that take this key, with NAME for a name of the user's. The top level is "". */
export function placesOf(key: string, shape: Shape = MODEL_FILE, path: readonly string[] = []): string[] {
  // Deviations hold parameters, and those hold deviations.
  if (path.length > 4) return [];
  switch (shape.kind) {
    case "part":
      return [
        ...(Object.hasOwn(shape.keys, key) ? [path.join(".")] : []),
        ...Object.entries(shape.keys).flatMap(([name, own]) => placesOf(key, own.shape, [...path, name])),
      ];
    case "either":
      return [...new Set(shape.shapes.flatMap((each) => placesOf(key, each, path)))];
    case "named":
      return placesOf(key, shape.of, [...path, "NAME"]);
    case "list":
      return placesOf(key, shape.of, path);
    case "alias":
      return placesOf(key, shape.shape, path);
    default:
      return [];
  }
}
