import { type Asap3, type Asap3Selectivity, InputError, type KeyPath, type Place } from "@wham-ts/formats";
import type { ModelFile, WrittenBlock } from "@wham-ts/model";
import { distinctNames, withoutNulls } from "@wham-ts/model/documents";
import { lengthOf, membersOf, type Range, total } from "@wham-ts/model/lists";
import type { Conversion, ImportOptions, Note } from "../conversion.js";
import { figure, Ledger } from "../ledger.js";
import { enter } from "./accounts.js";
import { type Asap3Context, convertFleet, convertIndex, countsSpawners, discardFleet, periodsOf } from "./sources.js";

/** The file's M and first-year numbers. They are put in after the merge, since a model file may choose options that take neither. */
export interface Guesses {
  readonly initialNumbers: number[] | undefined;
  readonly naturalMortality: number[][];
}

export interface Asap3Conversion extends Conversion {
  readonly guesses: Readonly<Record<string, Guesses>>;
  /** Where in its file each table stands, by its path. */
  readonly origins: ReadonlyMap<string, Place>;
}

const FORMS = [
  { form: "age-specific", rows: (ages: number): Range => [0, ages - 1] },
  { form: "logistic", rows: (ages: number): Range => [ages, ages + 1], names: ["midpoint", "width"] },
  {
    form: "double-logistic",
    rows: (ages: number): Range => [ages + 2, ages + 5],
    names: ["ascendingMidpoint", "ascendingWidth", "descendingMidpoint", "descendingWidth"],
  },
];

function convertBlock(context: Asap3Context, name: string, { form: code, table }: Asap3Selectivity): WrittenBlock {
  const { asap, firstAge } = context;
  const option = FORMS[code - 1];
  if (!option)
    throw new InputError({
      file: asap.file,
      line: table.line,
      message: `gives the selectivity of ${name} the form ${code}. It must be 1 (by age), 2 (logistic) or 3 (double logistic).`,
    });
  const rows = membersOf(option.rows(asap.ages)).map((k) => table.rows[k]);
  const names = option.names ?? rows.map((_, a) => firstAge + a);
  const estimated = names.filter((_, k) => rows[k][1] > 0);
  if (code === 3)
    context.note(
      ["selectivity", name],
      `The selectivity ${name} is a double logistic, which ASAP rescales to a maximum of 1. Here, as in R WHAM, it is not rescaled, so the fully selected F or the catchability is not on ASAP's scale.`,
    );
  const value = rows.map(([start], k) => (option.names && k % 2 === 0 ? start + firstAge - 1 : start));
  return {
    form: option.form,
    value,
    estimate: estimated.length === 0 ? false : estimated.length === names.length ? true : estimated,
  };
}

