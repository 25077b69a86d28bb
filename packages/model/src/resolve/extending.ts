// A model file that extends another: the chain of files, read as one.
import { InputError, type KeyPath, type Place, quote, readYaml, type YamlFile } from "@wham-ts/formats";
import { type Layer, Stack } from "../file/layers.js";
import { valueAt } from "../file/merge.js";
import { type Files, Reader, type WarningDetails } from "../file/reader.js";
import { isMap } from "../lists.js";
import type { Opened } from "./document.js";
import type { Model } from "./origin.js";

/** Links to folders can make a cycle whose names never repeat. */
const LONGEST_CHAIN = 30;

const isAbsolute = (path: string): boolean => /^([\\/]|[a-z]:[\\/])/i.test(path);
const folderOf = (path: string): string => path.slice(0, path.search(/[^\\/]*$/));

/** A path that was written in a file of `folder`, without its detours. */
function joined(folder: string, path: string): string {
  if (isAbsolute(path)) return path;
  const steps: string[] = [];
  for (const step of `${folder}${path}`.split(/[\\/]/))
    if (step === ".." && steps.length > 0 && !["..", ""].includes(steps[steps.length - 1])) steps.pop();
    else if (step !== ".") steps.push(step);
  return steps.join("/");
}

/** Files in memory are also found by their last names, which must not make one table of last year's and this year's. */
function keptApart(files: Files): Files {
  const asked = new Map<string, string>();
  return (path) => {
    const found = files(path);
    const [own, name] = [path, found.name].map((each) => joined("", each).toLowerCase());
    const other = asked.get(name) ?? own;
    asked.set(name, other);
    if (other !== own && [own, other].some((each) => !name.endsWith(each.replace(/^(\.\.\/)+/, ""))))
      throw new InputError({
        message: `${quote(own)} and ${quote(other)} are two files, but only ${quote(found.name)} was given. Give both with their folders, as in a zip file, or rename one.`,
      });
    return found;
  };
}

/** Places each fault in the layer that has its key, and opens each table from the folder of the layer that names it. */
class StackReader extends Reader {
  constructor(
    private readonly stack: Stack,
    files: Files,
    /** The key whose file is being read. */
    private readonly reading: { key: KeyPath } = { key: [] },
  ) {
    super(
      (path) => {
        const source = stack.sourceOf(path);
        return source.layer.place(source.path);
      },
      (file) => {
        const folder = stack.namerOf(file, reading.key)?.folder;
        return files(folder ? joined(folder, file) : file);
      },
    );
  }

  override attempt<T>(path: KeyPath, read: () => T): T | undefined {
    this.reading.key = path;
    return super.attempt(path, read);
  }

  /** A key may be right in its own file, and unwanted only after a later one's change. */
  override fault(path: KeyPath, message: string, place?: Place): undefined {
    const { stack } = this;
    const isInherited = stack.sourceOf(path).layer !== stack.sourceOf(path.slice(0, -1)).layer;
    const { file, line } = this.place(path.slice(0, -1));
    const remedy = `Drop it with "${path.at(-1)}: null" where that is chosen${file ? `, at ${file}:${line}` : ""}.`;
    const isUnwanted = isInherited && /^is not used with .* Remove it\.$/.test(message);
    return super.fault(path, isUnwanted ? message.replace(/Remove it\.$/, () => remedy) : message, place);
  }

  /** A doubt about a parameter is about its value, which may be older than the keys beside it. */
  override warn(path: KeyPath, message: string, details: WarningDetails = {}): void {
    const value = [...path, "value"];
    const isOlder =
      valueAt(this.stack.written, value) !== undefined &&
      this.stack.sourceOf(value).layer !== this.stack.sourceOf(path).layer;
    super.warn(path, message, isOlder ? { ...details, place: details.place ?? this.place(value) } : details);
  }
}

const layerOf = (yaml: YamlFile, written: Layer["written"], folder: string): Layer => ({
  written,
  folder,
  place: (path) => ({ file: yaml.file, line: yaml.locate(path).line }),
  text: `# ${yaml.file}\n${yaml.text.trimEnd()}\n`,
});

/** The files that a document extends, from the innermost, and then itself. Their own warnings go to its reader. */
function chainOf({ reader, written, yaml }: Opened): Layer[] {
  const chain = [yaml ? layerOf(yaml, written, "") : { written, folder: "", place: reader.place }];
  const names = yaml ? [joined("", yaml.file)] : [];
  for (let [last] = chain; last.written.extends !== undefined && last.written.extends !== null; [last] = chain) {
    const { extends: base } = last.written;
    const refuse: (message: string) => never = (message) => {
      throw new InputError({ ...last.place(["extends"]), key: "extends", message });
    };
    if (typeof base !== "string" || base.trim() === "") refuse('must name one model file, as in "extends: base.yaml".');
    if (/\.dat$/i.test(base)) refuse(`takes a model file. For an ASAP3 file, write "asap3: ${base}".`);
    const path = joined(last.folder, base);
    let opened: YamlFile;
    try {
      const { content, name } = reader.files(path);
      opened = readYaml(content, name);
    } catch (error) {
      if (error instanceof InputError && !error.faults[0].file) refuse(error.message);
      throw error;
    }
    const name = joined("", opened.file);
    if (names.includes(name))
      refuse(
        `goes round in a cycle: ${[...names.slice(names.indexOf(name)), name].join(" extends ")}. Remove "extends" from the file that is the base.`,
      );
    if (names.push(name) > LONGEST_CHAIN)
      refuse(`makes a chain of over ${LONGEST_CHAIN} files. Look for a cycle among them.`);
    if (!isMap(opened.value))
      refuse(`${quote(base)} is not a model file, which is a map of keys that starts with "format: 1".`);
    reader.warnings.push(...(opened.warnings ?? []));
    chain.unshift(layerOf(opened, opened.value, folderOf(path)));
  }
  return chain;
}

export interface Extended extends Opened {
  /** Drops the complaints about acknowledgements that a base needs and this model does not. */
  settled(model: Model): Model;
}

/** A document with all that it extends beneath it, and some `changes` on top. */
export function extended(document: Opened, changes: readonly Layer[] = []): Extended {
  const chain = chainOf(document);
  const own = chain[chain.length - 1];
  const outermost = chain.findLast(({ text }) => text) ?? own;
  const stack = new Stack([...chain, ...changes], outermost);
  const reader = new StackReader(stack, keptApart(document.reader.files));
  reader.warnings.push(...document.reader.warnings, ...stack.warnings);
  // An importer replaces the reader's own, with one that asks this file.
  const { place } = reader;
  const yaml: YamlFile = {
    file: outermost.place([]).file ?? "",
    text: stack.layers.flatMap(({ text }) => text ?? []).join("\n"),
    value: stack.written,
    locate: (path) => ({ line: place(path).line ?? 1, depth: stack.depthOf(path) }),
  };
  const inherited = chain.slice(0, -1).map((layer) => layer.place([]).file);
  return {
    reader,
    written: stack.written,
    yaml,
    settled: (model) => ({
      ...model,
      warnings: model.warnings.filter(
        ({ name, file }) => name !== "unused-acknowledgement" || !inherited.includes(file),
      ),
      // Keys that were given as an object have no text, so the report lists the settings instead.
      origin: { ...model.origin, text: own.text || changes.some(({ text }) => text) ? yaml.text : undefined },
    }),
  };
}
