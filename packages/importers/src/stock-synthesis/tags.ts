// Releases and recaptures of tags, as one program.
import type { ModelFile } from "@wham-ts/model";
import { type Context, SWITCHED_OFF } from "./context.js";
import type { ConvertedFleet } from "./fleets.js";

const SEXES = [undefined, "female", "male"] as const;

/** `fleets` are by their positions in the file, of those that are fisheries. */
export function convertTags(
  { data, years, ledger, note }: Context,
  fleets: ReadonlyMap<number, { name: string } & Pick<ConvertedFleet, "landing">>,
): ModelFile["tags"] {
  if (!data.tags) return undefined;
  const { mixing, mostPeriods } = data.tags;
  const seasons = data.seasonMonths.length;
  const open = <T extends { year: number; season: number; number: number }>(what: string, records: readonly T[]) =>
    ledger
      .open({ source: "tags", data: what, unit: "fish" }, records, ({ number }) => Math.max(0, number))
      .pass(SWITCHED_OFF, ({ year, number }) => !years.includes(year) || number < 0)
      .lose(
        "their season is not one of the file's seasons",
        ({ season }) => !(Number.isInteger(season) && season >= 1 && season <= seasons),
      );
  const releases = open("releases", data.tags.releases)
    .pass("they have no fish", ({ number }) => number === 0)
    .lose("their age is negative, or not a whole number", ({ age }) => !Number.isInteger(age) || age < 0);
  const groups = new Map(releases.kept.map((release) => [release.group, release]));
  releases.lose("a later release has the same tag group number", (release) => groups.get(release.group) !== release);
  const stepsAtLiberty = ({ group, year, season }: { group: number; year: number; season: number }): number =>
    (year - (groups.get(group)?.year ?? 0)) * seasons + season - (groups.get(group)?.season ?? 0);
  const recaptures = open("recaptures", data.tags.recaptures)
    .pass("their release is not in the model", ({ group }) => !groups.has(group))
    .lose("they are from before their release", (record) => stepsAtLiberty(record) < 0)
    .pass("they are from before the tags had mixed", (record) => stepsAtLiberty(record) < mixing)
    .lose("their fleet landed no fish in that year and season", ({ fleet, year, season }) => {
      const { landing } = fleets.get(fleet - 1) ?? {};
      return !(landing?.years.includes(year) && landing.seasons.includes(season));
    });
  if (!recaptures.kept.some(({ number }) => number > 0)) {
    for (const account of [releases, recaptures]) account.lose("no recaptured tag is left that can be fitted");
    return undefined;
  }
  const nameOf = (fleet: number): string => fleets.get(fleet - 1)?.name ?? "";
  const seasonal = (season: number) => (seasons > 1 ? { season } : {});
  const longest = recaptures.kept.reduce((most, record) => Math.max(most, stepsAtLiberty(record) + 1), mostPeriods);
  note(
    ["tags", "tags"],
    "The reporting rates are estimated, and no tags are taken to be lost. The control file has the assessment's rates of reporting, of death at release and of tag shedding. Add them here.",
  );
  return {
    tags: {
      releases: releases.kept.map(({ group, year, season, sex, age, number }) => ({
        release: String(group),
        year,
        ...seasonal(season),
        ...(data.sexes === 2 && SEXES[sex] && { sex: SEXES[sex] }),
        age,
        number,
      })),
      recaptures: recaptures.kept.map(({ group, year, season, fleet, number }) => ({
        release: String(group),
        year,
        ...seasonal(season),
        fleet: nameOf(fleet),
        number,
      })),
      reporting: Object.fromEntries(
        recaptures.kept.filter(({ number }) => number > 0).map(({ fleet }) => [nameOf(fleet), { value: 0.5 }]),
      ),
      likelihood: "negative-binomial",
      mixing,
      maxYears: Math.ceil(longest / seasons),
    },
  };
}
