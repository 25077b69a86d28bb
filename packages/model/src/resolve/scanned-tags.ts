import type { KeyPath, Place } from "@wham-ts/formats";
import type { WrittenRows, WrittenScannedTags } from "../file/written.js";
import { SCANNED_TAGS, TAG_COLUMNS } from "../keys/at-age.js";
import { declared } from "../keys/shapes.js";
import { within } from "../lists.js";
import type { Recapture, ScannedTags } from "../model/at-age.js";
import type { Stock } from "../model/stock.js";
import { warnOfRows } from "../review/measures.js";
import { type Frame, rangeOf } from "./frame.js";
import { resolveParameter } from "./parameter.js";
import { openTable, reviewYearsOf } from "./tables.js";

interface Row {
  /** In the order of the columns. */
  readonly values: readonly (number | null)[];
  readonly place: Place;
}

function rowsOf(frame: Frame, path: KeyPath, written: WrittenRows): Row[] {
  const { reader } = frame;
  if (typeof written !== "string") {
    reviewYearsOf(
      frame,
      path,
      written.map(([year]) => year ?? frame.years[0]).sort((a, b) => a - b),
    );
    return written.map((values, k) => ({ values, place: reader.place([...path, k]) }));
  }
  // Batches of one year class may be listed apart, so only a row that repeats another's counts too is taken for a slip.
  const table = openTable(frame, path, written, {
    keys: ["year", "age", "recaptureyear", "released", "recaptured"],
    fields: ["scanned"],
  });
  return (table?.rows ?? []).map(({ keys: [year, age, recaptureYear, released, recaptured], fields, line }) => ({
    values: [year, age, released, recaptureYear, fields.scanned, recaptured],
    place: { file: table?.file, line },
  }));
}

function faultOf({ ages }: Frame, values: Row["values"]): string | undefined {
  if (values.length !== TAG_COLUMNS.length || values.includes(null))
    return `needs a number for each of ${TAG_COLUMNS.join(", ")}. Fill the row, or remove it.`;
  const [year, age, released, recaptureYear, scanned, recaptured] = values as number[];
  if (![year, age, recaptureYear, recaptured].every(Number.isInteger) || Math.min(released, scanned, recaptured) < 0)
    return "needs whole years, ages and recaptures, and no negative number. Correct the row.";
  if (age < ages[0]) return `has fish of age ${age}, but the model's ages start at ${ages[0]}. Remove the row.`;
  if (recaptureYear < year)
    return `has fish that were released in ${year} and recaptured in ${recaptureYear}. Are the columns swapped?`;
  if (recaptured > released)
    return `has ${recaptured} fish recaptured of ${released} released. Are the columns swapped?`;
  return recaptured > 0 && scanned === 0
    ? `has ${recaptured} fish recaptured with none scanned. Give the catch that was searched.`
    : undefined;
}

function recapturesOf(frame: Frame, path: KeyPath, written: WrittenRows): Recapture[] {
  const { reader, years } = frame;
  let faults = 0;
  const rows = rowsOf(frame, path, written).flatMap(({ values, place }) => {
    const fault = faultOf(frame, values);
    if (fault && faults++ < 3) reader.fault(path, fault, place);
    const [year, age, released, recaptureYear, scanned, value] = values as number[];
    return fault || !within(rangeOf(years), year)
      ? []
      : [{ year, age, value, sd: null, released, recaptureYear, scanned, place }];
  });
  const empty = rows.filter(({ released, scanned }) => released * scanned === 0);
  warnOfRows(
    reader,
    path,
    "unused-row",
    empty,
    (_, when) => `has rows with no fish released or scanned in ${when}, which are not used.`,
  );
  const batches = new Map<string, number>();
  return rows
    .filter((row) => !empty.includes(row))
    .sort((a, b) => a.year - b.year)
    .map(({ place: _place, ...row }) => {
      const key = `${row.year} ${row.age} ${row.recaptureYear}`;
      const batch = (batches.get(key) ?? 0) + 1;
      batches.set(key, batch);
      return batch > 1 ? { ...row, batch } : row;
    });
}

export function resolveScannedTags(
  frame: Frame,
  stocks: readonly Stock[],
  name: string,
  written: WrittenScannedTags,
): ScannedTags {
  const { reader } = frame;
  const path = ["scannedTags", name];
  const names = stocks.map((stock) => stock.name);
  if (frame.regions.length > 1)
    reader.fault(path, "need a model of one region, since they do not say where fish were tagged. Remove them.");
  if (names.length > 1)
    reader.need([...path, "stock"], written.stock, `There are several stocks, so name one of: ${names.join(", ")}.`);
  const data = reader.need(
    [...path, "data"],
    written.data,
    `Give a CSV file with the columns ${TAG_COLUMNS.join(", ")}.`,
  );
  const parameter = (key: "survival" | "dispersion") =>
    resolveParameter(frame, [...path, key], written[key], {
      link: key === "survival" ? { lower: 0, upper: 1 } : "log",
      ...declared(SCANNED_TAGS.keys[key]),
    });
  const survival = parameter("survival");
  if (survival.elements[0].value === 0) reader.fault([...path, "survival"], "must be above 0.");
  return {
    name,
    stock:
      written.stock === undefined ? 0 : Math.max(0, reader.find([...path, "stock"], written.stock, names, "a stock")),
    survival,
    dispersion: parameter("dispersion"),
    observations: data === undefined ? [] : recapturesOf(frame, [...path, "data"], data),
  };
}
