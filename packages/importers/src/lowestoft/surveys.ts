// Lowestoft surveys as indices: a total and a composition; numbers at age, if there are gaps; or a series without ages.
import type { LowestoftSurvey } from "@wham-ts/formats";
import type { WrittenBlock, WrittenIndex } from "@wham-ts/model";
import { describeRuns, membersOf, total } from "@wham-ts/model/lists";
import { rough, tidy } from "../conversion.js";
import { surveyAccount, ZEROS } from "./accounts.js";
import { ASSUMED, COMPOSITION, heldNear, meanOf, type Outline, scaledBlock } from "./assumptions.js";
import { cellOf, type Extent } from "./tables.js";

interface Converted {
  readonly index: WrittenIndex;
  readonly block?: WrittenBlock;
}

type Rows = readonly (readonly (number | null)[])[];

/** A start must lie below the upper bound, which is 1000 by default, so a large start gets a higher bound. */
const catchabilityAt = (start: number) => ({
  value: rough(start || 0.3),
  upper: start > 10 ? rough(start * 1000) : undefined,
});

function seriesOf({ years }: Extent, totals: readonly (number | null)[]): WrittenIndex {
  return {
    data: {
      year: years.filter((_, y) => totals[y]),
      value: totals.flatMap((value) => (value ? [tidy(value)] : [])),
      cv: ASSUMED.indexCv,
    },
    sdScale: heldNear(1),
  };
}

/** How many years the surveys may take a model beyond its catch. */
export const YEARS_WITHOUT_CATCH = 5;

/** What an index without ages is guessed to measure, by the first pattern that its name matches. */
const MEASURES = [
  [/ssb|spawn|egg|larv|mlai|scai/i, "ssb", "the SSB"],
  [/[cl]pue|exploit|commerc|fishable|fsb/i, "exploitable-biomass", "the exploitable biomass"],
  [/tsb|total/i, "stock", "the biomass of the whole stock"],
  [/./, "ssb", "the SSB"],
] as const;

function withoutAges(extent: Extent, name: string, survey: LowestoftSurvey, outline: Outline): Converted {
  const values = extent.years.map((year) => cellOf(survey, year, survey.ages[0]));
  const [, measures, meaning] = MEASURES.find(([pattern]) => pattern.test(survey.name)) ?? MEASURES[0];
  extent.note(
    ["indices", name, "measures"],
    `This index has no ages, and the file does not say what it measures. The guess is ${meaning}. If that is wrong, set "measures" to ssb, exploitable-biomass or stock (the whole stock).`,
  );
  return {
    index: {
      ...seriesOf(extent, values),
      measures,
      units: measures === "stock" ? "biomass" : undefined,
      time: measures === "ssb" ? undefined : tidy(survey.time),
      catchability: catchabilityAt(meanOf(values) / outline.biomass),
    },
  };
}

/** A total over some of the ages would be too low, so each number is fitted by itself. */
function withGaps({ years }: Extent, rows: Rows, ages: readonly number[], ratios: readonly number[]): WrittenIndex {
  const { value, upper } = catchabilityAt(Math.max(...ratios));
  const data = years.flatMap((year, y) =>
    rows[y].some(Boolean) ? [[year, rows[y].map((x) => (x ? tidy(x) : null))]] : [],
  );
  return {
    catchability: { value: ratios.map((ratio) => rough(ratio) || value), upper },
    numbersAtAge: { data: Object.fromEntries(data), sd: heldNear(0.5) },
    ages: [...ages],
  };
}

