import type { Asap3, Asap3Fleet, Asap3Index, Asap3Table } from "./asap3-types.js";
import { type Fault, InputError } from "./faults.js";
import { type Content, readText } from "./text.js";
import { type Token, TokenStream, tokenize } from "./tokens.js";

const CHECK_VALUE = -23456;

/**
 * Finds each field by the comment above it, as R WHAM does, and skips surplus values. The weight pointers may have comments
 * between them, and anything may follow the check value.
 */
class SectionStream extends TokenStream {
  readonly warnings: Fault[] = [];

  override words(count: number, what: string): readonly Token[] {
    if (count === 0) return [];
    const line = this.line;
    const words = super.words(count, what);
    if (words[count - 1].section !== words[0].section && !what.includes("pointers"))
      this.fail(
        `has too few values for ${what}: ${count} are needed before the next comment. Add those that are missing, or correct the sizes at the top of the file.`,
        line,
      );
    const end = this.position;
    while (this.tokens[this.position]?.section === words[count - 1].section) this.position++;
    if (this.position > end && !what.includes("check value")) {
      this.warnings.push({
        file: this.file,
        line: this.tokens[end].line,
        message: `has more values for ${what} than the sizes at the top of the file call for. The ${this.position - end} surplus values from this line to the next comment are ignored, as in R WHAM. ASAP itself would misread the file, so check them and remove them.`,
      });
    }
    return words;
  }
}

