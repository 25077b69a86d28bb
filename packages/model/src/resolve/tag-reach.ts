// Where tagged fish can be, and which fleets can land them, whatever the values of the estimated parameters.
import { positions } from "../lists.js";
import type { Population } from "../model/model.js";
import { omittedAges } from "../model/parts.js";
import { type Unit, unitsOf } from "../model/sexes.js";
import type { TagRelease } from "../model/tags.js";
import type { Frame } from "./frame.js";
import { seasonalSteps } from "./geography.js";
import { isEmpty } from "./impossible.js";

/** Some fish of one unit and age, and the regions that they can be in. */
interface Group {
  readonly unit: Unit;
  readonly age: number;
  readonly regions: readonly number[];
}

export class Reach {
  private readonly units: readonly Unit[];
  /** By stock and age. */
  private readonly steps: ReturnType<typeof seasonalSteps>[][];
  private readonly unlanded = new Map<string, readonly number[]>();

  constructor(
    private readonly frame: Frame,
    private readonly model: Population,
  ) {
    this.units = unitsOf(model);
    this.steps = model.stocks.map(({ movement }) => frame.ages.map((_, a) => seasonalSteps(frame, movement, a)));
  }

  /** The units that some tagged fish may belong to. */
  fitting(region: number, { stock, sex }: TagRelease["fish"][number]): Unit[] {
    return this.units.filter(
      (unit) => (stock ?? unit.s) === unit.s && (sex ?? unit.sex) === unit.sex && unit.stock.range.includes(region),
    );
  }

  /** Whether a unit can have fish of an age in a region at the start of a season. */
  isThere({ s, stock }: Unit, age: number, season: number, region: number): boolean {
    const start = positions(stock.presence.length).filter((r) => stock.presence[r].includes(age));
    return this.steps[s][age]
      .slice(0, season)
      .reduce((from, step) => step(from), start)
      .includes(region);
  }

  /** For each season at liberty, from that of release to the end of a year: the fleets that can land one of its tags. */
  landers(release: TagRelease, lastYear: number): number[][] {
    const { fleets, years, seasons } = this.model;
    let groups: Group[] = release.fish.flatMap((fish) => {
      const fitting = fish.number > 0 ? this.fitting(release.region, fish) : [];
      const present = fitting.filter(
        (unit) => fitting.length === 1 || this.isThere(unit, fish.age, release.season, release.region),
      );
      return present.map((unit) => ({ unit, age: fish.age, regions: [release.region] }));
    });
    const landers: number[][] = [];
    for (let year = release.year; year <= lastYear; year++) {
      for (let season = year === release.year ? release.season : 0; season < seasons.length; season++) {
        const moved = groups.map((group) => ({
          ...group,
          regions: this.steps[group.unit.s][group.age][season](group.regions),
        }));
        const meets = (f: number, { unit, age }: Group, k: number): boolean => {
          const form = unit.stock.movement && this.frame.forms.movement[unit.stock.movement.form];
          const { regions } = (form?.timing === "simultaneous" ? moved : groups)[k];
          return regions.includes(fleets[f].region) && !this.unlandedBy(f, unit, year - years[0]).includes(age);
        };
        landers.push(
          [...fleets.keys()].filter(
            (f) => fleets[f].seasons.includes(season) && groups.some((group, k) => meets(f, group, k)),
          ),
        );
        groups = moved;
      }
      groups = groups.map(({ unit, age, regions }) => {
        const older = Math.min(age + 1, this.frame.ages.length - 1);
        return { unit, age: older, regions: regions.filter((r) => unit.stock.presence[r].includes(older)) };
      });
    }
    return landers;
  }

  private unlandedBy(f: number, { sex }: Unit, y: number): readonly number[] {
    const { frame, model, unlanded } = this;
    const key = `${f} ${sex} ${y}`;
    const ages =
      unlanded.get(key) ??
      (isEmpty(frame, model, model.fleets[f], "landings", y, sex)
        ? [...frame.ages.keys()]
        : omittedAges(model, model.fleets[f], "landings", sex, y));
    unlanded.set(key, ages);
    return ages;
  }
}
