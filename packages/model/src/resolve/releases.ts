import { quote } from "@wham-ts/formats";
import { groupBy, membersOf, within } from "../lists.js";
import type { Population } from "../model/model.js";
import type { TagRelease } from "../model/tags.js";
import { inOrder } from "../review/measures.js";
import { sexNamed } from "./composition-rows.js";
import type { Frame } from "./frame.js";
import type { Reach } from "./tag-reach.js";
import type { TagRow, TagTable } from "./tag-tables.js";

type Fish = TagRelease["fish"][number];

function fishOf({ ages, sexes }: Frame, { stocks }: Population, table: TagTable, row: TagRow): Fish[] {
  const { age = 0, number } = row;
  const sex = sexNamed(row.sex);
  if (age < ages[0])
    return table.fault(row, `has fish of age ${age}, but the model's ages start at ${ages[0]}. Remove the row.`);
  if (sex === null)
    return table.fault(row, `has the sex ${quote(row.sex ?? "")}. Write female or male, or leave it empty.`);
  const stock =
    row.stock && row.stock !== "NA"
      ? table.find(
          row,
          "stock",
          stocks.map(({ name }) => name),
        )
      : undefined;
  if (stock === -1) return [];
  return [
    {
      age: Math.min(age - ages[0], ages.length - 1),
      number,
      ...(stock !== undefined && { stock }),
      ...(sexes && sex && { sex }),
    },
  ];
}

function whyAbsent(
  { regions, ages }: Frame,
  reach: Reach,
  { region, season }: Omit<TagRelease, "fish">,
  fish: Fish,
): string | undefined {
  const fitting = reach.fitting(region, fish);
  if (fitting.length === 0)
    return `has fish that were released in ${regions[region]}, which ${fish.stock === undefined ? "no stock can" : "their stock cannot"} reach. Correct the row, or give the stock a move there.`;
  if (fitting.length > 1 && !fitting.some((unit) => reach.isThere(unit, fish.age, season, region)))
    return `has fish of age ${ages[fish.age]} in ${regions[region]}, where the model has none at the start of season ${season + 1}, so they cannot be shared among the stocks or sexes. Give their stock and sex, or correct "presence" or the moves.`;
  return undefined;
}

/** The releases of the model's years. Rows that repeat are added. */
export function resolveReleases(frame: Frame, model: Population, table: TagTable, reach: Reach): TagRelease[] {
  const { reader, regions, seasons, sexes } = frame;
  const outside = table.rows.filter(({ year }) => !within(model.years, year));
  if (outside.length > 0) reader.unusedYears.set(table.path.join("."), inOrder(outside.map(({ year }) => year)));
  const marked = !sexes && table.rows.find(({ sex }) => sexNamed(sex));
  if (marked)
    reader.warn(
      table.path,
      `has rows marked ${sexNamed(marked.sex)}, but the model has one sex, so they are fitted as if they held both. If that is not meant, add sexes: 2.`,
      {
        name: "sex-ignored",
        place: marked.place,
      },
    );
  return [...groupBy(table.rows, ({ release }) => release)].flatMap(([name, rows]) => {
    const [first] = rows;
    const other = rows.find((row) =>
      (["region", "year", "season"] as const).some((column) => (row[column] || "") !== (first[column] || "")),
    );
    if (other)
      return table.fault(
        other,
        `gives the release ${quote(name)} another region, year or season than its first row does. Give each of those a release of its own.`,
      );
    if (!within(model.years, first.year)) return [];
    const release = {
      name,
      region: table.find(first, "region", regions),
      year: first.year,
      season: table.find(first, "season", membersOf([1, seasons.length])),
    };
    if (release.region < 0 || release.season < 0) return [];
    const fish = rows.flatMap((row) =>
      fishOf(frame, model, table, row).flatMap((each) => {
        const why = each.number > 0 && whyAbsent(frame, reach, release, each);
        return why ? table.fault(row, why) : each.number > 0 ? [each] : [];
      }),
    );
    const alike = groupBy(fish, ({ age, stock, sex }) => [age, stock, sex].join());
    return [
      {
        ...release,
        fish: [...alike.values()].map((own) => ({
          ...own[0],
          number: own.reduce((all, { number }) => all + number, 0),
        })),
      },
    ];
  });
}
