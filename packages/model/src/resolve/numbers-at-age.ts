// Numbers at age as data, with the sds and the correlations of their errors.
import type { KeyPath } from "@wham-ts/formats";
import type { WrittenNumbersAtAge, WrittenSparseTable, WrittenVarying } from "../file/written.js";
import { NUMBERS_AT_AGE, VARIANCE_LINK } from "../keys/at-age.js";
import { declared } from "../keys/shapes.js";
import { describeRuns, isMap, membersOf, type Range, within } from "../lists.js";
import type { Cell, NumbersAtAge } from "../model/at-age.js";
import type { Parameter } from "../model/idioms.js";
import { reviewNumbersAtAge } from "../review/numbers-at-age.js";
import { type Frame, rangeOf, yearRange } from "./frame.js";
import { asMap, type ParameterSpec, resolveParameter } from "./parameter.js";
import { NEGLIGIBLE } from "./series.js";
import { cellsOf, columnsIn, openTable, reviewYearsOf } from "./tables.js";

const { keys } = NUMBERS_AT_AGE;
/** So far below its upper bound, the logit of the variance's power is the log of power − 1. */
const ABOVE_ONE = { lower: 1, upper: 1001 };

/** By calendar year, a value for each of a source's ages. */
type Rows = ReadonlyMap<number, readonly (number | null)[]>;

/** The rows of the model's years. `frame.ages` are the source's. */
function sparseRows(frame: Frame, path: KeyPath, written: WrittenSparseTable | undefined, isData = false): Rows {
  const { reader, years, ages } = frame;
  const inYears = (rows: readonly (readonly [number, readonly (number | null)[]])[]): Rows =>
    new Map(rows.filter(([year]) => within(rangeOf(years), year)).sort(([a], [b]) => a - b));
  const spoiled = (): Rows => {
    reader.spoiled.push(path);
    return new Map();
  };
  if (written === undefined) return new Map();
  if (typeof written === "string") {
    const table = openTable(frame, path, written, { keys: ["year"], across: "age" });
    const remedy = `Give a column for each age from ${ages[0]} to ${ages[ages.length - 1]}, or correct "ages".`;
    const columns = table && columnsIn(frame, path, table, ages, isData ? ages : [], remedy, "its ages");
    if (!table || !columns) return spoiled();
    const rows = inYears(table.rows.map(({ keys: [year], values }) => [year, columns.map((c) => values[c] ?? null)]));
    if (!isData) frame.inline(path, Object.fromEntries(rows));
    return rows;
  }
  if (!isMap(written)) {
    const rows = cellsOf(frame, path, written, years);
    return rows ? new Map(years.map((year, y) => [year, rows[y]?.values ?? []])) : spoiled();
  }
  const entries = Object.entries(written);
  const bad = entries.find(([year, row]) => !/^\d+$/.test(year) || row.length !== ages.length);
  if (bad) {
    reader.fault(
      [...path, bad[0]],
      `must be a year, with a value or null for each age from ${ages[0]} to ${ages[ages.length - 1]}.`,
    );
    return spoiled();
  }
  reviewYearsOf(frame, path, Object.keys(written).map(Number));
  return inYears(entries.map(([year, row]) => [Number(year), row]));
}

function sdRows(frame: Frame, path: KeyPath, written: WrittenSparseTable | undefined): Rows {
  const rows = sparseRows(frame, path, written);
  for (const [year, row] of rows) {
    const k = row.findIndex((value) => value !== null && value <= 0);
    if (k < 0) continue;
    frame.reader.fault(
      path,
      `has ${row[k]} for age ${frame.ages[k]} in ${year}, but each value must be above 0. Leave a cell empty if it has none.`,
      frame.reader.placeOfYear(path, year),
    );
    break;
  }
  return rows;
}

interface Extra {
  readonly name: string;
  readonly years: Range;
  readonly ages: readonly number[];
  readonly parameter: Parameter;
}