/** Nothing if it has no value that the model can use. */
export function convertSurvey(
  extent: Extent,
  name: string,
  survey: LowestoftSurvey,
  outline: Outline,
): Converted | undefined {
  const { years, note } = extent;
  const [youngest, oldest] = [extent.ages[0], extent.ages[extent.ages.length - 1]];
  const path = ["indices", name];
  const account = surveyAccount(extent, survey);
  const isOutside = ({ year = 0 }): boolean => !years.includes(year);
  account
    .pass(ZEROS, (cell) => cell.value === 0 && (isOutside(cell) || (cell.age ?? youngest) < youngest))
    .lose(
      `they are from more than ${YEARS_WITHOUT_CATCH} years after the catch ends`,
      ({ year = 0 }) => year > years[years.length - 1],
    )
    .lose(
      "they are from before the catch and the stock's weights begin. To use them, extend the stock's weights back to those years, and import again",
      isOutside,
    )
    .lose(
      `they are of ages below ${youngest}, for which the stock's weights, maturity or M have no values. To use them, add those ages to the three files, and import again`,
      ({ age = youngest }) => age < youngest,
    );
  if (survey.ages[0] > oldest)
    account.lose(`the survey starts at an age above ${oldest}, and so covers only part of the model's plus group`);
  const seen = new Set(account.kept.filter(({ value }) => value > 0).map(({ year }) => year));
  account.pass(ZEROS, ({ year }) => !seen.has(year));
  if (seen.size === 1) account.pass("a single year of an index says nothing of the stock's trend or size");
  if (account.kept.length === 0) return undefined;
  if (survey.ages[0] < 0) return withoutAges(extent, name, survey, outline);

  const pooled = (year: number, age: number): number | null => {
    const cells = membersOf([age, age === oldest ? survey.ages[1] : age]).map((each) => cellOf(survey, year, each));
    return cells[0] === null ? null : total(cells.map((value) => value ?? 0));
  };
  // Ages at either end that have no value in any year were not observed.
  const present = extent.ages.filter((age) => years.some((year) => pooled(year, age)));
  const ages = present.length > 0 ? membersOf([present[0], present[present.length - 1]]) : [];
  account
    .pass(ZEROS, ({ age = 0, value }) => value === 0 && !ages.includes(Math.min(age, oldest)))
    .lose(
      `the survey has no value for age ${oldest} in their year, so its older ages cover only part of the model's plus group`,
      ({ year = 0, age = 0 }) => pooled(year, Math.min(age, oldest)) === null,
    );
  if (ages.length === 0) return undefined;
  const rows = years.map((year) => ages.map((age) => pooled(year, age)));
  const ratios = ages.map((age, k) => meanOf(rows.map((row) => row[k])) / outline.numbers[age - youngest]);
  if (survey.ages[1] > oldest)
    note(
      path,
      `This survey's ages ${oldest}–${survey.ages[1]} are added up as the plus group. A missing value at an age above ${oldest} counts as 0 in that sum.`,
    );
  if (/ssb|biomass/i.test(survey.name))
    note(
      path,
      `This survey's name suggests a biomass, but its header gives ages, so it is taken as numbers of fish of age ${describeRuns(ages)}. If it is a biomass, write -1 -1 as its ages in the survey file, and import again.`,
    );
  const time = tidy(survey.time);
  const partial = years.filter((_, y) => rows[y].includes(null) && rows[y].some(Boolean));
  if (partial.length > 0) {
    account.pass(ZEROS, ({ year = 0, age = 0 }) => pooled(year, Math.min(age, oldest)) === 0);
    note(
      [...path, "numbersAtAge"],
      `This survey lacks some of its ages in ${describeRuns(partial)}. A total would be too low there, so in all years it is fitted as numbers at age, and not as a total and proportions.`,
    );
    return { index: { time, ...withGaps(extent, rows, ages, ratios) } };
  }
  const amounts = rows.map((row) => extent.ages.map((age) => tidy(row[age - ages[0]] ?? 0)));
  const best = Math.max(...ratios);
  const hasAges = amounts.some((row) => row.filter(Boolean).length > 1);
  return {
    block: scaledBlock(
      extent.ages,
      extent.ages.map((age) => (ratios[age - ages[0]] ?? 0) / best),
      hasAges ? present.filter((age) => age !== ages[ratios.indexOf(best)]) : [],
    ),
    index: {
      ...seriesOf(extent, amounts.map(total)),
      time,
      ages: ages.length < extent.ages.length ? ages : undefined,
      selectivity: name,
      catchability: catchabilityAt(best),
      ageComposition: hasAges ? { data: amounts, ...COMPOSITION } : undefined,
    },
  };
}