function readFields(s: TokenStream, names: readonly string[]): Omit<Asap3, "warnings"> {
  const years = s.count("the number of years", 2, 1000);
  const firstYear = s.count("the first year", 0, 9999);
  const ages = s.count("the number of ages", 2, 200);
  const fleetCount = s.count("the number of fleets", 1, 200);
  const blockCount = s.count("the number of selectivity blocks", 1, 1000);
  const indexCount = s.count("the number of indices", 0, 200);
  const table = (rows: number, columns: number, what: string): Asap3Table => ({
    line: s.line,
    rows: s.matrix(rows, columns, what),
  });
  const tables = (count: number, rows: number, columns: number, what: string): Asap3Table[] =>
    Array.from({ length: count }, (_, k) => table(rows, columns, `${what} ${k + 1}`));
  const byFleet = (what: string): number[] => s.numbers(fleetCount, what);
  const byIndex = (what: string): number[] => s.numbers(indexCount, what);
  // Several fields of one size, one after another.
  const lists = (size: number, ...what: string[]): number[][] => what.map((each) => s.numbers(size, each));

  const naturalMortality = table(years, ages, "natural mortality");
  const fecundityOption = s.number("the fecundity option");
  const spawningTime = s.number("the spawning time");
  const maturity = table(years, ages, "maturity");
  const weights = tables(s.count("the number of weight tables", 1, 1000), years, ages, "weight table");
  const pointerLine = s.line;
  const pointers = s.numbers(2 * fleetCount + 4, "the weight pointers");
  const blocksByYear = tables(fleetCount, 1, years, "the selectivity blocks of fleet");
  const forms = s.numbers(blockCount, "the selectivity forms");
  const blockTables = tables(blockCount, ages + 6, 4, "the parameters of selectivity block");
  const [firstAges, lastAges] = lists(fleetCount, "the fleets' first ages", "the fleets' last ages");
  const [fbarFrom, fbarTo] = s.numbers(2, "the ages of Fbar");
  const [[fbarWeighting]] = lists(1, "the weighting of Fbar", "the likelihood constants option");
  const releaseMortality = byFleet("release mortality");
  const catches = tables(fleetCount, years, ages + 1, "the catch of fleet");
  const discards = tables(fleetCount, years, ages + 1, "the discards of fleet");
  tables(fleetCount, years, ages, "the proportions released by fleet");
  const [units, compositionUnits, indexPointers] = lists(
    indexCount,
    "the index units",
    "the composition units",
    "the index weights",
  );
  const monthLine = s.line;
  const [months, links, indexForms] = lists(
    indexCount,
    "the index months",
    "the links to fleets",
    "the index selectivity forms",
  );
  const [indexFrom, indexTo, useComposition, use] = lists(
    indexCount,
    "the indices' first ages",
    "the indices' last ages",
    "the use of compositions",
    "the use of indices",
  );
  const indexTables = tables(indexCount, ages + 6, 4, "the selectivity of index");
  const indexData = tables(indexCount, years, ages + 4, "the data of index");
  lists(1, ...new Array<string>(8).fill("a phase"));
  s.numbers(years, "the recruitment CVs");
  const indexLambdas = byIndex("the index lambdas");
  const [catchLambdas] = lists(fleetCount, "the catch lambdas", "the discard lambdas");
  const [cv, discardCv, sampleSize, discardSampleSize] = [
    "catch CVs",
    "discard CVs",
    "catch sample sizes",
    "discard sample sizes",
  ].map((what) => s.matrix(years, fleetCount, `the ${what}`));
  const penalties: string[] = [];
  const penalty = (size: number, what: string, hasCv = true): void => {
    if (s.numbers(size, `the lambda of ${what}`).some((lambda) => lambda > 0)) penalties.push(what);
    if (hasCv) s.numbers(size, `the CV of ${what}`);
  };
  for (const what of ["first-year F", "F deviations"]) penalty(fleetCount, what);
  penalty(1, "first-year numbers");
  penalty(1, "recruitment deviations", false);
  for (const what of ["catchability", "catchability deviations"]) penalty(indexCount, what);
  for (const what of ["steepness", "the stock–recruit scale"]) penalty(1, what);
  s.number("the first-year numbers option");
  const initialNumbers = s.numbers(ages, "the first-year numbers");
  const firstF = byFleet("first-year F");
  const catchability = byIndex("the catchabilities");
  lists(1, ...new Array<string>(5).fill("a stock–recruit setting"));
  const projects = s.number("the projection switch") === 1;
  byFleet("the directed fleets");
  s.matrix(
    Math.max(0, s.count("the last projected year", -9999, 9999) - (firstYear + years - 1)),
    5,
    "the projection table",
  );
  lists(1, ...new Array<string>(9).fill("an MCMC or export setting"));
  const checkLine = s.line;
  if (s.number("the check value") !== CHECK_VALUE)
    s.fail(
      `should have the check value ${CHECK_VALUE} here, so there are too few or too many values somewhere above. Check each table against the sizes at the top of the file.`,
      checkLine,
    );

  const weightAt = (k: number): Asap3Table =>
    weights[pointers[k] - 1] ??
    s.fail(`points to weight table ${pointers[k]}, but there are ${weights.length}. Correct the pointer.`, pointerLine);
  const nameAt = (k: number): string | undefined => (names.length === fleetCount + indexCount ? names[k] : undefined);
  const fleets = catches.map((amounts, f): Asap3Fleet => {
    const [blocks] = blocksByYear[f].rows;
    const unknown = blocks.find((block) => !blockTables[block - 1]);
    if (unknown !== undefined)
      s.fail(
        `gives fleet ${f + 1} the selectivity block ${unknown}, but there are ${blockCount}. Correct the number.`,
        blocksByYear[f].line,
      );
    const own = (rows: number[][]): number[] => rows.map((row) => row[f]);
    return {
      name: nameAt(f),
      weight: weightAt(2 * f),
      discardWeight: weights[pointers[2 * f + 1] - 1],
      blocks,
      ages: [firstAges[f], lastAges[f]],
      releaseMortality: releaseMortality[f],
      catch: amounts,
      discards: discards[f],
      lambda: catchLambdas[f],
      cv: own(cv),
      discardCv: own(discardCv),
      sampleSize: own(sampleSize),
      discardSampleSize: own(discardSampleSize),
      firstF: firstF[f],
    };
  });
  const indices = indexData.map(
    (data, i): Asap3Index => ({
      name: nameAt(fleetCount + i),
      used: use[i] === 1,
      compositionUsed: useComposition[i] === 1,
      units: units[i],
      compositionUnits: compositionUnits[i],
      weight: weights[indexPointers[i] - 1],
      month: months[i],
      monthLine,
      linkedFleet: links[i],
      selectivity: { form: indexForms[i], table: indexTables[i] },
      ages: [indexFrom[i], indexTo[i]],
      data,
      lambda: indexLambdas[i],
      catchability: catchability[i],
    }),
  );
  return {
    file: s.file,
    years: [firstYear, firstYear + years - 1],
    ages,
    naturalMortality,
    fecundityOption,
    spawningTime,
    maturity,
    spawningWeight: weightAt(2 * fleetCount + 2),
    fbarAges: [fbarFrom, fbarTo],
    fbarWeighting,
    blocks: blockTables.map((each, b) => ({ form: forms[b], table: each })),
    fleets,
    indices,
    initialNumbers,
    penalties,
    projects,
  };
}

/** Reads the file as ASAP does, as one stream of numbers. If that misses the check value, it goes by the comments. */
export function readAsap3(content: Content, file: string): Asap3 {
  const text = readText(content, file);
  const version = /^[\s#]*ASAP VERSION\s*(\d+)/i.exec(text)?.[1];
  if (version && version !== "3")
    throw new InputError({
      file,
      line: 1,
      message: `is a file of ASAP ${version}, whose layout differs. Only ASAP 3 is read: save it from ASAP 3, or write its data as CSV tables.`,
    });
  const tokens = tokenize(text);
  const names = [...text.matchAll(/#\$(.*)/g)].map(([, name]) => name.trim());
  const byComments = new SectionStream(tokens, file);
  const failures: Fault[] = [];
  for (const stream of [new TokenStream(tokens, file), byComments]) {
    try {
      return { ...readFields(stream, names), warnings: byComments.warnings };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(...error.faults);
    }
  }
  // The comments place a missing value far better than the check value does, if the file has them.
  const [streamed, sectioned] = failures;
  throw new InputError(
    byComments.warnings.length === 0 && sectioned.message.includes("too few") ? sectioned : streamed,
  );
}
