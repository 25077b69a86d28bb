// ICES (Lowestoft) files hold numbers at age and nothing of their errors, so those are assumed, and said to be.
import {
  InputError,
  type LowestoftSurvey,
  type LowestoftTable,
  readLowestoftSurveys,
  readLowestoftTable,
} from "@wham-ts/formats";
import type { Files, ModelFile, WrittenBlock, WrittenIndex } from "@wham-ts/model";
import { distinctNames } from "@wham-ts/model/documents";
import { describeRuns, lengthOf, membersOf, type Range, total } from "@wham-ts/model/lists";
import { type Conversion, type Note, tidy } from "../conversion.js";

const ASSUMED = { catchCv: 0.1, indexCv: 0.3, sampleSize: 100 };
const COMPOSITION = { likelihood: "logistic-normal-miss0", sampleSize: ASSUMED.sampleSize };

interface Extent {
  readonly years: readonly number[];
  readonly ages: readonly number[];
  note(path: Note["path"], message: string): void;
}

const cellOf = (table: LowestoftTable, year: number, age: number): number | null =>
  table.rows[year - table.years[0]]?.[age - table.ages[0]] ?? null;
const cellsOf = ({ years, ages }: Extent, table: LowestoftTable): (number | null)[][] =>
  years.map((year) => ages.map((age) => cellOf(table, year, age)));

/** A table of biology, whose gaps are filled from the nearest year that has the age. */
function filled(extent: Extent, table: LowestoftTable, path: Note["path"]): number[][] {
  const { years, ages } = extent;
  const own = membersOf(table.years);
  const gaps = years.filter((year) => ages.some((age) => cellOf(table, year, age) === null));
  if (gaps.length > 0)
    extent.note(path, `${table.file} has no values for ${describeRuns(gaps)}, so those of the nearest year are used.`);
  return years.map((year) =>
    ages.map((age) => {
      const [nearest] = own
        .filter((each) => cellOf(table, each, age) !== null)
        .sort((a, b) => Math.abs(a - year) - Math.abs(b - year));
      if (nearest === undefined)
        throw new InputError({
          file: table.file,
          line: 4,
          message: `has no values for age ${age}, which the catch has. Add them.`,
        });
      return cellOf(table, nearest, age) ?? 0;
    }),
  );
}

function spawningTimeOf(extent: Extent, shares: readonly LowestoftTable[]): number {
  const values = shares.flatMap((table) => cellsOf(extent, table).flat()).filter((value) => value !== null);
  const time = values.length > 0 ? Math.min(1, tidy(total(values) / values.length)) : 0;
  const path = ["stocks", "stock", "spawningTime"];
  if (values.length === 0) extent.note(path, "There is no pf.dat or pm.dat, so spawning is taken to be on 1 January.");
  else if (values.some((value) => value !== values[0]))
    extent.note(path, "pf.dat and pm.dat are not one constant, so their mean is used as the time of spawning.");
  return time;
}

function convertSurvey(
  extent: Extent,
  name: string,
  survey: LowestoftSurvey,
  catchAtAge: number,
): { index: WrittenIndex; block: WrittenBlock } | undefined {
  const path = ["indices", name];
  const ages = extent.ages.filter((age) => age >= survey.ages[0] && age <= survey.ages[1]);
  if (survey.ages[0] < 0 || ages.length === 0) {
    extent.note(
      ["indices"],
      `The survey ${survey.name} is left out: it has no ages of the model. To use an index of spawning biomass, add it with units: biomass and a known selectivity equal to maturity.`,
    );
    return undefined;
  }
  const outside = [
    ...membersOf(survey.years).filter((year) => !extent.years.includes(year)),
    ...membersOf(survey.ages).filter((age) => !ages.includes(age)),
  ];
  if (outside.length > 0)
    extent.note(
      path,
      `Its data for the years or ages ${describeRuns(outside.sort((a, b) => a - b))} lie outside the model's, and are left out.`,
    );
  const rows = extent.years.map((year) =>
    extent.ages.map((age) => (ages.includes(age) ? cellOf(survey, year, age) : 0)),
  );
  const partial = extent.years.filter((_, y) => rows[y].includes(null) && rows[y].some(Boolean));
  if (partial.length > 0)
    extent.note(
      [...path, "data"],
      `Some ages are missing in ${describeRuns(partial)}, so those years have no total and no composition.`,
    );
  if (ages.length < extent.ages.length)
    extent.note([...path, "ages"], "The survey covers only these ages. The others are unobserved, not zero.");
  const complete = rows.map((row) => (row.includes(null) ? row.map(() => 0) : (row as number[])));
  const totals = complete.map((row) => tidy(total(row)) || null);
  const observed = extent.years.filter((_, y) => totals[y] !== null);
  const level = total(totals.map((value) => value ?? 0)) / Math.max(1, observed.length);
  // Catches are some third of the stock, which is near enough for a start.
  const catchability = Number((level / (3 * catchAtAge) || 0.3).toPrecision(2));
  const full = ages[Math.min(ages.length - 1, 2)];
  const estimated = ages.filter((age) => age !== full);
  return {
    block: {
      form: "age-specific",
      value: extent.ages.map((age) => (age === full ? 1 : ages.includes(age) ? 0.5 : 0)),
      estimate: estimated.length > 0 && estimated,
    },
    index: {
      data: { year: observed, value: totals.filter((value) => value !== null), cv: ASSUMED.indexCv },
      time: survey.time,
      ages: ages.length < extent.ages.length ? ages : undefined,
      selectivity: name,
      catchability: { value: catchability, upper: catchability > 10 ? catchability * 1000 : undefined },
      sdScale: { value: 1 },
      ageComposition: ages.length > 1 ? { data: complete, ...COMPOSITION } : undefined,
    },
  };
}

