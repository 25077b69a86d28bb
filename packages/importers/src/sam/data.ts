// The files of a SAM folder beside its configuration.
import { type LowestoftTable, quote, readLowestoftSurveys, readLowestoftTable, readText } from "@wham-ts/formats";
import type { Files } from "@wham-ts/model";
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, groupBy, membersOf, type Range, within } from "@wham-ts/model/lists";
import type { Note } from "../conversion.js";
import type { Configuration } from "./configuration.js";

/** The catch or a survey. */
export interface Source {
  readonly name: string;
  /** Its row in the configuration's matrices. */
  readonly row: number;
  readonly table: LowestoftTable;
  /** None, for an index without ages. */
  readonly ages: readonly number[];
  readonly time: number;
  readonly weights?: LowestoftTable;
}

export interface Data {
  readonly configuration: Configuration;
  readonly years: readonly number[];
  readonly ages: readonly number[];
  /** The catch comes first. */
  readonly sources: readonly Source[];
  /** By the name of their type, rows as the model file has them. */
  readonly tags?: Record<string, number[][]>;
  has(stem: string): boolean;
  table(stem: string): LowestoftTable;
  note(path: Note["path"], message: string): void;
}

export const cellOf = (table: LowestoftTable, year: number, age: number): number | null =>
  table.rows[year - table.years[0]]?.[age - table.ages[0]] ?? null;

const TAG_COLUMNS = ["ReleaseY", "RecaptureY", "Yearclass", "Nscan", "R", "r", "Type"];

