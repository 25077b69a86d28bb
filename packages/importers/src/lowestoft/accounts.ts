// The ledger of a Lowestoft folder, in which a record is one number. Missing values are not counted.
import {
  InputError,
  type LowestoftSurvey,
  type LowestoftTable,
  quote,
  readLowestoftSurveys,
  readLowestoftTable,
} from "@wham-ts/formats";
import { membersOf } from "@wham-ts/model/lists";
import { fileNameOf } from "../conversion.js";
import type { Account, Ledger } from "../ledger.js";
import { describeQuantity, type Quantity } from "./folder.js";
import { cellOf, type Extent } from "./tables.js";

export interface Cell {
  /** Each is absent where one number stands for all. */
  readonly year?: number;
  readonly age?: number;
  readonly value: number;
  /** Why the reader put it in no row, if it did not: see `LowestoftTable.unused`. */
  readonly why?: "age" | "effort";
}

const BEYOND = "they are in columns beyond the last age that the file's header gives";
export const ZEROS = "zeros count as not observed, since the errors are lognormal";

/** The numbers as they were written, or one for each year and age. */
function cellsOf(table: LowestoftTable, layout = table.layout ?? 1): Cell[] {
  const years = [1, 5].includes(layout) ? membersOf(table.years) : [undefined];
  const ages = layout <= 2 && table.ages[0] >= 0 ? membersOf(table.ages) : [undefined];
  const cells = years.flatMap((year) =>
    ages.flatMap((age) => {
      const value = cellOf(table, year ?? table.years[0], age ?? table.ages[0]);
      return value === null ? [] : [{ year, age, value }];
    }),
  );
  return [...cells, ...(table.unused ?? [])];
}

export function noteRemark({ note }: Extent, { file, remark }: LowestoftTable): void {
  if (remark)
    note(
      ["format"],
      `${fileNameOf(file)} ends with the text ${quote(remark.text)} on line ${remark.line}, which is ignored${remark.lines > 1 ? `, along with the ${remark.lines > 2 ? `${remark.lines - 1} lines` : "line"} after it` : ""}.`,
    );
}

/** `weights` are by the model's years and ages. Fish beyond the last age are given its weight. */
export function catchAccount(extent: Extent, weights: readonly (readonly number[])[]): Account<Cell> {
  const { ledger, folder, years, ages } = extent;
  const table = folder.table("cn");
  noteRemark(extent, table);
  const amountOf = ({ year = 0, age = table.ages[1], value }: Cell): number =>
    value * weights[year - years[0]][age - ages[0]];
  return ledger
    .open({ source: fileNameOf(table.file), data: "catch at age", unit: "t" }, cellsOf(table, 1), amountOf)
    .pass(
      "they are zeros in columns beyond the last age that the file's header gives",
      ({ why, value }) => why === "age" && value === 0,
    )
    .lose(
      `${BEYOND}. If they are catches of older fish, add them to that age's column, and import again`,
      ({ why }) => why === "age",
    );
}

export function surveyAccount(extent: Extent, survey: LowestoftSurvey): Account<Cell> {
  if (survey.lacksTime && survey.ages[0] >= 0)
    extent.note(
      ["indices"],
      `The survey ${quote(survey.name)} has NA for its start or its end, so its time is taken as mid-year. Check its "time".`,
    );
  noteRemark(extent, survey);
  return extent.ledger
    .open({ source: survey.name, data: survey.ages[0] < 0 ? "index" : "index at age" }, cellsOf(survey))
    .pass(BEYOND, ({ why }) => why === "age")
    .pass("the effort of their year is 0 or missing, which switches that year off", ({ why }) => why === "effort");
}

const TABLES = ["cw", "sw", "mo", "nm", "pf", "pm", "lf", "lw", "dw"] as const;
const titleOf = (quantity: Quantity): string => describeQuantity(quantity).replace(/^the /, "");

function enterSurplus({ folder, ledger }: Extent, isRead: (name: string) => boolean): void {
  for (const { name, kind, rival, isOptional } of folder.surplus.filter((each) => !isRead(each.name))) {
    const account = openFile(ledger, folder.files(name).content, name, kind, rival?.quantity);
    if (!rival)
      account.pass(
        /^weight_\d+\.dat$/i.test(name)
          ? "these are weights of observations, which only SAM's model uses"
          : isOptional
            ? "this table of landings or discards cannot be read, or another file could hold the same quantity. It would not change the fit"
            : "the file's name matches no quantity that the import reads. If it is one, name it with --file",
      );
    else if (!rival.isDoubtful) account.pass(`${fileNameOf(rival.name)} is used instead`);
    else
      account.lose(
        `${rival.name} has the more usual name and other values, and is used instead. To say which of the two is right, import again with --file ${rival.quantity}=NAME`,
      );
  }
}

function openFile(ledger: Ledger, content: Uint8Array | string, name: string, kind: string, quantity?: Quantity) {
  const heading = { source: name, data: quantity ? titleOf(quantity) : "a table" };
  try {
    const tables = kind === "table" ? [readLowestoftTable(content, name)] : readLowestoftSurveys(content, name);
    return ledger.count(heading, tables.flatMap((table) => cellsOf(table)).length);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return ledger.count({ source: name, data: "a file that cannot be read" }, 1);
  }
}

/** Enters the tables of biology, and the files that are not used. `isRead` tells those that the caller has entered. */
export function enterTables(extent: Extent, isRead: (name: string) => boolean = () => false): void {
  const { folder, ledger, years, ages } = extent;
  for (const quantity of TABLES.filter((each) => folder.has(each))) {
    const [name] = folder.namesOf(quantity);
    if (quantity === "dw" || (quantity === "lw" && !folder.has("lf"))) {
      openFile(ledger, folder.files(name).content, fileNameOf(name), "table", quantity).pass(
        folder.has("lf")
          ? "not needed, since discards are the catch less the landings"
          : "without lf.dat, the catch is not split into landings and discards",
      );
      continue;
    }
    const table = folder.table(quantity);
    noteRemark(extent, table);
    const account = ledger
      .open({ source: fileNameOf(table.file), data: titleOf(quantity) }, cellsOf(table))
      .pass(BEYOND, ({ why }) => why === "age")
      .pass(
        "they are for years or ages that the model does not have",
        ({ year = years[0], age = ages[0] }) => !years.includes(year) || !ages.includes(age),
      );
    if (quantity === "mo")
      account.lose(
        "fish of age 0 cannot spawn in the year of their birth, so their maturity is set to 0",
        ({ age = ages[0], value }) => age === 0 && value > 0,
      );
  }
  enterSurplus(extent, isRead);
}
