// The recaptures that each release of tags is expected to give. Tags are too few to change the population.
import { add, type Matrix, mul, normalize, type Real, sub } from "@wham-ts/autodiff";
import type { StockYear } from "@wham-ts/dynamics";
import { byYear } from "@wham-ts/growth";
import {
  calendarOf,
  labelOf,
  placeOfFleet,
  seasonsOfCell,
  type TagCell,
  type TagProgram,
  type TagRelease,
  unitsOf,
} from "@wham-ts/model";
import { groupBy, membersOf, total } from "@wham-ts/model/lists";
import { Liberty, observeRecaptures, type Recaptures } from "@wham-ts/tagging";
import { fishIn, type History } from "./history.js";
import { naturalValue } from "./parameters.js";
import type { Scope } from "./scope.js";
import { Rate } from "./varying.js";

/** By fleet. */
export const reportingOf = (scope: Scope, { reporting }: TagProgram): (Rate | null)[] =>
  reporting.map((rate) => rate && new Rate(scope, rate));

/** Gives a release's tags by stock or sex and by age. Fish of unknown stock or sex are shared out as those in the region are. */
function taggerOf(
  { model, context }: Scope,
  histories: readonly History[],
  program: TagProgram,
): (release: TagRelease) => Matrix {
  const units = unitsOf(model);
  const survival = sub(1, naturalValue(context, program.initialMortality));
  const starts = new Map<string, StockYear>();
  return ({ year, season, region, fish }) => {
    const all = fishIn(histories, year - model.years[0]);
    const present = (u: number, age: number): Real => {
      const key = `${year} ${season} ${u}`;
      const before = starts.get(key) ?? all[u].year.during(0, season);
      starts.set(key, before);
      return before.survivors(age, all[u].numbers[age])[region];
    };
    const tags = units.map(() => membersOf(model.ages).map((): Real => 0));
    for (const { age, number, stock, sex } of fish) {
      const fitting = [...units.keys()].filter(
        (u) =>
          (stock ?? units[u].s) === units[u].s &&
          (sex ?? units[u].sex) === units[u].sex &&
          units[u].stock.range.includes(region),
      );
      const shares = fitting.length === 1 ? [1] : normalize(fitting.map((u) => present(u, age)));
      for (const [k, u] of fitting.entries()) tags[u][age] = add(tags[u][age], mul(mul(number, survival), shares[k]));
    }
    return tags;
  };
}

/** A release with fitted cells: those cells, and their counts beside what is expected. */
export interface Followed extends Recaptures {
  readonly name: string;
  readonly cells: readonly TagCell[];
}

export function followTags(scope: Scope, histories: readonly History[], program: TagProgram): Followed[] {
  const { model, context } = scope;
  const { observations, likelihood } = program;
  if (observations.length === 0) return [];
  const fish = byYear((y) => fishIn(histories, y));
  const rates = reportingOf(scope, program);
  const places = [...new Set(observations.map(({ place }) => place))];
  const liberty = new Liberty(
    calendarOf(model),
    unitsOf(model).map(({ stock }, u) => ({
      year: (y) => fish(y)[u].year,
      landed: (y) => fish(y)[u].conditions.sorting?.landed,
      presence: stock.presence,
    })),
    {
      shedding: naturalValue(context, program.shedding),
      reporting: byYear((y) =>
        places.map((place) =>
          rates.map((rate, f) => (rate && placeOfFleet(model, program, f) === place ? rate.at(y) : 0)),
        ),
      ),
    },
  );
  const tagged = taggerOf(scope, histories, program);
  const concentration = program.concentration && naturalValue(context, program.concentration);
  const byRelease = groupBy(observations, ({ release }) => release);
  return program.releases.flatMap((release) => {
    const cells = byRelease.get(release.name);
    if (!cells) return [];
    const spells = [...groupBy(cells, ({ year, season }) => `${year} ${season}`).values()];
    const expected = liberty.recaptures(
      { ...release, year: release.year - model.years[0], tags: tagged(release) },
      spells.map(([cell]) => ({ year: cell.year - model.years[0], ...seasonsOfCell(model, release, cell) })),
    );
    const counts = spells.flatMap((own, spell) =>
      own.map(({ value, place }) => ({ observed: value, expected: expected[spell][places.indexOf(place)], spell })),
    );
    return [
      {
        name: release.name,
        cells,
        counts,
        likelihood,
        concentration,
        released: total(release.fish.map(({ number }) => number)),
      },
    ];
  });
}

export function observeTags(scope: Scope, histories: readonly History[]): void {
  for (const program of scope.model.tags ?? [])
    for (const release of followTags(scope, histories, program))
      observeRecaptures(release, (k, distribution) =>
        scope.context.observe(
          labelOf(`tags.${program.name}.recaptures`, release.cells[k]),
          release.cells[k].value,
          distribution,
        ),
      );
}