function resolveExtras(frame: Frame, path: KeyPath, written: WrittenNumbersAtAge["extraSd"] = {}): Extra[] {
  const { reader, ages } = frame;
  const extras: Extra[] = [];
  for (const [name, { years: range, ages: named, ...parameter }] of Object.entries(written)) {
    const here = [...path, name];
    const needed = reader.need([...here, "years"], range, "Give the cells' [first, last] year.");
    const years = yearRange(frame, [...here, "years"], needed, [1, 0]);
    const own = reader.findAll([...here, "ages"], named, ages, "an age of these data").map((k) => ages[k]);
    const other = extras.find(
      (each) => each.years[0] <= years[1] && years[0] <= each.years[1] && each.ages.some((age) => own.includes(age)),
    );
    if (other) reader.fault(here, `overlaps ${other.name}. Put each cell in one entry.`);
    extras.push({
      name,
      years,
      ages: own,
      parameter: resolveParameter(frame, here, parameter, { link: "log", start: 1 }),
    });
  }
  return extras;
}

/** How a parameter by some ages is resolved. An element that nothing `informs` is known, unless it is tied to one that is. */
export function byAge(
  ages: readonly number[],
  given: WrittenVarying | undefined,
  informs: (age: number) => boolean = () => true,
): Pick<ParameterSpec, "elements" | "oneForAll" | "forced"> {
  const { value, estimate, shared, prior } = asMap<Exclude<WrittenVarying, number | number[]>>(given);
  const groups = Array.isArray(estimate)
    ? estimate.map((each) => [each].flat())
    : Array.isArray(value)
      ? ages.map((age) => [age])
      : [];
  const idle = shared || prior ? [] : groups.filter((group) => !group.some((age) => informs(Number(age)))).flat();
  return {
    elements: { axis: "age", names: ages },
    oneForAll: true,
    forced: new Map(
      idle.filter((age) => ages.includes(Number(age))).map((age) => [ages.indexOf(Number(age)), undefined]),
    ),
  };
}

function resolveCorrelation(
  frame: Frame,
  path: KeyPath,
  written: WrittenNumbersAtAge,
): Pick<NumbersAtAge, "rho" | "cholesky"> {
  const { reader, ages } = frame;
  const { correlation = keys.correlation.default } = written;
  for (const [key, owner] of [
    ["rho", "ar1"],
    ["cholesky", "unstructured"],
  ] as const)
    if (written[key] !== undefined && correlation !== owner && !reader.isSpoiled([...path, "correlation"]))
      reader.fault([...path, key], `is for correlation: ${owner}. Write that, or remove this.`);
  if (correlation === "iid") return {};
  if (ages.length === 1)
    return reader.fault([...path, "correlation"], `cannot be ${correlation} with only one age. Remove it.`) ?? {};
  if (correlation === "ar1") {
    const spec = { link: { lower: 0, upper: 1 }, ...declared(keys.rho), ...byAge(ages.slice(0, -1), written.rho) };
    const rho = resolveParameter(frame, [...path, "rho"], written.rho, spec);
    if (rho.elements.some(({ value }) => value === 1)) reader.fault([...path, "rho"], "must be below 1.");
    return { rho };
  }
  const elements = { axis: "pair", names: membersOf([1, (ages.length * (ages.length - 1)) / 2]) };
  const spec = { link: "identity", ...declared(keys.cholesky), elements } as const;
  return { cholesky: resolveParameter(frame, [...path, "cholesky"], written.cholesky, spec) };
}

function resolveVariance(
  frame: Frame,
  path: KeyPath,
  { variance = {}, ...written }: WrittenNumbersAtAge,
  rows: Rows,
  firstAge: number,
): NonNullable<NumbersAtAge["variance"]> {
  const { reader, ages } = frame;
  for (const key of ["sdFactor", "knownSd", "extraSd"] as const)
    if (written[key] !== undefined)
      reader.fault([...path, key], 'cannot go with "variance", which sets the sd of each cell. Keep one of the two.');
  const here = [...path, "variance"];
  const linked = reader.findAll([...here, "ages"], variance.ages, ages, "an age of these data").map((k) => ages[k]);
  const isSeen = (age: number): boolean => [...rows.values()].some((row) => isObserved(row[age - ages[0]]));
  const parameter = (key: "dispersion" | "power", link: ParameterSpec["link"]): Parameter =>
    resolveParameter(frame, [...here, key], variance[key], {
      link,
      ...declared(VARIANCE_LINK.keys[key]),
      ...byAge(linked, variance[key], isSeen),
    });
  return {
    ages: linked.map((age) => age - firstAge),
    dispersion: parameter("dispersion", "log"),
    power: parameter("power", ABOVE_ONE),
    gaps: [...rows].flatMap(([year, row]) => ages.filter((_, k) => !isObserved(row[k])).map((age) => ({ year, age }))),
  };
}

