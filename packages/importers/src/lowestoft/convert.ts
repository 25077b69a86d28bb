// ICES (Lowestoft) files hold numbers at age and nothing of their errors, so those are assumed, and said to be.
import { InputError, type LowestoftSurvey } from "@wham-ts/formats";
import type { ModelFile, WrittenStock } from "@wham-ts/model";
import { distinctNames } from "@wham-ts/model/documents";
import { lengthOf, membersOf, within } from "@wham-ts/model/lists";
import { type Conversion, type Note, rough } from "../conversion.js";
import { Ledger } from "../ledger.js";
import { enterTables } from "./accounts.js";
import { ASSUMED, heldNear, type Outline, outlineOf } from "./assumptions.js";
import { convertCatch } from "./catch.js";
import type { LowestoftFolder } from "./folder.js";
import { convertSurvey, YEARS_WITHOUT_CATCH } from "./surveys.js";
import { cellOf, type Extent, filled, immatureAtZero, servesAge, spawningOf } from "./tables.js";
import { scannedTagsOf } from "./tags.js";

const STOCK = ["stocks", "stock"];

/** The years and ages of the catch and the surveys. Earlier years and younger ages than the catch's are taken if the biology has them. */
function spanOf(folder: LowestoftFolder, surveys: readonly LowestoftSurvey[]): Pick<Extent, "years" | "ages"> {
  const caught = folder.table("cn");
  if (caught.ages[0] < 0 || lengthOf(caught.ages) < 2)
    throw new InputError({
      file: caught.file,
      line: 4,
      message: "must have at least two ages, and none below 0. Correct the first and last age in its header.",
    });
  if (!caught.rows.flat().some(Boolean))
    throw new InputError({ file: caught.file, message: "has no catch above 0. Check the file." });
  const biology = (["sw", "mo", "nm"] as const).map((quantity) => folder.table(quantity));
  const years = surveys
    .flatMap((survey) => membersOf(survey.years).filter((_, y) => survey.rows[y].some(Boolean)))
    .filter((year) => within([biology[0].years[0], caught.years[1] + YEARS_WITHOUT_CATCH], year));
  const ages = surveys
    .flatMap((survey) => membersOf(survey.ages).filter((age, a) => age >= 0 && survey.rows.some((row) => row[a])))
    .filter((age) => biology.every((table) => servesAge(table, age)));
  return {
    years: membersOf([Math.min(caught.years[0], ...years), Math.max(caught.years[1], ...years)]),
    ages: membersOf([Math.min(caught.ages[0], ...ages), caught.ages[1]]),
  };
}

function numbersOf({ note }: Extent, { numbers }: Outline, firstCatch: readonly (number | null)[]): WrittenStock {
  const isSeen = firstCatch.filter(Boolean).length > firstCatch.length / 2;
  if (!isSeen)
    note(
      [...STOCK, "initialNumbers"],
      "The first year has a catch at no more than half of the ages, which is too few to estimate its numbers at age. They are taken to be in equilibrium.",
    );
  const recruits = { value: rough(numbers[0]) };
  return {
    // As fixed effects they could match the first year's ages exactly, and the likelihood would then have no maximum.
    initialNumbers: isSeen
      ? { model: "random", mean: { value: rough(numbers[Math.floor(numbers.length / 2)]) } }
      : { model: "equilibrium", recruitment: recruits, fishingMortality: heldNear(0.2) },
    recruitment: { model: "mean", mean: { ...recruits } },
    survival: { deviations: { year: "iid", age: "iid", sd: heldNear(0.2) } },
  };
}

export function fromLowestoft(folder: LowestoftFolder): Conversion {
  folder.throwIfIncomplete();
  const surveys = folder.surveys();
  const notes: Note[] = [];
  const extent: Extent = {
    ...spanOf(folder, surveys),
    folder,
    ledger: new Ledger(),
    note: (path, message) => void notes.push({ path, message }),
  };
  const { years, ages, note } = extent;
  const numbers = folder.table("cn");
  const caught = years.map((year) => ages.map((age) => cellOf(numbers, year, age)));
  const stock = {
    ...spawningOf(extent, (quantity) => filled(extent, quantity, [...STOCK, "beforeSpawning"])),
    maturity: immatureAtZero(extent, filled(extent, "mo", [...STOCK, "maturity"])),
    weight: filled(extent, "sw", [...STOCK, "weight"]),
    naturalMortality: filled(extent, "nm", [...STOCK, "naturalMortality"]),
  };
  const weight = filled(extent, "cw", ["fleets", "catch", "weight"], {
    isZeroGap: (year, age) => Boolean(cellOf(numbers, year, age)),
    fallback: (y, a) => (caught.some((row) => row[a]) ? undefined : stock.weight[y][a]),
  });
  const outline = outlineOf(caught, stock.naturalMortality, stock.weight);
  const { fleet, block } = convertCatch(extent, caught, weight, outline);
  const converted = distinctNames(
    surveys.map(({ name }) => name),
    (i) => `survey-${i + 1}`,
    new Set(["catch"]),
  ).flatMap((name, i) => {
    const each = convertSurvey(extent, name, surveys[i], outline);
    return each ? [{ name, ...each }] : [];
  });
  const file: ModelFile = {
    format: 1,
    years: [years[0], years[years.length - 1]],
    ages: [ages[0], ages[ages.length - 1]],
    stocks: { stock: { ...stock, ...numbersOf(extent, outline, caught[0]) } },
    selectivity: { catch: block, ...Object.fromEntries(converted.map((each) => [each.name, each.block])) },
    fleets: { catch: fleet },
    indices: Object.fromEntries(converted.map(({ name, index }) => [name, index])),
    scannedTags: scannedTagsOf(extent),
  };
  enterTables(extent);
  note(
    ["ages"],
    `Age ${numbers.ages[1]} is taken as a plus group, in the catch and in any survey that reaches it. A survey that stops at a younger age has no plus group. Fbar is the mean over all ages until you list its ages under fbarAges.`,
  );
  note(
    ["indices"],
    `Each index has an assumed CV of ${ASSUMED.indexCv} and a sample size of ${ASSUMED.sampleSize}. The fit estimates a multiplier of each index's error, sdScale. Ages that a survey does not cover count as unobserved, not as zero.`,
  );
  note(
    [...STOCK, "survival"],
    "The standard deviations of survival and of the observations are estimated with weak priors, which keep them from collapsing to 0.",
  );
  note(
    ["selectivity"],
    "The files say nothing of selectivity, recruitment or survival, so the import has guessed a model for each. Review them before you rely on the fit.",
  );
  return { file, notes, needs: [], ledger: extent.ledger.entries };
}
