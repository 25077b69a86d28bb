// The files of a SAM folder beside its configuration.
import { type LowestoftSurvey, type LowestoftTable, quote, readLowestoftTable, readText } from "@wham-ts/formats";
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, membersOf, type Range, within } from "@wham-ts/model/lists";
import { Ledger } from "../ledger.js";
import type { LowestoftFolder, Quantity } from "../lowestoft/folder.js";
import { cellOf, type Extent, filled } from "../lowestoft/tables.js";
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

export interface Data extends Extent {
  readonly configuration: Configuration;
  /** The catch comes first. */
  readonly sources: readonly Source[];
  readonly surveys: readonly LowestoftSurvey[];
}

const spanOf = (ranges: readonly Range[]): Range => [
  Math.min(...ranges.map(([first]) => first)),
  Math.max(...ranges.map(([, last]) => last)),
];

export function readData(configuration: Configuration, folder: LowestoftFolder, note: Data["note"]): Data {
  const { files, names } = folder;
  const fleets = names.filter((each) => /^cn_(\d{1,3}|0\d+|sum)\.dat$/i.test(each));
  for (const name of fleets)
    configuration.refuse(
      { file: files(name).name },
      "is the catch of one of several fleets, or of their sum. The import supports only one catch fleet, in cn.dat.",
    );
  if (fleets.length > 0 && !folder.find("cn.dat")) configuration.throwIfRefused();
  folder.throwIfIncomplete();
  for (const { content, name } of folder.contents) {
    const code = readText(content, name)
      .split("\n")
      .findIndex((line) => line.trimStart().startsWith("#'"));
    if (code >= 0)
      configuration.refuse(
        { file: name, line: code + 1 },
        "has a line of R code, which SAM runs to attach weights or covariances. The import runs no code. Save any weights as a Lowestoft table, weight_1.dat for the catch and weight_2.dat for the first survey, and remove the line.",
      );
  }
  const weightsOf = (row: number): LowestoftTable | undefined => {
    const found = folder.find(`weight_${row + 1}.dat`);
    return found && readLowestoftTable(found.content, found.name);
  };
  const [caught, surveys] = [folder.table("cn"), folder.surveys()];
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
      weights: weightsOf(row),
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
        `has years or ages that ${quote(name)} lacks. Check the file's number: weight_1.dat is for the catch, and weight_2.dat for the first survey.`,
      );
  for (const name of names.filter(
    (each) => !within([1, sources.length], Number(/^weight_(\d+)\.dat$/i.exec(each)?.[1] ?? 1)),
  ))
    configuration.refuse(
      { file: files(name).name },
      `has a number that belongs to neither the catch nor a survey. Rename it: weight_1.dat is for the catch, and weight_${sources.length}.dat for the last survey.`,
    );
  const ages = spanOf(sources.filter((each) => each.ages.length > 0).map((each) => each.table.ages));
  for (const [k, key] of ["minAge", "maxAge"].entries())
    if (configuration.number(key, ages[k]) !== ages[k])
      configuration.fail(
        configuration.placeOf(key),
        `is ${configuration.number(key, 0)}, but the catch and the surveys have the ages ${ages.join("–")}. Cut the files to the ages of the configuration, or correct this key.`,
      );
  return {
    configuration,
    years: membersOf(spanOf(sources.map((each) => each.table.years))),
    ages: membersOf(ages),
    sources,
    surveys,
    folder,
    ledger: new Ledger(),
    note,
  };
}

/** A table that must have every year and age of the model. Only where there is no assessment to reproduce are gaps filled. */
export function complete(data: Data, quantity: Quantity): number[][] {
  const { configuration, years, ages, folder } = data;
  if (configuration.isDefault) return filled(data, quantity, ["stocks", "stock"]);
  const own = folder.table(quantity);
  const lacking = years.filter((year) => ages.some((age) => cellOf(own, year, age) === null));
  const unknown = ages.filter((age) => years.some((year) => cellOf(own, year, age) === null));
  if (lacking.length > 0)
    configuration.refuse(
      { file: own.file },
      `lacks values for ${describeRuns(lacking)}, at age ${describeRuns(unknown)}. It must cover every year and age of the catch and the surveys. Fill them in.`,
    );
  return years.map((year) => ages.map((age) => cellOf(own, year, age) ?? 0));
}
