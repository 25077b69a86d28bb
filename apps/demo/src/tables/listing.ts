// A project's tables: those that its model names, those that it lacks, and those that it does not use.
import { beside, freeName, isTableName, lastName, textOf } from "../files/paths.js";
import { contentsOf, pathWithSheet, referencesOf, repointed, withFile } from "../files/references.js";
import type { Path } from "../model/tree.js";
import type { Project } from "../types.js";

export interface Listed {
  /** As a fault names it. */
  readonly id: string;
  readonly file: string;
  readonly sheet?: string;
  /** The first key that names it. */
  readonly key?: Path;
  readonly isMissing?: boolean;
}

export function tablesOf(project: Project): Listed[] {
  const named = referencesOf(project)
    .filter(({ key }) => key[0] !== "extends" && key[0] !== "asap3")
    .map(({ key, sheet, path, found }) => ({
      id: pathWithSheet(found ?? path, sheet),
      file: found ?? path,
      sheet,
      key,
      isMissing: !found,
    }));
  const unused = Object.keys(project.files).filter(
    (name) => isTableName(name) && !named.some(({ file }) => file === name),
  );
  return [
    ...named.filter(({ id }, k) => named.findIndex((each) => each.id === id) === k),
    ...unused.map((file) => ({ id: file, file })),
  ];
}

/** A sheet of Excel is not written to. It becomes a CSV file, which the model then names. Gives the table's new id too. */
export function withTable(project: Project, { file, sheet }: Listed, csv: string): [Project, string] {
  if (!/\.xlsx$/i.test(file)) return [withFile(project, file, csv), file];
  const stem = `${lastName(file).slice(0, -5)}${sheet ? `-${sheet.replace(/[^\p{L}\d]+/gu, "-")}` : ""}.csv`;
  const name = freeName(stem, (each) => Object.keys(project.files).some((other) => lastName(other) === each));
  const references = referencesOf(project).filter((each) => (each.found ?? each.path) === file && each.sheet === sheet);
  const changed = references.reduce((own, { from, written }) => {
    const text = repointed(
      textOf(contentsOf(own)[from]),
      pathWithSheet(written, sheet),
      written.slice(0, -lastName(written).length) + name,
    );
    return withFile(own, from, text);
  }, project);
  return [withFile(changed, beside(file, name), csv), beside(file, name)];
}