function convertFile(
  context: Asap3Context,
  prefix: string,
  ledger: Ledger,
  file: Required<Pick<ModelFile, "stocks" | "selectivity" | "fleets" | "indices">>,
): void {
  const { asap, region: stock, note } = context;
  const path = ["stocks", stock];
  const weight = context.table([...path, "weight"], asap.spawningWeight);
  file.stocks[stock] = {
    region: stock,
    spawningTime: asap.spawningTime,
    maturity: context.table([...path, "maturity"], asap.maturity),
    weight: countsSpawners(context, [...path, "weight"]) ? 1 : weight,
  };
  const blockName = (block: number): string => `${prefix}block-${block}`;
  const fleetNames = distinctNames(
    asap.fleets.map(({ name }) => name),
    (f) => `fleet-${f + 1}`,
  ).map((name) => prefix + name);
  const periods = asap.fleets.map((fleet) => periodsOf(context, fleet, blockName));
  for (const block of [...new Set(asap.fleets.flatMap(({ blocks }) => context.trimmed(blocks)))].sort(
    (a, b) => a - b,
  )) {
    file.selectivity[blockName(block)] = convertBlock(context, blockName(block), asap.blocks[block - 1]);
  }
  for (const [f, fleet] of asap.fleets.entries()) {
    const name = fleetNames[f];
    file.fleets[name] = convertFleet(context, name, fleet, periods[f]);
    const columns = {
      source: name,
      totalOf: (row: readonly number[]) => row[asap.ages],
      agesOf: (row: readonly number[]) => row.slice(0, asap.ages),
    };
    enter(ledger, context, { ...columns, data: "catch", table: fleet.catch, written: file.fleets[name] });
    const discards = discardFleet(context, fleet);
    if (!discards)
      ledger
        .count({ source: name, data: "discards" }, fleet.discards.rows.filter((row) => row[asap.ages] > 0).length)
        .pass("the release mortality is 0, so none of them die");
    if (!discards) continue;
    const dead = figure(total(context.trimmed(discards.catch.rows).map((row) => row[asap.ages])));
    const enterDiscards = (written: Parameters<typeof enter>[2]["written"]): void =>
      enter(ledger, context, { ...columns, data: "dead discards", table: discards.catch, written });
    if (context.discards !== "fleet") {
      enterDiscards({
        reason: "discards are not fitted by default, as in R WHAM. To fit them, import with --discards fleet",
        isLoss: true,
      });
      note(
        ["fleets", name, "discards"],
        `The dead discards of ${name} (discards × release mortality, ${dead} in all) are left out, as in R WHAM, so F is understated. Use --discards fleet to make them a fleet of their own.`,
      );
      continue;
    }
    const own = `${name}-discards`;
    file.fleets[own] = convertFleet(context, own, discards, own, true);
    enterDiscards(file.fleets[own]);
    const peak = Math.min(1, asap.ages - 1);
    const hasAges = discards.sampleSize.some((n) => n > 0);
    file.selectivity[own] = {
      form: "age-specific",
      value: membersOf([0, asap.ages - 1]).map((a) => (a === peak ? 1 : 0.5)),
      estimate: membersOf([0, asap.ages - 1])
        .filter((a) => a !== peak)
        .map((a) => a + context.firstAge),
    };
    if (!hasAges) file.fleets[own].selectivity = periods[f];
    note(
      ["fleets", own],
      `This fleet is the dead discards of ${name} (discards × release mortality, ${dead} in all). ${hasAges ? "Its selectivity is estimated by age" : `It has no age compositions, so it takes the selectivity of ${name}`}. It has no F in years without discards.`,
    );
    if (fleet.releaseMortality !== 1)
      note(
        ["fleets", own, "catch"],
        `The file's discards are taken to be all the fish released, live and dead, and are multiplied by ${fleet.releaseMortality}. If they are the dead ones only, F is understated: set the release mortality to 1 in the file, and import it again.`,
      );
    if (!fleet.discardWeight)
      note(
        ["fleets", own, "weight"],
        `The pointer to the weights of these discards names no weight table of the file, so the catch weights of ${name} are used. Correct the pointer if the discards have weights of their own.`,
      );
  }
  const used = asap.indices.filter((index) => index.used);
  const columns = {
    data: "index",
    totalOf: (row: readonly number[]) => row[1],
    agesOf: (row: readonly number[]) => row.slice(3, -1),
  } as const;
  distinctNames(
    used.map(({ name }) => name),
    (i) => `index-${i + 1}`,
    new Set(asap.blocks.map((_, b) => `block-${b + 1}`)),
  ).forEach((own, i) => {
    const name = prefix + own;
    file.indices[name] = convertIndex(context, name, used[i], periods[used[i].linkedFleet - 1]);
    enter(ledger, context, { ...columns, source: name, table: used[i].data, written: file.indices[name] });
    if (file.indices[name].selectivity === name)
      file.selectivity[name] = convertBlock(context, name, used[i].selectivity);
  });
  for (const [i, index] of asap.indices.entries())
    if (!index.used)
      enter(ledger, context, {
        ...columns,
        source: `${prefix}${index.name ?? `index ${i + 1}`} (unused)`,
        table: index.data,
        written: { reason: "the file switches this index off", isLoss: false },
      });
  const dropped = [
    ...(asap.penalties.length > 0 ? [`its penalties on ${asap.penalties.join(", ")}`] : []),
    ...([...asap.blocks, ...used.map(({ selectivity }) => selectivity)].some(({ table }) =>
      table.rows.some(([, phase, lambda]) => phase > 0 && lambda > 0),
    )
      ? ["its penalties on selectivity"]
      : []),
    ...(asap.fbarWeighting === 1 ? [] : ["its weighting of Fbar by numbers or biomass"]),
    ...(asap.projects ? ["its projections"] : []),
  ];
  if (dropped.length > 0)
    note(
      [...path, "asap3"],
      `As in R WHAM, these settings of the ASAP file are not used: ${dropped.join("; ")}. In a model file, a prior or deviations can take the place of a penalty, and projections go under the key "projections".`,
    );
}