function readTags(configuration: Configuration, text: string, file: string): Data["tags"] {
  const [header, ...lines] = text
    .split("\n")
    .map((each, k) => ({ line: k + 1, words: each.replace(/#.*/s, "").replaceAll('"', "").trim().split(/\s+/) }))
    .filter(({ words }) => words[0] !== "");
  const missing = TAG_COLUMNS.filter((name) => !header?.words.includes(name));
  if (missing.length > 0)
    configuration.fail(
      { file, line: header?.line },
      `has no column ${missing.join(", ")}. Its header must name ${TAG_COLUMNS.join(" ")}, with blanks between them.`,
    );
  const rows = lines.map(({ line, words }) => {
    // R writes the names of the rows first, under no heading.
    const cells = words.length === header.words.length + 1 ? words.slice(1) : words;
    const values = TAG_COLUMNS.map((name) => Number(cells[header.words.indexOf(name)]));
    if (cells.length !== header.words.length || !values.every(Number.isFinite))
      configuration.fail({ file, line }, "needs a number under each heading. Fill the row, or remove it.");
    const [year, recaptureYear, yearClass, scanned, released, recaptured, type] = values;
    // SAM reads the counts as integers, and its stock is in thousands.
    return {
      type,
      row: [year, year - yearClass, Math.trunc(released), recaptureYear, Math.trunc(scanned) / 1000, recaptured],
    };
  });
  if (rows.length === 0) configuration.fail({ file }, "has no rows. Add them, or remove the file.");
  const types = [...groupBy(rows, ({ type }) => type)].sort(([a], [b]) => a - b);
  return Object.fromEntries(types.map(([, own], k) => [`type-${k + 1}`, own.map(({ row }) => row)]));
}

const spanOf = (ranges: readonly Range[]): Range => [
  Math.min(...ranges.map(([first]) => first)),
  Math.max(...ranges.map(([, last]) => last)),
];

/** `names` are those of the files in the folder of the data. */
export function readData(
  configuration: Configuration,
  files: Files,
  names: readonly string[],
  note: Data["note"],
): Data {
  const find = (name: string): string | undefined => names.find((each) => each.toLowerCase() === name);
  const open = (name: string): [text: string, file: string] => {
    const found = files(find(name) ?? name);
    const text = readText(found.content, found.name);
    const code = text.split("\n").findIndex((line) => line.trimStart().startsWith("#'"));
    if (code >= 0)
      configuration.refuse(
        { file: found.name, line: code + 1 },
        "has a line of R code, which SAM runs to attach weights or covariances. Save weights as weight_K.dat, and remove the line.",
      );
    return [text, found.name];
  };
  for (const name of names.filter((each) => /^cn_(\d+|sum)\.dat$/i.test(each)))
    configuration.refuse(
      { file: files(name).name },
      "is the catch of one of several fleets, or of their sum. The import covers one fleet, in cn.dat.",
    );
  if (!find("cn.dat")) configuration.throwIfRefused();
  const table = (stem: string): LowestoftTable => readLowestoftTable(...open(`${stem}.dat`));
  const [caught, surveys] = [table("cn"), readLowestoftSurveys(...open("survey.dat"))];
  if (caught.ages[0] < 0)
    configuration.fail({ file: caught.file, line: 4 }, "must have ages from 0 up. Correct its header.");
  const indices = distinctNames(
    surveys.map(({ name }) => name),
    (i) => `survey-${i + 1}`,
    new Set(["catch"]),
  );
  const sources = [caught, ...surveys].map(
    (own, row): Source => ({
      name: indices[row - 1] ?? "catch",
      row,
      table: own,
      ages: own.ages[0] < 0 ? [] : membersOf(own.ages),
      time: surveys[row - 1]?.time ?? 0,
      weights: find(`weight_${row + 1}.dat`) ? table(`weight_${row + 1}`) : undefined,
    }),
  );
  for (const { weights, table: own, name } of sources)
    if (
      weights &&
      !(
        membersOf(weights.years).every((year) => within(own.years, year)) &&
        membersOf(weights.ages).every((age) => within(own.ages, age))
      )
    )
      configuration.refuse(
        { file: weights.file, line: 3 },
        `has years or ages that ${quote(name)} lacks. The catch is source 1, and the first survey is 2.`,
      );
  for (const name of names.filter(
    (each) => !within([1, sources.length], Number(/^weight_(\d+)\.dat$/i.exec(each)?.[1] ?? 1)),
  ))
    configuration.refuse(
      { file: files(name).name },
      `is for no source. The catch is 1, and the last survey is ${sources.length}.`,
    );
  const ages = spanOf(sources.filter((each) => each.ages.length > 0).map((each) => each.table.ages));
  for (const [k, key] of ["minAge", "maxAge"].entries())
    if (configuration.number(key, ages[k]) !== ages[k])
      configuration.fail(
        configuration.placeOf(key),
        `is ${configuration.number(key, 0)}, but the catch and the surveys have the ages ${ages.join("–")}. Cut the files to the ages of the model.`,
      );
  return {
    configuration,
    years: membersOf(spanOf(sources.map((each) => each.table.years))),
    ages: membersOf(ages),
    sources,
    tags: find("tag.dat") ? readTags(configuration, ...open("tag.dat")) : undefined,
    has: (stem) => find(`${stem}.dat`) !== undefined,
    table,
    note,
  };
}

/** A table that must have every year and age of the model. */
export function complete({ configuration, years, ages, table }: Data, stem: string): number[][] {
  const own = table(stem);
  const lacking = years.filter((year) => ages.some((age) => cellOf(own, year, age) === null));
  const unknown = ages.filter((age) => years.some((year) => cellOf(own, year, age) === null));
  if (lacking.length > 0)
    configuration.refuse(
      { file: own.file },
      `lacks values for ${describeRuns(lacking)}, at age ${describeRuns(unknown)}. It must cover every year and age of the catch and the surveys. Fill them in.`,
    );
  return years.map((year) => ages.map((age) => cellOf(own, year, age) ?? 0));
}

/** A table of the catch. A year outside its own takes the nearest of them. */
export function nearest({ years, ages }: Data, table: LowestoftTable): (number | null)[][] {
  const [first, last] = table.years;
  return years.map((year) => ages.map((age) => cellOf(table, Math.max(first, Math.min(last, year)), age)));
}
