// The catch at age of a Lowestoft folder as one fleet.
import type { WrittenBlock, WrittenFleet } from "@wham-ts/model";
import { describeRuns, total } from "@wham-ts/model/lists";
import { rough, tidy } from "../conversion.js";
import { catchAccount, ZEROS } from "./accounts.js";
import { ASSUMED, COMPOSITION, heldNear, meanOf, type Outline, scaledBlock } from "./assumptions.js";
import { type Extent, landingsOf } from "./tables.js";

type Rows = readonly (readonly (number | null)[])[];

const PATH = ["fleets", "catch"];
/** If a year's gaps usually hold more of the catch's weight than this, the sum over its other ages is no total. */
const MOST_MISSING = 0.2;

/** Selectivity is level from the first age that the outline has nearly fully fished, and free below it. */
function blockOf({ ages }: Extent, caught: Rows, { fishing }: Outline): { block: WrittenBlock; f: number } {
  const isCaught = ages.map((_, a) => caught.some((row) => row[a]));
  const [first, last] = [isCaught.indexOf(true), isCaught.lastIndexOf(true)];
  const peak = Math.max(...fishing.slice(first, Math.max(first + 1, last)));
  const full = Math.min(
    last,
    Math.max(
      first + 2,
      fishing.findIndex((f) => f >= 0.9 * peak),
    ),
  );
  const f = meanOf(fishing.slice(full));
  const starts = ages.map((_, a) => (!isCaught[a] && a < full ? 0 : a < full ? fishing[a] / f : 1));
  return {
    f,
    block: scaledBlock(
      ages,
      starts,
      ages.filter((_, a) => a < full && isCaught[a]),
    ),
  };
}

function totalsOf(extent: Extent, caught: Rows, weight: readonly number[][], missing: readonly number[]): WrittenFleet {
  const { years, note } = extent;
  const gaps = years.filter((_, y) => missing[y] > 0);
  if (gaps.length > 0)
    note(
      [...PATH, "catch"],
      `The catch of some ages is missing in ${describeRuns(gaps)}. In those years, the total and the age composition cover only the other ages. The missing ages usually make up as much as ${rough(100 * Math.max(...missing))}% of the catch's weight, so each such year's CV is widened by its missing share.`,
    );
  note(
    [...PATH, "catch"],
    `The catch is the sum of numbers × weight, discards included. Lowestoft files give no CVs or sample sizes, so a CV of ${ASSUMED.catchCv} and a sample size of ${ASSUMED.sampleSize} are assumed. If you know better values, change them in the tables of the catch and its ages.`,
  );
  return {
    catch: {
      year: [...years],
      value: caught.map((row, y) =>
        row.every((n) => n === null) ? null : tidy(total(row.map((n, a) => (n ?? 0) * weight[y][a]))),
      ),
      cv: missing.map((share) => rough(Math.hypot(ASSUMED.catchCv, share))),
    },
    ageComposition: { data: caught.map((row) => row.map((n) => n ?? 0)), ...COMPOSITION },
  };
}

/** `caught` and `weight` are by the model's years and ages. */
export function convertCatch(
  extent: Extent,
  caught: Rows,
  weight: number[][],
  outline: Outline,
): { fleet: WrittenFleet; block: WrittenBlock } {
  const { years, ages, note } = extent;
  const account = catchAccount(extent, weight);
  const { block, f } = blockOf(extent, caught, outline);
  const unknown = years.filter((_, y) => !caught[y].some(Boolean));
  const usual = ages.map((_, a) => meanOf(caught.map((row, y) => (row[a] ?? 0) * weight[y][a])));
  const missing = caught.map((row) =>
    row.some(Boolean) ? total(usual.filter((_, a) => row[a] === null)) / total(usual) || 0 : 0,
  );
  const wide = years.filter((_, y) => missing[y] > MOST_MISSING);
  account.pass(ZEROS, ({ year = 0, value }) => value === 0 && (wide.length > 0 || unknown.includes(year)));
  if (wide.length > 0)
    note(
      [...PATH, "numbersAtAge"],
      `In ${describeRuns(wide)}, the catch is missing at ages that usually make up over ${100 * MOST_MISSING}% of its weight. A total would be too low there, so in all years the catch is fitted as numbers at age, and not as a total and proportions.`,
    );
  const first = ages.findIndex((_, a) => caught.some((row) => row[a]));
  const byAge = years.map((year, y) => [year, caught[y].slice(first).map((n) => n || null)]);
  const isCarried = unknown.length === 1 && unknown[0] === years[years.length - 1];
  if (isCarried) note(["years"], `${unknown[0]} has no catch, so it takes the F of the year before.`);
  else if (unknown.length > 0)
    note(
      [...PATH, "fishingMortality"],
      `The catch of ${describeRuns(unknown)} is unknown, so F is made a random walk, which keeps it near the F of the neighbouring years. If the fishery was closed then, list those years under the fleet's key "closed".`,
    );
  const isWalk = !isCarried && unknown.length > 0;
  return {
    block,
    fleet: {
      ...(wide.length > 0
        ? { numbersAtAge: { data: Object.fromEntries(byAge), sd: heldNear(0.4) } }
        : totalsOf(extent, caught, weight, missing)),
      weight,
      landings: landingsOf(extent, ages.slice(first), weight),
      selectivity: "catch",
      fishingMortality: { value: rough(f), deviations: isWalk ? { year: "random-walk" } : undefined },
    },
  };
}
