// SAM's recaptures of tags, in tag.dat.
import { InputError, readText } from "@wham-ts/formats";
import type { ModelFile, NamedContent } from "@wham-ts/model";
import { groupBy, mapValues } from "@wham-ts/model/lists";
import type { Extent } from "./tables.js";

const TAG_COLUMNS = ["ReleaseY", "RecaptureY", "Yearclass", "Nscan", "R", "r", "Type"];

/** By the name of their type, rows as the model file has them. */
function readTags({ content, name: file }: NamedContent): Record<string, number[][]> {
  const fail = (line: number | undefined, message: string): never => {
    throw new InputError({ file, line, message });
  };
  const [header, ...lines] = readText(content, file)
    .split("\n")
    .map((each, k) => ({ line: k + 1, words: each.replace(/#.*/s, "").replaceAll('"', "").trim().split(/\s+/) }))
    .filter(({ words }) => words[0] !== "");
  const missing = TAG_COLUMNS.filter((name) => !header?.words.includes(name));
  if (missing.length > 0)
    fail(
      header?.line,
      `has no column ${missing.join(", ")}. Its header must name ${TAG_COLUMNS.join(" ")}, with blanks between them.`,
    );
  const rows = lines.map(({ line, words }) => {
    // R writes the names of the rows first, under no heading.
    const cells = words.length === header.words.length + 1 ? words.slice(1) : words;
    const values = TAG_COLUMNS.map((name) => Number(cells[header.words.indexOf(name)]));
    if (cells.length !== header.words.length || !values.every(Number.isFinite))
      fail(line, "needs a number under each heading. Fill the row, or remove it.");
    const [year, recaptureYear, yearClass, scanned, released, recaptured, type] = values;
    // SAM reads the counts as integers, and its stock is in thousands.
    return {
      type,
      row: [year, year - yearClass, Math.trunc(released), recaptureYear, Math.trunc(scanned) / 1000, recaptured],
    };
  });
  if (rows.length === 0) fail(undefined, "has no rows. Add them, or remove the file.");
  const types = [...groupBy(rows, ({ type }) => type)].sort(([a], [b]) => a - b);
  return Object.fromEntries(types.map(([, own], k) => [`type-${k + 1}`, own.map(({ row }) => row)]));
}

export function scannedTagsOf({ folder, ledger }: Extent): ModelFile["scannedTags"] {
  const found = folder.find("tag.dat");
  if (!found) return undefined;
  const types = readTags(found);
  ledger.count({ source: "tag.dat", data: "recaptures" }, Object.values(types).flat().length);
  return mapValues(types, (rows) => ({ data: rows, survival: { value: 0.5 }, dispersion: { value: 1 } }));
}