const isObserved = (value: number | null): value is number => value !== null && value >= NEGLIGIBLE;

/** `positions` are those of the source's ages. It also gives the years that have a row. */
export function resolveNumbersAtAge(
  whole: Frame,
  source: KeyPath,
  written: WrittenNumbersAtAge,
  positions: readonly number[],
): { numbersAtAge: NumbersAtAge; rows: number[] } {
  const { reader } = whole;
  const path = [...source, "numbersAtAge"];
  const ages = positions.map((a) => whole.ages[a]);
  const frame = { ...whole, ages };
  const at = (key: keyof WrittenNumbersAtAge): KeyPath => [...path, key];
  if (ages[ages.length - 1] - ages[0] >= ages.length) {
    reader.fault(
      path,
      `needs ages that follow one another, but these are ${describeRuns(ages)}. List every age between them, and leave its cells empty if it is not observed.`,
    );
    reader.spoiled.push(path);
  }
  if (written.plusGroup !== undefined && source[0] === "fleets")
    reader.fault(at("plusGroup"), "is for indices. A fleet's oldest age is a plus group if it is the model's.");
  const given = reader.need(at("data"), written.data, "Give a CSV file with the column year, and one for each age.");
  const rows = sparseRows(frame, at("data"), given, true);
  const [factors, known] = [
    sdRows(frame, at("sdFactor"), written.sdFactor),
    sdRows(frame, at("knownSd"), written.knownSd),
  ];
  const extras = resolveExtras(frame, at("extraSd"), written.extraSd);
  const observations = [...rows].flatMap(([year, row]) =>
    ages.flatMap((age, k): Cell[] => {
      const [value, sd, factor] = [row[k], known.get(year)?.[k] ?? null, factors.get(year)?.[k] ?? null];
      if (!isObserved(value)) return [];
      const extra = extras.findIndex((each) => within(each.years, year) && each.ages.includes(age));
      return [{ year, age, value, sd, ...(sd === null && (factor !== null ? { factor } : extra >= 0 && { extra })) }];
    }),
  );
  const variance = written.variance && resolveVariance(frame, path, written, rows, whole.ages[0]);
  const usesSd = (age: number): boolean =>
    !variance?.ages.includes(age - whole.ages[0]) && observations.some((cell) => cell.age === age && cell.sd === null);
  const isSdUsed = ages.some(usesSd);
  const idle = (key: KeyPath, why: string): void =>
    reader.warn(key, `changes nothing, since ${why}. Remove it.`, { name: "unused-key" });
  if (given !== undefined && !reader.isSpoiled(at("data"))) {
    reviewNumbersAtAge(reader, at("data"), ages, rows);
    if (!isSdUsed && written.sd !== undefined) idle(at("sd"), "no observed cell uses it");
    if (written.plusGroup && positions.includes(whole.ages.length - 1))
      idle(at("plusGroup"), "its oldest age is the model's plus group");
    if (written.sdFactor !== undefined && !observations.some(({ factor }) => factor))
      idle(at("sdFactor"), "no observed cell uses it");
    if (written.knownSd !== undefined && !observations.some(({ sd }) => sd))
      idle(at("knownSd"), "no observed cell uses it");
    for (const [e, { name }] of extras.entries())
      if (!observations.some(({ extra }) => extra === e)) idle([...at("extraSd"), name], "no observed cell uses it");
  }
  const spec = { link: "log", ...declared(keys.sd), ...byAge(ages, written.sd, usesSd) } as const;
  return {
    rows: [...rows.keys()],
    numbersAtAge: {
      ages: positions,
      plusGroup: written.plusGroup ?? keys.plusGroup.default,
      observations,
      sd: isSdUsed ? resolveParameter(frame, at("sd"), written.sd, spec) : undefined,
      ...resolveCorrelation(frame, path, written),
      extraSd: extras.map(({ parameter }) => parameter),
      variance,
    },
  };
}
