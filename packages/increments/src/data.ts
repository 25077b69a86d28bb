import { type Content, type Fault, InputError, quote, readTable } from "@wham-ts/formats";

/** One otolith: its increments in consecutive years. The increment of age 1 is that of the year of birth. */
export interface Fish {
  /** Its name in the column `fish`. */
  readonly name: string;
  /** The calendar year of its first measured increment. */
  readonly firstYear: number;
  /** Its age in that year, where 1 is the year of birth. */
  readonly firstAge: number;
  /** The width that the otolith gained in each year from `firstYear` on, in any one unit. */
  readonly increments: readonly number[];
}

const MOST_YEARS = 2000;

/** So many rises without one fall are no accident: by chance, that is rarer than one in a thousand. */
const TELLING_RISES = 10;

/** Increments narrow with age. Values that never do are distances from the core, which would give a false index. */
function areCumulative(fish: readonly Fish[]): boolean {
  const changes = fish.flatMap(({ increments }) => increments.slice(1).map((width, k) => width - increments[k]));
  return changes.every((change) => change >= 0) && changes.filter((change) => change > 0).length >= TELLING_RISES;
}

/**
 * Reads a table of fish, year, age and increment, in any order of rows. The fish keep the order of the file. `warn` is
 * told of columns that are not used.
 */
export function readIncrements(content: Content, file: string, warn?: (warnings: readonly Fault[]) => void): Fish[] {
  const table = readTable(content, file, { keys: ["year"], label: "fish", fields: ["age", "increment"] });
  const absent = ["age", "increment"].filter((name) => !table.fields.includes(name));
  if (absent.length > 0)
    throw new InputError(
      absent.map((name) => ({
        file,
        line: table.headerLine,
        message: `has no column ${quote(name)}. The columns are fish, year, age and increment.`,
      })),
    );
  const faults: Fault[] = [];
  const byName = new Map<
    string,
    { name: string; firstYear: number; firstAge: number; increments: number[]; line: number; lastYear: number }
  >();
  for (const {
    label: name = "",
    keys: [year],
    fields: { age, increment },
    line,
  } of table.rows) {
    const fault = (message: string): void =>
      void faults.push({ file, line, message: `fish ${quote(name)} ${message}` });
    const fish = byName.get(name) ?? {
      name,
      firstYear: year,
      firstAge: age ?? 1,
      increments: [],
      line,
      lastYear: year - 1,
    };
    byName.set(name, fish);
    if (year !== fish.lastYear + 1)
      fault(
        `has a gap between ${fish.lastYear} and ${year}. A series must be unbroken: add the years, or keep only its longest run.`,
      );
    if (age === null || !Number.isInteger(age) || age < 1)
      fault(
        `has ${age === null ? "no age" : `the age ${age}`} in ${year}. Ages are whole numbers, and 1 is the year of birth.`,
      );
    else if (age - year !== fish.firstAge - fish.firstYear)
      fault(`is of age ${age} in ${year}, but of age ${fish.firstAge} in ${fish.firstYear}. Correct one of them.`);
    if (increment === null || increment < 0)
      fault(
        `has ${increment === null ? "no increment" : `the negative increment ${increment}`} in ${year}. Correct it, or end the series before it.`,
      );
    Object.assign(fish, { lastYear: year, line: Math.min(fish.line, line) });
    fish.increments.push(increment ?? 0);
  }
  const years = table.rows.map(({ keys }) => keys[0]);
  if (years[years.length - 1] - years[0] > MOST_YEARS)
    faults.push({ file, line: table.rows[0].line, message: `spans more than ${MOST_YEARS} years. Check the years.` });
  if (table.rows.filter(({ fields }) => (fields.increment ?? 0) > 0).length < 5 && faults.length === 0)
    faults.push({
      file,
      message: "has fewer than five increments above 0, which is too few to fit. Add more fish or more years.",
    });
  if (faults.length === 0 && areCumulative([...byName.values()]))
    faults.push({
      file,
      message:
        "has increments that never get narrower with age, so they look like distances from the core. Give the width of each year's ring alone: its distance less that of the year before.",
    });
  if (faults.length > 0) throw new InputError(faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)).slice(0, 20));
  warn?.(table.warnings);
  return [...byName.values()]
    .sort((a, b) => a.line - b.line)
    .map(({ name, firstYear, firstAge, increments }) => ({ name, firstYear, firstAge, increments }));
}

/** From the year before the earliest increment to the latest. */
export function yearsOf(fish: readonly Fish[]): number[] {
  const first = Math.min(...fish.map(({ firstYear }) => firstYear)) - 1;
  const last = Math.max(...fish.map(({ firstYear, increments }) => firstYear + increments.length - 1));
  return Array.from({ length: last - first + 1 }, (_, t) => first + t);
}
