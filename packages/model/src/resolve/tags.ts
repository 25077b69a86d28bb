// A tagging program: its parameters, and its recaptures by fitted cell.
import { type KeyPath, quote } from "@wham-ts/formats";
import { suggest } from "../file/validate.js";
import type { WrittenTagProgram } from "../file/written.js";
import { declared, defaultsOf } from "../keys/shapes.js";
import { TAG_PROGRAM } from "../keys/tags.js";
import { groupBy, lengthOf, membersOf, rounded, total } from "../lists.js";
import type { Population } from "../model/model.js";
import {
  cellsOf,
  inOrderOfYears,
  isFitted,
  placeOfFleet,
  reportersIn,
  seasonsOfCell,
  type TagCell,
  type TagProgram,
  type TagRelease,
} from "../model/tags.js";
import { inOrder } from "../review/measures.js";
import { type Frame, LIMITS } from "./frame.js";
import { resolveParameter } from "./parameter.js";
import { resolveReleases } from "./releases.js";
import { Reach } from "./tag-reach.js";
import { type TagRow, TagTable } from "./tag-tables.js";
import { BY_YEAR, orOnBound, resolveVarying, SHARE } from "./varying.js";

export type TagSettings = Omit<TagProgram, "by" | "bySeason" | "releases" | "observations" | "ignored">;
type Design = Omit<TagProgram, "releases" | "observations" | "ignored">;

/** The parameters, which others may share. */
export function resolveTagSettings(
  frame: Frame,
  fleets: readonly string[],
  name: string,
  written: WrittenTagProgram,
): TagSettings {
  const { reader } = frame;
  const at = (...keys: string[]): KeyPath => ["tags", name, ...keys];
  const { likelihood, mixing, maxYears, concentration, reporting = {} } = { ...defaultsOf(TAG_PROGRAM), ...written };
  if (Object.keys(reporting).length === 0)
    reader.need(
      at("reporting"),
      undefined,
      `Give the share of tags that each fleet reports, as in { ${fleets[0]}: { value: 0.5 } }.`,
    );
  for (const fleet of Object.keys(reporting)) reader.find(at("reporting", fleet), fleet, fleets, "a fleet");
  if (concentration !== undefined && likelihood !== "negative-binomial" && !reader.isSpoiled(at("likelihood")))
    reader.fault(at("concentration"), `is not used with the ${likelihood} likelihood. Remove it.`);
  const orZero = (key: "initialMortality" | "shedding") =>
    orOnBound(frame, at(key), written[key], TAG_PROGRAM.keys[key].start);
  const initialMortality = resolveParameter(frame, at("initialMortality"), orZero("initialMortality"), { link: SHARE });
  if (initialMortality.elements[0].value === 1)
    reader.fault(at("initialMortality"), "is 1, which leaves no tag to be recaptured. Give a share below 1.");
  return {
    name,
    likelihood,
    ...(likelihood === "negative-binomial" && {
      concentration: resolveParameter(frame, at("concentration"), concentration, {
        link: "log",
        ...declared(TAG_PROGRAM.keys.concentration),
      }),
    }),
    reporting: fleets.map((fleet) =>
      Object.hasOwn(reporting, fleet)
        ? resolveVarying(frame, at("reporting", fleet), reporting[fleet], {
            link: SHARE,
            start: 0.5,
            deviations: { axes: BY_YEAR, sd: 1 },
          })
        : null,
    ),
    initialMortality,
    shedding: resolveParameter(frame, at("shedding"), orZero("shedding"), { link: "log", mayBeZero: true }),
    mixing,
    ...(maxYears && { maxYears }),
  };
}

/** Whether the recaptures are by fleet or by region. */
function placesOf(table: TagTable): TagProgram["by"] {
  const [byFleet, byRegion] = ["fleet", "region"].map((column) => table.columns.has(column));
  if (byFleet && byRegion)
    table.refuse('has both "fleet" and "region". Keep "fleet" if every row has one, and otherwise "region".');
  else if (!byFleet && !byRegion && table.rows.length > 0)
    table.refuse('has no column "fleet" or "region". Add one, to say where the tags were caught.');
  return byRegion ? "region" : "fleet";
}

/** The fitted cells of a release that a tag can reach. */
function reachable(model: Population, design: Design, release: TagRelease, reach: Reach): TagCell[] {
  const cells = cellsOf(model, design, release);
  const landers = reach.landers(release, cells.at(-1)?.year ?? -Infinity);
  return cells.filter((cell) => {
    const { from, to } = seasonsOfCell(model, release, cell);
    const first = (cell.year - release.year) * model.seasons.length - release.season;
    return reportersIn(model, design, cell.year, from, to).some(
      (f) =>
        placeOfFleet(model, design, f) === cell.place &&
        landers.slice(first + from, first + to).some((fleets) => fleets.includes(f)),
    );
  });
}