/** Each file gives one stock and one region of its name. `frame` has what a model file says of the years and ages. */
export function fromAsap3(
  files: readonly { name: string; asap: Asap3 }[],
  frame: { years?: Range; firstAge?: number },
  options: ImportOptions,
): Asap3Conversion {
  const first = files[0].asap;
  const { years: range = first.years, firstAge = 1 } = frame;
  const describe = ({ years, ages }: Asap3): string => `the years ${years.join("–")} and ${ages} ages`;
  const unlike = files.filter(({ asap }) => describe(asap) !== describe(first));
  if (unlike.length > 0)
    throw new InputError(
      unlike.map(({ asap }) => ({
        file: asap.file,
        message: `has ${describe(asap)}, but ${first.file} has ${describe(first)}. The files of one model must have the same years and the same number of ages.`,
      })),
    );

  const [fbarFrom, fbarTo] = first.fbarAges;
  const fbarAges =
    fbarFrom >= 1 && fbarTo >= fbarFrom && fbarTo <= first.ages
      ? membersOf([fbarFrom + firstAge - 1, fbarTo + firstAge - 1])
      : undefined;
  const parts = { stocks: {}, selectivity: {}, fleets: {}, indices: {} };
  const notes: Note[] = [];
  const needs: Note[] = [];
  if (!fbarAges)
    needs.push({
      path: ["fbarAges"],
      message: `The ASAP file gives the ages of Fbar as ${fbarFrom} to ${fbarTo}, which is not a range within its ages 1 to ${first.ages}. Correct them there, or list the ages under fbarAges in a model file.`,
      place: { file: first.file },
    });
  for (const { name, asap } of files.filter((each) => each.asap.fbarAges.join() !== first.fbarAges.join()))
    notes.push({
      path: ["fbarAges"],
      message: `The file of ${name} gives the ages of Fbar as ${asap.fbarAges.join(" to ")}, and that of ${files[0].name} as ${fbarFrom} to ${fbarTo}. A model has one set of ages, and takes the first file's. To choose, give fbarAges in a model file.`,
      place: { file: asap.file },
    });
  const origins = new Map<string, Place>();
  const ledger = new Ledger();
  const trimmed = <T>(list: readonly T[]): T[] => list.slice(range[0] - first.years[0]).slice(0, lengthOf(range));
  const guesses = files.map(({ name, asap }): [string, Guesses] => {
    const table = (path: KeyPath, { line, rows }: Asap3["maturity"]): number[][] => {
      origins.set(path.join("."), { file: asap.file, line });
      return trimmed(rows).map((row) => [...row]);
    };
    const note = (path: KeyPath, message: string): void =>
      void notes.push({ path, message, place: { file: asap.file } });
    const need = (path: KeyPath, message: string, place: Place): void => void needs.push({ path, message, place });
    convertFile(
      { ...options, asap, region: name, years: membersOf(range), firstAge, trimmed, table, note, need },
      files.length > 1 ? `${name}-` : "",
      ledger,
      parts,
    );
    const initialNumbers = asap.initialNumbers.every((n) => n > 0) ? [...asap.initialNumbers] : undefined;
    return [
      name,
      { initialNumbers, naturalMortality: table(["stocks", name, "naturalMortality"], asap.naturalMortality) },
    ];
  });
  const file: ModelFile = withoutNulls({
    format: 1,
    years: [range[0], range[1]],
    ages: firstAge === 1 ? first.ages : [firstAge, firstAge + first.ages - 1],
    fbarAges,
    ...parts,
  });
  return { file, notes, needs, ledger: ledger.entries, origins, guesses: Object.fromEntries(guesses) };
}
