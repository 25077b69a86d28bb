import { type KeyPath, type Place, readText, type YamlFile } from "@wham-ts/formats";
import { formsOf, type NamedContent, type PluginOptions } from "@wham-ts/model";
import { checkKey, type Reader } from "@wham-ts/model/documents";
import { type ImportOptions, idleChoices } from "../conversion.js";
import { mergeAsap3 } from "./merge.js";

/** After its comments an ASAP3 file starts with a number, where a model file starts with a key. */
export function looksLikeAsap3({ content, name }: NamedContent): boolean {
  return !/\.(ya?ml|json)$/i.test(name) && /^\s*[+-]?\d[\d.]*\s/.test(readText(content, name).replace(/#.*/g, ""));
}

/** A model file with what its ASAP3 files fill in. */
export function withAsap3(
  reader: Reader,
  written: Record<string, unknown>,
  yaml: YamlFile | undefined,
  options: PluginOptions & ImportOptions,
): Record<string, unknown> {
  if (written.asap3 === undefined || written.asap3 === null) {
    reader.warnings.push(...idleChoices(options));
    return written;
  }
  const forms = formsOf(options);
  checkKey(reader, written, "asap3");
  reader.throwIfFaulty();
  const { file, notes, needs, origins } = mergeAsap3(reader, forms, written, options);
  const own = reader.place;
  const firstOrigin: Place | undefined = origins.values().next().value;
  // A key that the model file does not have came from an ASAP3 file.
  reader.place = (path: KeyPath): Place => {
    const origin = origins.get(path.slice(0, 3).join("."));
    return origin && (yaml?.locate(path).depth ?? 0) < Math.min(4, path.length)
      ? origin
      : yaml
        ? own(path)
        : { file: firstOrigin?.file };
  };
  for (const { path, message, place } of notes)
    reader.warnings.push({
      ...(place ?? reader.place(path)),
      key: path.filter((key) => key !== "asap3").join("."),
      message,
    });
  for (const { path, message, place } of needs) reader.fault(path, message, place);
  return { ...file, format: written.format };
}