function whyImpossible(
  model: Population,
  design: Design,
  release: TagRelease,
  cell: Pick<TagCell, "year" | "season" | "place">,
): string {
  const { from, to } = seasonsOfCell(model, release, cell);
  const isAt = (f: number): boolean => placeOfFleet(model, design, f) === cell.place;
  const who = design.by === "fleet" ? `by ${cell.place}` : `in ${cell.place}`;
  if (!design.reporting.some((rate, f) => isAt(f) && (rate?.parameter.elements[0].value ?? 0) > 0))
    return `has recaptures ${who}, ${design.by === "fleet" ? "which reports no tags" : "where no fleet reports tags"}. Give the fleet a rate under "reporting", or remove the row.`;
  if (!reportersIn(model, design, cell.year, from, to).some(isAt))
    return `has recaptures ${who} when ${design.by === "fleet" ? "it is" : "its reporting fleets are"} closed. Correct the row, or the fleet's "seasons" or "closed".`;
  return `has recaptures ${who}, which no tag of ${quote(release.name)} can give by then. The fish may need another move or a longer "mixing"; or their age is one that the fleet never lands.`;
}

/** A release's cells with their counts, and how many of its recaptures lie outside them. */
function counted(
  frame: Frame,
  model: Population,
  design: Design,
  release: TagRelease,
  cells: readonly TagCell[],
  table: TagTable,
  rows: readonly TagRow[],
): { cells: TagCell[]; ignored: number } {
  const keyOf = ({ year, season, place }: Pick<TagCell, "year" | "season" | "place">): string =>
    [year, season, place].join();
  const counts = new Map(cells.map((cell) => [keyOf(cell), 0]));
  const places = design.by === "fleet" ? model.fleets.map(({ name }) => name) : frame.regions;
  let ignored = 0;
  for (const row of rows) {
    const season = design.bySeason ? table.find(row, "season", membersOf([1, frame.seasons.length])) + 1 : undefined;
    const place = places[table.find(row, design.by, places)];
    if (season === 0 || place === undefined || row.number === 0) continue;
    const cell = { year: row.year, season, place };
    const { from, to } = seasonsOfCell(model, release, cell);
    if (row.year < release.year || (row.year === release.year && from < release.season))
      table.fault(
        row,
        `has recaptures from before the release ${quote(release.name)}, which was ${frame.seasons.length > 1 ? `in season ${release.season + 1} of` : "in"} ${release.year}. Correct the row.`,
      );
    else if (!isFitted(model, design, release, row.year, from, to)) ignored += row.number;
    else if (counts.has(keyOf(cell))) counts.set(keyOf(cell), (counts.get(keyOf(cell)) ?? 0) + row.number);
    else table.fault(row, whyImpossible(model, design, release, cell));
  }
  const [released, found] = [total(release.fish.map(({ number }) => number)), total([...counts.values()])];
  if (design.likelihood === "multinomial" && found > released * (1 + 1e-12))
    table.fault(
      rows[0],
      `has ${rounded(found, 6)} recaptures of ${quote(release.name)}, but only ${rounded(released, 6)} were released. Correct one of the two tables.`,
    );
  return { cells: cells.map((cell) => ({ ...cell, value: counts.get(keyOf(cell)) ?? 0 })), ignored };
}

/** Needs the rest of the model, and a sound one, to tell where tags can go. */
export function resolveTagData(
  frame: Frame,
  model: Population,
  settings: TagSettings,
  written: WrittenTagProgram,
): TagProgram {
  const { reader } = frame;
  const isSound = reader.faults.length === 0;
  const path = ["tags", settings.name];
  const [released, found] = (["releases", "recaptures"] as const).map(
    (key) => new TagTable(frame, [...path, key], written[key]),
  );
  const design = { ...settings, by: placesOf(found), bySeason: found.columns.has("season") };
  const none = { ...design, releases: [], observations: [], ignored: 0 };
  if (!isSound || !released.isSound) return none;
  const reach = new Reach(frame, model);
  const releases = resolveReleases(frame, model, released, reach);
  const size =
    releases.length *
    Math.min(lengthOf(model.years), design.maxYears ?? Infinity) *
    frame.seasons.length *
    model.fleets.length;
  if (size > LIMITS.cells)
    released.refuse(
      `gives ${size} releases × years × seasons × fleets, and the limit is ${LIMITS.cells}. Pool the releases, or give "maxYears".`,
    );
  if (!released.isSound || !found.isSound) return none;

  const names = new Set(released.rows.map(({ release }) => release));
  for (const row of found.rows.filter(({ release }) => !names.has(release)).slice(0, 3))
    found.fault(
      row,
      `has recaptures of ${quote(row.release)}, which is not among the releases. ${names.size > 20 ? "Correct its name, or add it there." : suggest(row.release, [...names])}`,
    );
  const later = found.rows.filter(({ year }) => year > model.years[1]);
  if (later.length > 0) reader.unusedYears.set(found.path.join("."), inOrder(later.map(({ year }) => year)));
  const rows = groupBy(
    found.rows.filter(({ year }) => year <= model.years[1]),
    ({ release }) => release,
  );
  const each = releases.map((release) =>
    counted(
      frame,
      model,
      design,
      release,
      reachable(model, design, release, reach),
      found,
      rows.get(release.name) ?? [],
    ),
  );
  const observations = inOrderOfYears(each.flatMap(({ cells }) => cells));
  const ignored = total(each.map((release) => release.ignored));
  if (found.isSound && !observations.some(({ value }) => value > 0))
    reader.warn(
      found.path,
      `has no recapture in a fitted cell. ${ignored > 0 ? `"mixing" and "maxYears" leave out all ${rounded(ignored, 6)} of those in the model's years.` : "None is of a release in the model's years."} Check those keys and the tables' years.`,
      { name: "no-recaptures", place: found.head },
    );
  return { ...design, releases, observations, ignored };
}