/** `names` are the files of the folder. */
export function fromLowestoft(files: Files, names: readonly string[]): Conversion {
  const read = <T>(name: string, reader: (content: Uint8Array | string, file: string) => T): T => {
    const found = files(names.find((each) => each.toLowerCase() === name) ?? name);
    return reader(found.content, found.name);
  };
  const has = (name: string): boolean => names.some((each) => each.toLowerCase() === name);
  const table = (stem: string): LowestoftTable => read(`${stem}.dat`, readLowestoftTable);
  const [numbers, surveys] = [table("cn"), read("survey.dat", readLowestoftSurveys)];
  const range: Range = [
    numbers.years[0],
    numbers.years[1] + Number(surveys.some(({ years }) => years[1] > numbers.years[1])),
  ];
  if (numbers.ages[0] < 0 || lengthOf(numbers.ages) < 2)
    throw new InputError({ file: numbers.file, line: 4, message: "must have at least two ages, from 0 up." });
  const notes: Note[] = [];
  const extent: Extent = {
    years: membersOf(range),
    ages: membersOf(numbers.ages),
    note: (path, message) => void notes.push({ path, message }),
  };
  const { years, ages, note } = extent;

  const weight = filled(extent, table("cw"), ["fleets", "catch", "weight"]);
  const caught = cellsOf(extent, numbers).map((row) => (row.includes(null) ? row.map(() => 0) : (row as number[])));
  const unknown = years.filter((year, y) => year <= numbers.years[1] && !caught[y].some(Boolean));
  if (unknown.length > 0)
    note(
      ["fleets", "catch", "catch"],
      `cn.dat has gaps or only zeros in ${describeRuns(unknown)}, so the catch of those years is unknown.`,
    );
  const typical = (ages: readonly number[]): number =>
    total(caught.flatMap((row) => ages.map((age) => row[age - numbers.ages[0]] ?? 0))) / years.length;
  const converted = distinctNames(
    surveys.map(({ name }) => name),
    (i) => `survey-${i + 1}`,
    new Set(["catch"]),
  ).flatMap((name, i) => {
    const each = convertSurvey(extent, name, surveys[i], typical(membersOf(surveys[i].ages)));
    return each ? [{ name, ...each }] : [];
  });
  const firstFull = Math.min(ages.length - 1, Math.max(2, Math.floor(ages.length / 3)));
  const recruits = Number((3 * Math.max(...ages.map((age) => typical([age])), 1)).toPrecision(2));
  const file: ModelFile = {
    format: 1,
    years: [range[0], range[1]],
    ages: [numbers.ages[0], numbers.ages[1]],
    stocks: {
      stock: {
        spawningTime: spawningTimeOf(extent, ["pf", "pm"].filter((stem) => has(`${stem}.dat`)).map(table)),
        maturity: filled(extent, table("mo"), ["stocks", "stock", "maturity"]),
        weight: filled(extent, table("sw"), ["stocks", "stock", "weight"]),
        naturalMortality: filled(extent, table("nm"), ["stocks", "stock", "naturalMortality"]),
        initialNumbers: { value: ages.map((_, a) => Number((recruits * Math.exp(-0.7 * a)).toPrecision(2))) },
        recruitment: { model: "mean", mean: { value: recruits } },
        survival: { deviations: { year: "iid", age: "iid" } },
      },
    },
    selectivity: {
      catch: {
        form: "age-specific",
        value: ages.map((_, a) => (a < firstFull ? 0.5 : 1)),
        estimate: firstFull > 0 && ages.slice(0, firstFull),
      },
      ...Object.fromEntries(converted.map(({ name, block }) => [name, block])),
    },
    fleets: {
      catch: {
        catch: {
          year: [...years],
          value: caught.map((row, y) => tidy(total(row.map((n, a) => n * weight[y][a]))) || null),
          cv: ASSUMED.catchCv,
        },
        weight,
        selectivity: "catch",
        ageComposition: { data: caught, ...COMPOSITION },
      },
    },
    indices: Object.fromEntries(converted.map(({ name, index }) => [name, index])),
  };
  note(
    ["ages"],
    `Age ${numbers.ages[1]} is taken as a plus group, in the catch and in any survey that reaches it. The files do not say.`,
  );
  if (range[1] > numbers.years[1])
    note(["years"], `${range[1]} has a survey and no catch, so it takes the F of the year before.`);
  note(
    ["fleets", "catch", "catch"],
    `The catch is the sum of cn × cw, discards included. The files hold no errors, so a CV of ${ASSUMED.catchCv} and a sample size of ${ASSUMED.sampleSize} are assumed.`,
  );
  note(
    ["indices"],
    `Each index is the sum over its ages, with an assumed CV of ${ASSUMED.indexCv}, which sdScale rescales, and a sample size of ${ASSUMED.sampleSize}.`,
  );
  note(
    ["selectivity"],
    "The forms of selectivity, like the recruitment and survival models, are first guesses. Review them.",
  );
  const unused = ["lf", "lw", "dw"].map((stem) => `${stem}.dat`).filter(has);
  if (unused.length > 0)
    note(["fleets"], `Landings and discards are not kept apart, so ${unused.join(", ")} are left out.`);
  return { file, notes, needs: [] };
}
